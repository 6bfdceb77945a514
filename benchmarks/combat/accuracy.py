"""Genes found in real genomes, beside PROmer, by each scheme, and in shuffled controls."""

from functools import cache
from pathlib import Path

import numpy as np

from benchmarks.combat.runs import run_comparison
from benchmarks.measure import DATA, Usage, print_table, run_measured
from genarch.combat.evaluation import accuracy, gene_pairs
from genarch.combat.matches import SIDES, make_matches
from genarch.formats.sequences import Record, iter_sequences, write_fasta
from genarch.formats.tables import read_table
from genarch.sequence.dna import decode, encode
from genarch.stages.compare.genomes import LoadedGenome, load_genome
from genarch.stages.compare.jobs import Source

CODING = DATA / "coding"
YEASTS = {
    side: {"file": f"{CODING / name}.fa.gz", "annotation": f"{CODING / name}.gff3.gz"}
    for side, name in zip(SIDES, ("Scerevisiae_S288C", "Cglabrata_CBS138"), strict=True)
}
BACTERIA = {
    "target": {"file": str(CODING / "Ecoli_K12_MG1655.gbk.gz")},
    "query": {"file": str(CODING / "Senterica_Bareilly_CFSAN000189.gbk.gz")},
}
THESIS = {"extend": False, "min_shared": 2}  # it gives no T; one shared mer is mostly chance
SCHEMES = {
    "I, K=9, C=1 (thesis), T=2": THESIS | {"k": 9, "max_copies": 1},
    "I, K=7, C=1 (thesis), T=2": THESIS | {"k": 7, "max_copies": 1},
    "I, K=7, C=1, T=1": THESIS | {"k": 7, "max_copies": 1, "min_shared": 1},
    "II, K=4, J=100, C=3 (thesis), T=2": THESIS
    | {"scheme": "II", "k": 4, "interval": 100, "max_copies": 3},
    "I, unextended": {"extend": False},
    "II, unextended": {"extend": False, "scheme": "II"},
    "II, unextended, T=4": {"extend": False, "scheme": "II", "min_shared": 4},
    "II, unextended, T=4, E=10, F=3": {"extend": False, "scheme": "II", "min_shared": 4}
    | {"chain_size": 3},
    "III, unextended (K=4, M=5, as in the thesis)": {"extend": False, "scheme": "III"},
    "I, no second pass": {"second_pass": False},
    "II, no second pass": {"second_pass": False, "scheme": "II"},
    "III, no second pass": {"second_pass": False, "scheme": "III"},
    "I, many to many": {"one_to_one": False},
}
COLUMNS = ["matches", "genes touched", "matches at least half in CDS", "orthologs linked"]
COLUMNS += ["matches per gene pair", "CPU s", "peak MB"]


def yeast(folder: Path) -> None:
    ours = run_comparison(folder, YEASTS)
    matches, theirs = _promer(folder)
    rows = [
        ["PROmer", *_yeast_row(matches, theirs)],
        ["genarch", *_yeast_row(ours.table("matches.tsv"), ours.usage)],
    ]
    print_table("S. cerevisiae against C. glabrata", ["", *COLUMNS], rows)
    ratio = ours.usage.cpu_seconds / theirs.cpu_seconds
    print(f"\nCPU ratio {ratio:.3f}; {len(_orthologs()):,} known ortholog pairs.")


def schemes(folder: Path) -> None:
    runs = ((name, run_comparison(folder, YEASTS | extra)) for name, extra in SCHEMES.items())
    rows = ([name, *_yeast_row(run.table("matches.tsv"), run.usage)] for name, run in runs)
    print_table("Mer schemes on the yeasts", ["scheme", *COLUMNS], rows)


def controls(folder: Path) -> None:
    cases = {
        "S. cerevisiae, C. glabrata": YEASTS,
        "E. coli, Salmonella": BACTERIA,
        "S. cerevisiae, shuffled C. glabrata": _shuffled(YEASTS, folder / "yeast.fa"),
        "E. coli, shuffled Salmonella": _shuffled(BACTERIA, folder / "bacterium.fa"),
    }
    rates = ["gene_sensitivity", "match_specificity", "base_sensitivity", "base_specificity"]
    rows = []
    for name, entry in cases.items():
        row = run_comparison(folder, entry).table("accuracy.tsv")[0]
        matches = int(row["matches"])
        rows.append(
            [name, f"{matches:,}", *(f"{float(row[r]):.1%}" if matches else "" for r in rates)]
        )
    columns = ["target, query", *COLUMNS[:3], "sensitivity in bases", "specificity in bases"]
    print_table("The defaults on other genomes", columns, rows)


def _shuffled(entry: dict, path: Path) -> dict:
    shuffle = np.random.default_rng(1).permutation
    records = iter_sequences(entry["query"]["file"])
    write_fasta(path, (Record(r.name, decode(shuffle(encode(r.sequence)))) for r in records))
    return entry | {"query": str(path)}


def _promer(folder: Path) -> tuple[list[dict], Usage]:
    for side in SIDES:
        write_fasta(folder / f"{side}.fa", iter_sequences(YEASTS[side]["file"]))
    usage = run_measured(["promer", "target.fa", "query.fa"], cwd=folder)
    matches = []
    for line in run_measured(["show-coords", "-THk", "out.delta"], cwd=folder).stdout.splitlines():
        cells, match = line.split("\t"), {}
        for side, ends, record in zip(SIDES, (cells[:2], cells[2:4]), cells[-2:], strict=True):
            first, last = sorted(map(int, ends))
            match |= {side: record, f"{side}_start": first - 1, f"{side}_end": last}
        matches.append(match)
    return matches, usage


def _yeast_row(rows: list[dict], usage: Usage) -> list[str]:
    target, query = map(_yeast_genome, SIDES)
    fields = {}
    for side, loaded in zip(SIDES, (target, query), strict=True):
        fields[f"{side}_record"] = np.array([loaded.genome.names.index(r[side]) for r in rows])
        for column in f"{side}_start", f"{side}_end":
            fields[column] = np.array([int(row[column]) for row in rows])
    matches = make_matches(**fields)
    measured = accuracy(matches, "target", target.exons)
    pairs = gene_pairs(matches, target.exons, query.exons)
    linked = {(a, query.genes[j].name) for i, j in pairs for a in target.genes[i].name.split("/")}
    return [
        f"{len(rows):,}",
        f"{measured.gene_sensitivity:.1%}",
        f"{measured.match_specificity:.1%}",
        f"{len(linked & _orthologs()) / len(_orthologs()):.1%}",
        f"{sum(map(len, pairs.values())) / max(len(pairs), 1):.2f}",
        f"{usage.cpu_seconds:.1f}",
        f"{usage.peak_mb:,.0f}",
    ]


@cache
def _yeast_genome(side: str) -> LoadedGenome:
    return load_genome(Source(**YEASTS[side], name=side, genetic_code=1, soft_mask=True), grid=3)


@cache
def _orthologs() -> set[tuple[str, str]]:
    """The listed pairs whose genes are both annotated. A gene may bear several names, as A/B."""
    ours, theirs = (
        {name for gene in _yeast_genome(side).genes for name in gene.name.split("/")}
        for side in SIDES
    )
    listed = read_table(CODING / "orthologs.tsv", ["scer_gene", "cglabrata_gene"])
    pairs = ((row["scer_gene"], row["cglabrata_gene"]) for row in listed)
    return {(a, b) for a, b in pairs if a in ours and b in theirs}
