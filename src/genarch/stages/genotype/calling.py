"""One sample's call at one locus, from its placements to its folder of results."""

import logging
from collections.abc import Mapping
from pathlib import Path

from genarch.config.completion import Settings
from genarch.formats.text import PathLike
from genarch.mapping.placements import Placements
from genarch.sage.call import Call, CallSettings, NoCall, call_genotype
from genarch.sage.coverage_costs import named_cost
from genarch.sage.model import Sample, reliability
from genarch.sage.paper import PaperSettings
from genarch.sage.robust import RobustSettings
from genarch.sequence.reads import Ragged, Reads
from genarch.stages.genotype.archives import read_panel, read_placements, read_recruited
from genarch.stages.genotype.call_files import write_call
from genarch.stages.genotype.locus import Locus, annotate

log = logging.getLogger(__name__)


def call_sample(inputs: Mapping[str, PathLike], settings: Settings, folder: PathLike) -> None:
    """`inputs` names the `panel`, `recruited` and `placements`, and any of the locus's tables."""
    locus = annotate(read_panel(inputs["panel"]), inputs)
    recruited = read_recruited(inputs["recruited"], settings["locus"])
    call = call_locus(locus, recruited.reads, read_placements(inputs["placements"]), settings)
    if isinstance(call, Call):
        ranking = call.ranking
        log.info("solved %d of %d genotypes", ranking.solves, len(ranking.scores))
    write_call(Path(folder), call, locus, recruited, settings)


def call_locus(
    locus: Locus, reads: Reads, placements: Placements, settings: Settings
) -> Call | NoCall:
    """`settings` is the config's `genotype` section, with `exclude`, `ploidy` and `depth`."""
    by_fragment = Ragged(reads.qualities.data, reads.qualities.offsets[::2])
    sample = Sample(
        locus.panel,
        placements,
        visible=locus.panel.without(settings.get("exclude", ())),
        ploidy=settings.get("ploidy", 2),
        depth=settings.get("depth"),
        own_segments=locus.segments,
        max_insert=settings.get("max_insert"),
        reliability=reliability(by_fragment) if settings["penalty_by_quality"] else None,
    )
    return call_genotype(sample, reads, call_settings(settings), locus.genes, locus.structures)


def call_settings(settings: Settings) -> CallSettings:
    paper = settings["paper"]
    cost = named_cost(paper["coverage_cost"], paper["exponent"], paper["coverage_weight"])
    published = PaperSettings(
        **_for_both_models(settings),
        coverage_cost=cost,
        lone_mate_penalty=paper["lone_mate_penalty"],
    )
    return CallSettings(
        robust=robust_settings(settings),
        paper=published if settings["model"] == "paper" else None,
        runners_up=settings["runners_up"],
        max_solves=settings["max_solves"],
        min_depth=settings["min_depth"],
    )


def robust_settings(settings: Settings) -> RobustSettings:
    return RobustSettings(**_for_both_models(settings), **settings["robust"])


def _for_both_models(settings: Settings) -> Settings:
    return {key: settings[key] for key in ("segment_length", "unmatched_penalty")}
