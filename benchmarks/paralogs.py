"""The search for paralogs on chromosome 20, against just reading it, and scaled to a genome.

Each step is a process of its own. Its cost on a sliver of the chromosome, which holds just the
loci, is taken as fixed, and the rest as growing with the sequence.
"""

import csv
import random
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from benchmarks.measure import DATA, print_table, run_measured
from genarch.formats.sequences import Record, iter_sequences, write_fasta
from genarch.stages.panels.searching import choose_paralogs, search_file

CHROMOSOME = DATA / "sv" / "GRCh37_chr20.fa.gz"
GENOME, LONGEST_CONTIG = 3_100_000_000, 249_000_000
LOCI = 1, 25, 100
LOCUS_LENGTH, HAPLOTYPES, VARIANTS = 50_000, 10, 50


def write_panels(folder: Path, chromosome: str) -> None:
    """Random places, with their real repeats, and haplotypes that differ by substitutions."""
    rng = random.Random(1)
    starts = rng.sample(range(0, len(chromosome) - LOCUS_LENGTH, LOCUS_LENGTH), 2 * max(LOCI))
    places = (chromosome[start : start + LOCUS_LENGTH].upper() for start in starts)
    loci = [place for place in places if "N" not in place][: max(LOCI)]
    for locus, place in enumerate(loci):
        records = []
        for haplotype in range(HAPLOTYPES):
            bases = list(place)
            for position in rng.sample(range(LOCUS_LENGTH), VARIANTS):
                bases[position] = rng.choice("ACGT")
            records.append(Record(f"h{haplotype}", "".join(bases)))
        write_fasta(folder / f"{locus}.fa", records)
    write_fasta(folder / "sliver.fa", [Record("sliver", loci[0])])


def step(name: str, folder: Path, file: str, count: int) -> None:
    loci = [str(locus) for locus in range(count)]
    panels = [folder / f"{locus}.fa" for locus in loci]
    if name == "read":
        sum(len(record.sequence) for record in iter_sequences(file))
    elif name == "search":
        search_file(file, loci, panels, folder)
    else:
        for locus, panel in zip(loci, panels, strict=True):
            outputs = panel.with_suffix(".paralogs.fa"), panel.with_suffix(".tsv")
            choose_paralogs(locus, panel, file, [], [folder], *outputs)


def rows(folder: Path, length: int) -> Iterator[Sequence[object]]:
    def measured(name: str, file: Path, count: int) -> tuple[float, float]:
        used = run_measured([sys.executable, "-m", __spec__.name, name, folder, file, count])
        return used.cpu_seconds, used.peak_mb

    def scaled(name: str, count: int) -> tuple[float, float, float, float]:
        fixed_seconds, fixed_mb = measured(name, folder / "sliver.fa", count)
        seconds, mb = measured(name, CHROMOSOME, count)
        minutes = (fixed_seconds + (seconds - fixed_seconds) * GENOME / length) / 60
        return seconds, mb, minutes, (fixed_mb + (mb - fixed_mb) * LONGEST_CONTIG / length) / 1024

    measured("search", folder / "sliver.fa", 1)  # compiles the kernels
    reading = 0.0
    for name, count in [("read", 0), *(("search", count) for count in LOCI)]:
        seconds, mb, minutes, gb = scaled(name, count)
        reading = reading or seconds
        cost = f"{seconds:.1f}", f"{seconds / reading:.1f}", f"{mb:.0f}", f"{minutes:.1f}"
        if not count:
            yield "none: just reading", *cost, f"{gb:.1f}", "", ""
            continue
        choosing = measured("choose", CHROMOSOME, count)[0]
        kept = [paralog_count(folder / f"{locus}.tsv") for locus in range(count)]
        yield count, *cost, f"{gb:.1f}", f"{choosing / count:.2f}", f"{sum(kept) / count:.0f}"


def paralog_count(table: Path) -> int:
    with table.open() as file:
        return sum(row["role"] == "paralog" for row in csv.DictReader(file, delimiter="\t"))


def main(folder: Path) -> None:
    [(_, chromosome, _)] = iter_sequences(CHROMOSOME)
    write_panels(folder, chromosome)
    columns = ["loci", "CPU s", "times reading", "peak MB", "3.1 Gb: CPU min", "3.1 Gb: peak GB"]
    columns += ["choosing: CPU s a locus", "paralogs a locus"]
    print_table("Searching chr20 for loci of 50 kb", columns, rows(folder, len(chromosome)))
    print("\nTime is scaled by the genome's length, and memory by its longest contig's (249 Mb).")


if __name__ == "__main__":
    if sys.argv[1:]:
        step(sys.argv[1], Path(sys.argv[2]), sys.argv[3], int(sys.argv[4]))
    else:
        with tempfile.TemporaryDirectory() as scratch:
            main(Path(scratch))
