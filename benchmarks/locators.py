"""The breakpoints stage without candidates, with minimap2 and with the built-in locator."""

import random
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from unittest.mock import patch

from benchmarks.age import real
from benchmarks.age.accuracy import rebuilds_allele
from benchmarks.age.cases import (
    Case,
    event_of,
    real_cases,
    reference_copy,
    run_stage,
    share,
    simulated_cases,
)
from benchmarks.measure import print_table, timed
from genarch.age.events import EventType
from genarch.formats.sequences import Record, write_fasta
from genarch.sequence.dna import reverse_complement

SIMULATED = 200


def row(folder: Path, sets: Sequence[Sequence[Case]]) -> Iterator[str]:
    inputs = {"reference": reference_copy(folder), "contigs": folder / "contigs.fa"}
    (rows, aligning), seconds = timed(lambda: run_stage(folder, **inputs))
    for cases in sets:
        truths = {case.name: case.event for case in cases}
        verdicts: dict[str, list[bool]] = {}
        for found in rows:
            if found["status"] == "resolved" and (truth := truths.get(found["contig"])):
                verdict = rebuilds_allele(event_of(found), truth)
                verdicts.setdefault(found["contig"], []).append(verdict)
        right = sum(map(all, verdicts.values()))
        yield f"{share(right, len(cases))} / {len(verdicts) - right}"
    yield f"{seconds - aligning:.0f}"


def main(folder: Path) -> None:
    kinds = EventType.INVERSION, EventType.DUPLICATION
    sets = [real_cases(), *(simulated_cases(kind, SIMULATED) for kind in kinds)]
    strand = random.Random(1).choice
    contigs = (
        Record(case.name, strand([case.contig, reverse_complement(case.contig)]))
        for cases in sets
        for case in cases
    )
    write_fasta(folder / "contigs.fa", contigs)
    rows = [["minimap2", *row(folder, sets)]]
    with patch.dict(sys.modules, mappy=None):
        rows.append(["built-in", *row(folder, sets)])
        labels = (f"{len(c):,} {k}" for c, k in zip(sets, ["real", *kinds], strict=True))
        columns = ["locator", *labels, "seconds outside alignment"]
        print_table("Contigs on chr20 without candidates: exact allele / wrong", columns, rows)
        (folder / "pacbio").mkdir()
        real.pacbio(folder / "pacbio")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
