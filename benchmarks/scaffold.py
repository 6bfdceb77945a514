"""Scaffolding: accuracy, the classifier against the rule, and cost against BCALM2 plus Bowtie2.

    python -m benchmarks.scaffold [paper] [errors] [--bases N]

Every run goes through the real workflow, from FASTQ files and with default settings.
"""

import argparse
import json
import sys
import tempfile
from pathlib import Path

import yaml

from benchmarks.measure import DATA, Usage, print_table, run_art, run_measured
from genarch.formats.sequences import Record, read_sequences, write_fasta
from genarch.formats.tables import read_table
from genarch.scaffold.depth import MAX_HETEROTIG_DEPTH
from genarch.sequence.dna import reverse_complement

CHECKOUT = Path(__file__).parents[1]
INSERTS = (400, 1000)
COVERAGE = 40  # of each library, over both haplotypes
ACCURACY = [
    *["scaffolds", "NG50, kb", "misjoins", "true 31-mers found", "31-mers that are true"],
    *["pairs phased", "phase block N50, kb", "switch errors"],
]
HOMOLOGS = ["heterotig precision", "recall", "precision by depth", "recall by depth"]


class Run:
    """One entry of the workflow, in a folder of its own."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.results = folder, folder / "results" / "scaffolds" / "genome"
        folder.mkdir()

    def make(self, entry: dict, *files: str) -> Usage:
        config = self.folder / "config.yaml"
        config.write_text(yaml.safe_dump({"scaffolds": {"genome": entry}}))
        targets = [f"results/scaffolds/genome/{file}" for file in files]
        options = ["--cores", 1, "--directory", self.folder, "--configfile", config]
        return run_measured([sys.executable, "-m", "snakemake", *targets, *options], CHECKOUT)

    def facts(self, file: str) -> dict:
        return json.loads((self.results / file).read_text())

    def accuracy(self) -> list[str]:
        found, summary = self.facts("evaluation.json"), self.facts("summary.json")
        phasing = ["none"] * 3
        if steps := found["phased_steps"]:
            phasing = [
                f"{summary['phased_bubbles'] / summary['bubbles']:.2%}",
                f"{summary['phase_block_n50'] / 1000:,.1f}",
                f"{found['switches'] / steps:.3%} of {steps:,}",
            ]
        contiguity = [f"{found['scaffolds']:,}", f"{found['ng50'] / 1000:,.0f}", found["misjoins"]]
        return [
            *contiguity,
            f"{found['completeness']:.2%}",
            f"{found['correctness']:.4%}",
            *phasing,
        ]

    def homologs(self) -> list[str]:
        """Against the truth, and as the paper had it: a heterotig is a contig of low depth."""
        found, summary = self.facts("evaluation.json"), self.facts("summary.json")
        rows = read_table(self.results / "evaluation_contigs.tsv", ["contig"])
        limit = MAX_HETEROTIG_DEPTH * summary["diploid_depth"]
        shallow = {row["contig"] for row in rows if row.number("depth") < limit}
        called = {row["contig"] for row in rows if row["class"] == "heterotig"}
        if not called:
            return ["none"] * 5
        by_depth = [len(called & shallow) / len(each) for each in (called, shallow)]
        verdicts = summary["imperfect_bubbles"]
        return [
            *(f"{share:.2%}" for share in (found["precision"], found["recall"], *by_depth)),
            f"{verdicts.get('homologous', 0):,} of {sum(verdicts.values()):,}",
        ]


def opening(file: str, bases: int, name: str, path: Path) -> str:
    write_fasta(path, [Record(name, read_sequences(DATA / "human" / file)[0].sequence[:bases])])
    return str(path)


def simulate(folder: Path, bases: int, with_reads: bool) -> dict:
    """The paper's genome and reads, as an entry that is told nothing about the libraries."""
    run = Run(folder)
    stated = {"coverage": COVERAGE, "read_length": 75, "errors": False}
    entry = {
        "simulate": {"genome": opening("chr20_4.94Mb.fa.gz", bases, "chr20", folder / "genome.fa")},
        "libraries": [stated | {"insert_size": insert} for insert in INSERTS],
    }
    truth = [f"simulated/haplotype_{each}.fa" for each in "AB"]
    reads = [[f"simulated/library{n}_{mate}.fq.gz" for mate in (1, 2)] for n in (1, 2)]
    run.make(entry, *truth, *(pair[0] for pair in reads if with_reads))
    return {
        "truth": [str(run.results / file) for file in truth],
        "libraries": [{"fq1": str(run.results / a), "fq2": str(run.results / b)} for a, b in reads],
    }


