"""HG00096's real reads: reconstruct from 80% of the pairs, and let Bowtie2 align the others."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pysam

from benchmarks.measure import DATA, print_table, run_measured
from benchmarks.reconstruct.runs import Bench
from genarch.formats.sequences import Record, write_fasta
from genarch.formats.text import read_text

HELD_OUT = 0.2


def held_out(scratch: Path) -> None:
    used, spared = _split(scratch)
    bench = Bench("KIR", scratch)
    run = bench.run(used)
    before = _edits([bench.shared(haplotype) for haplotype in run.called], spared, scratch)
    after = _edits(run.refined, spared, scratch)
    both = before.keys() & after.keys()
    rows = [
        [name, len(edits), sum(edits[pair] for pair in both), sum(not edits[pair] for pair in both)]
        for name, edits in (("called", before), ("reconstructed", after))
    ]
    columns = ["haplotypes", "pairs aligned", "edits", "pairs with no edit"]
    print_table("HG00096's held-out pairs", columns, rows)
    changes = np.array([after[pair] - before[pair] for pair in both])
    print(
        f"\nEdits are counted on the {len(both):,} pairs that align to both: {sum(changes < 0):,} "
        f"have fewer and {sum(changes > 0):,} more. "
        f"The CPU ratio is {run.seconds / run.genotyping_seconds:.1f}."
    )


def _split(scratch: Path) -> tuple[list[Path], list[Path]]:
    used, spared = (
        [scratch / f"{part}{mate}.fq" for mate in (1, 2)] for part in ("used", "spared")
    )
    for mate in (0, 1):
        lines = read_text(DATA / "kir" / f"HG00096_R{mate + 1}.fq.gz").splitlines(keepends=True)
        is_spared = (np.random.default_rng(96).random(len(lines) // 4) < HELD_OUT).repeat(4)
        for path, wanted in ((used[mate], ~is_spared), (spared[mate], is_spared)):
            path.write_text("".join(lines[row] for row in np.flatnonzero(wanted)))
    return used, spared


def _edits(haplotypes: Sequence[str], files: Sequence[Path], scratch: Path) -> dict[str, int]:
    """For each concordant pair, the edit distance of its best alignment."""
    fasta, sam = scratch / "target.fa", scratch / "spared.sam"
    write_fasta(fasta, (Record(f"h{n}", sequence) for n, sequence in enumerate(haplotypes)))
    run_measured(["bowtie2-build", fasta, scratch / "target"])
    options = ["-X", 1200, "--no-mixed", "--no-discordant", "--no-unal", "-S", sam]
    run_measured(["bowtie2", "-x", scratch / "target", "-1", files[0], "-2", files[1], *options])
    edits: dict[str, int] = {}
    with pysam.AlignmentFile(str(sam)) as file:
        for mate in file:
            edits[mate.query_name] = edits.get(mate.query_name, 0) + mate.get_tag("NM")
    return edits
