"""Time against one parasail pass over the same pairs, and peak memory."""

import random
import sys
from collections.abc import Callable
from pathlib import Path

import parasail

from benchmarks.age.cases import chromosome, real_cases
from benchmarks.measure import print_table, run_measured, timed
from genarch.age.aligner import DEFAULT_SCORING, align
from genarch.age.alternatives import alternative_junctions
from genarch.age.layout import Ruler, format_alignment
from genarch.age.matrix import Matrix
from genarch.age.problem import Model
from genarch.age.resolve import resolve
from genarch.formats.sequences import Record, write_fasta

PADDING = 1000  # the paper's window
_TURN = 20  # pairs; taking turns shares any drift in the machine's speed
_MATRIX = parasail.matrix_create("ACGT", 1, -3)


def _report(window: str, contig: str) -> str:
    alignment = align(window, contig)
    return format_alignment(alignment, Ruler("a"), Ruler("b"), alternative_junctions(alignment))


METHODS: dict[str, Callable[[str, str], object]] = {
    "`parasail.sw_striped_16`, score only": lambda a, b: parasail.sw_striped_16(
        b, a, 7, 1, _MATRIX
    ),
    "AGE with traceback": align,
    "the same without pruning": lambda a, b: Matrix(a, b, DEFAULT_SCORING, Model(2)).flanks(),
    "`genarch age`: with alternatives and the text": _report,
    "the stage: type, strand and gain": lambda a, b: resolve(b, a),
}


def speed(folder: Path) -> None:
    reference = chromosome()
    pairs = [
        (reference[c.event.start - PADDING : c.event.end + PADDING], c.contig) for c in real_cases()
    ]
    seconds = dict.fromkeys(METHODS, 0.0)
    for method in METHODS.values():
        method(*pairs[0])
    for first in range(0, len(pairs), _TURN):
        turn = pairs[first : first + _TURN]
        for name, method in METHODS.items():
            seconds[name] += timed(lambda: [method(*pair) for pair in turn])[1]  # noqa: B023
    baseline = next(iter(seconds.values()))
    rows = ([name, f"{used:.2f}", f"{used / baseline:.1f}"] for name, used in seconds.items())
    print_table(f"Speed on {len(pairs):,} chr20 pairs", ["method", "seconds", "ratio"], rows)


def memory(folder: Path) -> None:
    window = chromosome()[5_000_000:5_050_000]
    noise = "".join(random.Random(1).choices("ACGT", k=100))
    files = {"long": window, "contig": window[2000:7000] + noise + window[42_000:46_900]}
    files |= {"small": window[2000:2500] + window[3000:3500]}
    for name, sequence in files.items():
        write_fasta(folder / name, [Record(name, sequence)])

    def usage(flags: str, *names: str) -> tuple[float, float]:
        command = [sys.executable, "-m", "genarch", "age", *flags.split()]
        used = run_measured([*command, *(folder / name for name in names)])
        return used.peak_mb, used.cpu_seconds

    rows = []
    for flags in (
        "-indel",
        "-tdup",
        "-inv -both",
        "-excisions=3",
        "-splice",
        "-match=10 -mismatch=-30 -go=-70",
    ):
        usage(flags, "long", "contig")  # fills Numba's cache
        idle, _ = usage("", "small", "small")
        peak, seconds = usage(flags, "long", "contig")
        rows.append([f"`{flags}`", f"{peak:.0f}", f"{peak - idle:.0f}", f"{seconds:.1f}"])
    columns = ["flags", "peak MB", "MB above a 1 kb run", "seconds"]
    print_table("`genarch age` on 50 kb against 10 kb", columns, rows)
