"""Compare the stage's results with the true haplotypes."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from pathlib import Path

import numpy as np

from genarch.formats.sequences import Record, read_sequences
from genarch.formats.tables import Row, read_table, write_table
from genarch.formats.text import PathLike
from genarch.scaffold import evaluation
from genarch.scaffold.evaluation import MIN_LENGTH, Phased, TrueHaplotype, homogeneity
from genarch.sequence.arrays import Ints
from genarch.sequence.reads import Ragged
from genarch.stages.scaffold.stored import SUMMARY, read_placements, read_stored_contigs

COPIED_COLUMNS = ["contig", "length", "depth", "class", "perfect_bubble"]
GROUP_COLUMNS = [
    *["scaffold", "phase_group", "contigs"],
    *["homogeneity1", "homogeneity2", "heterogeneity"],
]


def evaluate_scaffolds(
    truth_files: Sequence[PathLike],
    contigs_file: PathLike,
    placements: Sequence[PathLike],
    results: Mapping[str, PathLike],
    outputs: Mapping[str, PathLike],
) -> None:
    truth = [read_sequences(path) for path in truth_files]
    sequences = [[record.sequence.upper() for record in records] for records in truth]
    contigs = read_stored_contigs(contigs_file)
    rows = read_table(results["contigs"], ["contig", "class"])
    copies = evaluation.true_copies(contigs, sequences[0] + sequences[1])
    placed = [(hits, _haplotypes(names, truth)) for names, hits in map(read_placements, placements)]
    origins = evaluation.read_origins(placed, len(contigs))
    del placed

    is_called = np.array([row["class"] == "heterotig" for row in rows])
    metrics = evaluation.measure_sequences(_read_phased(results), [*map(TrueHaplotype, sequences)])
    precision, recall = evaluation.accuracy(is_called, copies == 1, contigs.lengths)
    contig_rows = (
        [*(row[column] for column in COPIED_COLUMNS), copies[c], homogeneity(origins[c])]
        for c, row in enumerate(rows)
        if contigs.lengths[c] >= MIN_LENGTH
    )
    write_table(outputs["contigs"], [*COPIED_COLUMNS, "true_copies", "homogeneity"], contig_rows)
    write_table(outputs["groups"], GROUP_COLUMNS, _group_rows(rows, origins))
    SUMMARY.write(outputs["metrics"], metrics | {"precision": precision, "recall": recall})


def _haplotypes(names: Ragged, truth: Sequence[Sequence[Record]]) -> Ints:
    """0 or 1 for each read whose name opens with that of a record in one haplotype; else -1."""
    first, second = ({record.name.encode() for record in records} for records in truth)
    haplotype = dict.fromkeys(first - second, 0) | dict.fromkeys(second - first, 1)
    choices = b"|".join(map(re.escape, sorted(haplotype, key=len, reverse=True)))
    pattern, text = re.compile(b"(?:%b)(?![0-9A-Za-z])" % choices), names.data.tobytes()
    matches = (pattern.match(text, start, end) for start, end in pairwise(names.offsets.tolist()))
    return np.array([haplotype.get(match[0], -1) if match else -1 for match in matches], np.int64)


def _read_phased(results: Mapping[str, PathLike]) -> list[tuple[Phased, ...]]:
    if not Path(results["hap1"]).stat().st_size:
        return []
    blocks = defaultdict(list)
    for row in read_table(results["blocks"], ["scaffold", "haplotype", "start", "end"]):
        blocks[row["scaffold"], row["haplotype"]].append((row.integer("start"), row.integer("end")))
    haplotypes = [
        [Phased(r.sequence, blocks[r.name, side]) for r in read_sequences(results[f"hap{side}"])]
        for side in "12"
    ]
    return list(zip(*haplotypes, strict=True))


def _group_rows(contigs: Sequence[Row], origins: Ints) -> Iterator[list[object]]:
    """Groups with a single contig a side are left out: nothing in them was phased."""
    members: dict[tuple[str, str], tuple[list[int], list[int]]] = {}
    for contig, row in enumerate(contigs):
        if row["phase_group"] and row.integer("length") >= MIN_LENGTH:
            sides = members.setdefault((row["scaffold"], row["phase_group"]), ([], []))
            sides[row.integer("haplotype") - 1].append(contig)
    for group, sides in members.items():
        one, other = (homogeneity(origins[side]) for side in sides)
        if one is not None and other is not None and max(map(len, sides)) > 1:
            yield [*group, sum(map(len, sides)), one, other, abs(one - other)]
