"""`genarch score`: the published SAGE score of one template, from reads already mapped to it."""

import argparse

import numpy as np

from genarch.config.schema import complete, schema_of
from genarch.config.settings import parse
from genarch.formats.panel_tables import read_segments
from genarch.formats.sequences import iter_sequences
from genarch.sage.assignment import UNMATCHED, Template, assign
from genarch.sage.coverage_costs import paper_cost
from genarch.sage.model import reliability
from genarch.sage.paper import expected_reads, paper_options
from genarch.sage.segments import fixed_segments, own_segments
from genarch.sage.settings import PaperSettings, PaperTerms
from genarch.stages.genotype.template_alignments import read_template_alignments


def main(arguments: list[str]) -> int:
    options = vars(_parser().parse_args(arguments))
    alignments, template, bed = map(options.pop, ("alignments", "template", "segments"))
    depth = options.pop("depth")
    paper = {key: options.pop(key) for key in schema_of(PaperTerms)["properties"]}
    given = complete(options | {"paper": paper}, schema_of(PaperSettings), "genarch score")
    settings = parse(PaperSettings, given)
    for part, value in _score(alignments, template, bed, depth, settings).items():
        print(f"{part}\t{value:.2f}" if isinstance(value, float) else f"{part}\t{value}")
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="genarch score",
        description="Score a template by how well reads both match and cover it. Lower is better.",
    )
    parser.add_argument("alignments", help="SAM, BAM or CRAM with all hits, as from `bowtie2 -a`")
    parser.add_argument("template", help="FASTA; two records make a diploid template")
    parser.add_argument("--segments", metavar="BED", help="your own segments and expected counts")
    parser.add_argument(
        "--depth", type=_positive, help="known depth over each base of the template"
    )
    keys = schema_of(PaperSettings)["properties"]
    chosen = {key: keys[key] for key in ("segment_length", "unmatched_penalty")}
    for key, schema in (chosen | keys["paper"]["properties"]).items():
        parser.add_argument(
            f"--{key.replace('_', '-')}",
            type=str if "enum" in schema else float,
            choices=schema.get("enum"),
            metavar=None if "enum" in schema else "N",
            help=f"{schema['description']} Default: {schema['default']}.",
        )
    parser.add_argument(
        "--penalty-by-quality", action="store_true", help=keys["penalty_by_quality"]["description"]
    )
    return parser


def _positive(text: str) -> float:
    if not 0 < float(text) < np.inf:
        raise argparse.ArgumentTypeError("must be above 0")
    return float(text)


def _score(
    alignments: str, template: str, bed: str | None, depth: float | None, settings: PaperSettings
) -> dict[str, float | int]:
    lone_penalty, cost = settings.paper.lone_mate_penalty, paper_cost(settings.paper)
    lengths = {record.name: len(record.sequence) for record in iter_sequences(template)}
    places, qualities = read_template_alignments(alignments, template, lengths, lone_penalty)
    reads = len(qualities)
    own = read_segments(bed, lengths) if bed else {}
    segments = [
        own_segments(own[name]) if name in own else fixed_segments(length, settings.segment_length)
        for name, length in lengths.items()
    ]
    density = depth and depth * reads / max(len(qualities.data), 1)
    pieces = zip(places.values(), segments, expected_reads(segments, reads, density), strict=True)
    templates = [
        Template.of(paper_options(pairs, cuts)[0], expected, cost)
        for pairs, cuts, expected in pieces
    ]
    scale = reliability(qualities) if settings.penalty_by_quality else np.ones(reads)
    unmatched = (settings.unmatched_penalty * scale).round().astype(np.int64)
    best = assign(templates, unmatched)
    cheapest = np.min([each.options.best_costs(unmatched) for each in templates], axis=0)
    return {
        "score": best.cost,
        "alignment_cost": best.alignment_cost,
        "unmatched_cost": best.unmatched_cost,
        "coverage_cost": best.coverage_cost,
        "alignment_only": int(cheapest.sum()),
        "reads": reads,
        "unmatched_reads": int(np.count_nonzero(best.copies == UNMATCHED)),
        "segments": sum(map(len, segments)),
    }
