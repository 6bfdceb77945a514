"""One structural variant, planted in one haplotype of a random KIR pair.

It is recovered if a reconstructed haplotype has the 100 bases around each of its junctions, with
the planted distance between them. Any breakpoint within the homology spells the same bases.
"""

import sys
from pathlib import Path

import numpy as np

from benchmarks.measure import print_table
from benchmarks.reconstruct.runs import Bench, cpu_ratios
from genarch.sequence.dna import decode, reverse_complement
from genarch.simulate.variants import SV_KINDS

SIZES = np.geomspace(100, 20_000, 5).round().astype(int).tolist()
_FLANK = 50
_MARGIN = 2000


def planted(scratch: Path) -> None:
    bench, rows = Bench("KIR", scratch), []
    for number, kind in enumerate(SV_KINDS):
        runs, missed = [], []
        for seed, size in enumerate(SIZES, 301 + number * len(SIZES)):
            truth, junctions = plant(bench, kind, size, seed)
            runs.append(bench.simulated(truth, seed))
            if not any(has_junctions(r.sequence, truth[0], junctions) for r in runs[-1].records):
                missed.append(size)
            print(kind, size, missed, runs[-1].summary["structural"], file=sys.stderr)
        recovered = f"{len(SIZES) - len(missed)} of {len(SIZES)}"
        rows.append([kind, recovered, ", ".join(map(str, missed)), cpu_ratios(runs)])
    print_table("Planted variants", ["kind", "exact", "missed (bp)", "CPU ratio (most)"], rows)


def plant(bench: Bench, kind: str, size: int, seed: int) -> tuple[list[str], tuple[int, int]]:
    """The sample's haplotypes, and the outermost junctions on the first."""
    random = np.random.default_rng(seed)
    carrier, other = random.integers(len(bench.panel), size=2).tolist()
    first, last = bench.panel.turned(carrier, *bench.panel.shared[carrier])
    sequence = bench.records[carrier].sequence.upper()
    start = int(random.integers(first + _MARGIN, last - _MARGIN - size))
    end = start if kind == "insertion" else start + size
    span = sequence[start:end]
    allele = {
        "deletion": "",
        "insertion": decode(random.integers(4, size=size, dtype=np.uint8)),
        "duplication": 2 * span,
        "inversion": reverse_complement(span),
    }[kind]
    haplotypes = [sequence[:start] + allele + sequence[end:], bench.records[other].sequence]
    return haplotypes, (start + size * (kind == "duplication"), start + len(allele))


def has_junctions(found: str, truth: str, junctions: tuple[int, int]) -> bool:
    left, right = (truth[at - _FLANK : at + _FLANK] for at in junctions)
    at = -1
    while (at := found.find(left, at + 1)) >= 0:
        if found.startswith(right, at + junctions[1] - junctions[0]):
            return True
    return False
