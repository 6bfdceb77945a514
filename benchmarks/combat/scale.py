"""Chromosome 20, unmasked, against a mutated and rearranged copy."""

import hashlib
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from benchmarks.combat.runs import run_comparison
from benchmarks.measure import DATA, print_table
from genarch.formats.sequences import Record, read_sequences, write_fasta
from genarch.sequence.dna import UNKNOWN, Codes, decode, encode, reverse_complement_codes

SUBSTITUTIONS, INDELS, PIECE = 0.03, 0.002, 500_000


def scale(folder: Path) -> None:
    whole = encode(read_sequences(DATA / "sv" / "GRCh37_chr20.fa.gz")[0].sequence)
    cases = [
        (len(whole) // 4, 1000),
        (len(whole) // 2, 1000),
        (len(whole), 1000),
        (len(whole), 200),
    ]
    columns = ["Mb", "memory_mb", "matches", "at the true place", "bases matched"]
    columns += ["CPU s", "CPU s per Mb", "peak MB", "digest of matches.tsv"]
    rows = (_row(folder, whole[:bases], memory_mb) for bases, memory_mb in cases)
    print_table("Chromosome 20 against a mutated, rearranged copy", columns, rows)


def _row(folder: Path, original: Codes, memory_mb: int) -> list[object]:
    copy, source = _evolved(original)
    entry: dict = {"memory_mb": memory_mb}
    for side, bases in ("target", original), ("query", copy):
        entry[side] = str(folder / f"{side}.fa")
        write_fasta(entry[side], [Record(side, decode(bases))])
    run = run_comparison(folder, entry)
    columns = "target_start", "target_end", "query_start", "query_end"
    start, end, *query = np.array(
        [[int(m[c]) for c in columns] for m in run.table("matches.tsv")]
    ).T
    origin = source[sum(query) // 2]
    return [
        f"{len(original) / 1e6:.0f}",
        memory_mb,
        f"{len(start):,}",
        f"{((start <= origin) & (origin < end)).mean():.1%}",
        f"{(end - start).sum() / np.count_nonzero(original != UNKNOWN):.0%}",
        f"{run.usage.cpu_seconds:.0f}",
        f"{run.usage.cpu_seconds / len(original) * 1e6:.2f}",
        f"{run.usage.peak_mb:,.0f}",
        hashlib.sha256((run.results / "matches.tsv").read_bytes()).hexdigest()[:8],
    ]


def _evolved(original: Codes) -> tuple[Codes, NDArray[np.int32]]:
    """The copy, and where each of its bases came from."""
    random = np.random.default_rng(20)
    copies, sources = [], []
    for start in random.permutation(range(0, len(original), PIECE)):
        source = np.arange(start, min(start + PIECE, len(original)), dtype=np.int32)
        times = random.choice(3, len(source), p=[INDELS / 2, 1 - INDELS, INDELS / 2])
        source = np.repeat(source, times)
        bases = original[source]
        changed = (random.random(len(bases)) < SUBSTITUTIONS) & (bases != UNKNOWN)
        bases[changed] = (bases[changed] + random.integers(1, 4, changed.sum())) % 4
        inverted = random.random() < 0.5
        copies.append(reverse_complement_codes(bases) if inverted else bases)
        sources.append(source[::-1] if inverted else source)
    return np.concatenate(copies), np.concatenate(sources)