def baseline(folder: Path, entry: dict, contigs: dict) -> tuple[list[Usage], set[str]]:
    """BCALM2 at our k and cut-off, then Bowtie2's index and alignment of every library."""
    folder.mkdir()
    (folder / "reads").write_text("".join(f"{f}\n" for e in entry["libraries"] for f in e.values()))
    options = ["-kmer-size", contigs["k"], "-abundance-min", contigs["min_count"], "-nb-cores", 1]
    commands = [
        ["bcalm", "-in", "reads", "-out", "bcalm", *options],
        ["bowtie2-build", "--quiet", "bcalm.unitigs.fa", "index"],
        *(
            ["bowtie2", "-x", "index", "-1", each["fq1"], "-2", each["fq2"], "-S", "/dev/null"]
            for each in entry["libraries"]
        ),
    ]
    return [run_measured(each, folder) for each in commands], unitigs(folder / "bcalm.unitigs.fa")


def unitigs(path: Path) -> set[str]:
    return {min(each.sequence, reverse_complement(each.sequence)) for each in read_sequences(path)}


def paper(work: Path, bases: int) -> None:
    costs = []
    for size in (bases // 100, bases // 10, bases // 3, bases):
        entry, run = simulate(work / f"reads{size}", size, True), Run(work / f"run{size}")
        usage = run.make(entry, "hap1.fa")
        per_mb = usage.cpu_seconds / size * 1e6
        costs.append(
            [
                f"{size / 1e6:.2f}",
                *(f"{x:,.0f}" for x in (usage.cpu_seconds, per_mb, usage.peak_mb)),
            ]
        )
    # The first and smallest run only warms the Numba cache.
    print_table("Cost by genome size", ["Mb", "CPU s", "CPU s a Mb", "peak MB"], costs[1:])

    contigs, rows = run.facts("contigs.json"), []
    variants = {
        "MLP (default)": {},
        "plain rule": {"classifier": "rule"},
        "greedy": {"mode": "greedy"},
    }
    for name, settings in variants.items():
        run.make(entry | settings, "evaluation.json")
        rows.append((name, run.accuracy(), run.homologs()))
    print_table("The paper's experiment", ["method", *ACCURACY], [[n, *a] for n, a, _ in rows])
    columns = ["method", *HOMOLOGS, "imperfect bubbles accepted"]
    print_table("Homologs", columns, [[name, *found] for name, _, found in rows[:2]])

    (bcalm, *bowtie2), theirs = baseline(work / "baseline", entry, contigs)
    steps = {"genarch, reads to scaffolds": [usage], "BCALM2": [bcalm], "Bowtie2": bowtie2}
    both = bcalm.cpu_seconds + sum(each.cpu_seconds for each in bowtie2)
    rows = [
        [name, f"{cpu:,.0f}", f"{cpu / both:.2f}", f"{max(each.peak_mb for each in used):,.0f}"]
        for name, used in steps.items()
        for cpu in [sum(each.cpu_seconds for each in used)]
    ]
    print_table(
        "Cost against the baseline", ["step", "CPU s", "of BCALM2 plus Bowtie2", "peak MB"], rows
    )
    ours = unitigs(run.results / "contigs.fa")
    row = [contigs["k"], contigs["n50"], *(f"{len(s):,}" for s in (ours, theirs, ours & theirs))]
    print_table("Unitigs", ["k", "N50", "genarch", "BCALM2", "identical"], [row])


def errors(work: Path, bases: int) -> None:
    genomes = {
        "4% heterozygous": simulate(work / "diploid", bases, False)["truth"],
        "HG002": [
            opening(f"HG002_chr20_hap{n}.fa.gz", bases, f"hap{n}", work / f"hap{n}.fa")
            for n in "12"
        ],
    }
    rows = []
    for number, (name, truth) in enumerate(genomes.items()):
        run = Run(work / f"art{number}")
        template = run.folder / "template.fa"
        write_fasta(template, [record for path in truth for record in read_sequences(path)])
        fq1, fq2 = map(str, run_art(template, run.folder / "reads", COVERAGE / 2, seed=1))
        run.make({"truth": truth, "libraries": [{"fq1": fq1, "fq2": fq2}]}, "evaluation.json")
        rows.append([name, run.facts("contigs.json")["k"], *run.accuracy()])
    print_table("ART 2x150 reads with errors", ["genome", "k", *ACCURACY], rows)


if __name__ == "__main__":
    parts = {"paper": paper, "errors": errors}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=list(parts))
    parser.add_argument("--bases", type=int, default=4_940_000)
    arguments = parser.parse_args()
    for part in arguments.parts:
        with tempfile.TemporaryDirectory() as scratch:
            parts[part](Path(scratch), arguments.bases)
