"""One sample's reconstruction at one locus, from its call to its folder of results."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from genarch.config.completion import Settings
from genarch.formats.calls import read_summary
from genarch.formats.sequences import read_sequences
from genarch.formats.tables import read_table
from genarch.formats.text import PathLike
from genarch.mapping.placements import Placements
from genarch.panel.index import Panel
from genarch.reconstruct.evidence import Evidence
from genarch.reconstruct.refine import Reconstruction, RefineSettings, reconstruct
from genarch.recruit.catch import Recruited
from genarch.sage.model import Sample
from genarch.sage.robust import RobustModel
from genarch.stages.genotype.archives import read_panel, read_placements, read_recruited
from genarch.stages.genotype.calling import robust_settings
from genarch.stages.genotype.locus import annotate
from genarch.stages.reconstruct.files import Called, write_no_call, write_reconstruction
from genarch.stages.reconstruct.fishing import Fishing


def reconstruct_sample(inputs: Mapping[str, Any], settings: Settings, folder: PathLike) -> None:
    """`inputs` names the call's files, the files that it was made from, and the locus's tables."""
    call, labels = read_summary(inputs["call"]), {key: settings[key] for key in ("sample", "locus")}
    if call["status"] != "called":
        write_no_call(Path(folder), labels)
        return
    locus = annotate(read_panel(inputs["panel"]), inputs)
    called = Called(
        haplotypes=[locus.panel.names.index(name) for name in call["haplotypes"]],
        records=[record.name for record in read_sequences(inputs["called"])],
        genes=read_table(inputs["called_genes"], ["gene"]),
        visible=locus.panel.without(settings["exclude"]),
        warnings=call["warnings"],
    )
    lanes = settings["lanes"] + [{"fq1": path} for path in inputs["simulated"]]
    result = refine_call(
        locus.panel,
        read_recruited(inputs["recruited"], settings["locus"]),
        read_placements(inputs["placements"]),
        called.haplotypes,
        settings | {"lanes": lanes},
    )
    write_reconstruction(Path(folder), labels, result, locus, called)


def refine_call(
    panel: Panel,
    recruited: Recruited,
    placements: Placements,
    haplotypes: Sequence[int],
    settings: Settings,
) -> Reconstruction:
    """`settings` is the config's `genotype` and `reconstruct` sections, and the sample's row."""
    sample = Sample(
        panel,
        placements,
        visible=panel.without(settings["exclude"]),
        ploidy=len(haplotypes),
        depth=settings.get("depth"),
        max_insert=settings.get("max_insert"),
    )
    model = RobustModel(sample, robust_settings(settings))
    fishing = Fishing(
        settings["lanes"],
        settings.get("regions", ()),
        recruited,
        panel.read_length,
        settings["keep_duplicates"],
        settings["max_read_passes"],
    )
    evidence = Evidence.of(model, recruited.reads, haplotypes)
    return reconstruct(
        evidence, RefineSettings(settings["penalty"], settings["max_rounds"]), fishing
    )
