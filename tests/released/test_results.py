"""Today's code in a results folder that the release wrote."""

import json
from pathlib import Path

import pysam
import pytest
import yaml
from Bio import SeqIO

from tests.released.folder import leaves

# The columns that hold what was planted in the inputs. Scores and warnings may change.
ANSWERS = {
    "genotypes.tsv": "sample locus status haplotype1 haplotype2 structure1 structure2",
    "gene_copies.tsv": "sample locus G1 G2",
    "breakpoints/toy/breakpoints.tsv": "contig status type chrom start end inserted homology",
    "scaffolds/toy/scaffolds.tsv": "scaffold gap_bases",
    "comparisons/toy/gene_pairs.tsv": "target_gene query_gene",
    "phylogenies/toy/tree_distances.tsv": "tree shared_leaves dT",
}
SEQUENCES = [
    "genotype/toy/paired/haplotypes.fa",
    "genotype/toy/haploid/haplotypes.fa",
    "reconstruct/toy/novel/haplotypes.fa",
]


def answers(analysis, table):
    return {tuple(row[name] for name in ANSWERS[table].split()) for row in analysis.table(table)}


def sequences(analysis, path):
    return sorted(str(record.seq) for record in SeqIO.parse(analysis.result(path), "fasta"))


def fields(path):
    """A table's columns, a VCF's INFO keys, or the keys of a JSON file."""
    if path.suffix == ".tsv":
        return set(path.read_text().partition("\n")[0].split("\t"))
    if path.name.endswith(".vcf.gz"):
        with pysam.VariantFile(path) as variants:
            return set(variants.header.info)
    return set(json.loads(path.read_text())) if path.suffix == ".json" else set()


def assert_same_answers(analysis, old):
    for table in ANSWERS:
        assert answers(old, table) <= answers(analysis, table), table
    for path in SEQUENCES:
        assert sequences(analysis, path) == sequences(old, path), path
    evaluation = json.loads(analysis.result("scaffolds/toy/evaluation.json").read_text())
    assert min(evaluation["completeness"], evaluation["correctness"]) > 0.99
    assert evaluation["switches"] == 0
    report = analysis.result("report.html").read_text()
    for shown in ("novel", "4,200", "hap1.fa", "a3", "in/panel.nwk"):
        assert shown in report


def test_the_release_found_what_was_planted(old):
    calls = [(row["haplotype1"], row["haplotype2"]) for row in old.table("genotypes.tsv")]
    assert calls == [("H1", "H3"), ("H4", ""), ("H1", "H3")]
    panel = SeqIO.to_dict(SeqIO.parse(old.folder / "in" / "panel.fa", "fasta"))
    assert sequences(old, SEQUENCES[-1]) == sorted(str(panel[name].seq) for name in ("H3", "H5"))
    events = [(r["type"], r["start"], r["end"]) for r in old.table("breakpoints/toy/events.tsv")]
    assert events == [("DEL", "1000", "1500"), ("INS", "3000", "3000"), ("DUP", "4200", "5000")]
    assert answers(old, "comparisons/toy/gene_pairs.tsv") == {(f"a{n}", f"b{n}") for n in range(4)}
    assert answers(old, "phylogenies/toy/tree_distances.tsv") == {("in/panel.nwk", "5", "0")}


def test_an_upgrade_adds_a_sample_with_no_flag_and_loses_nothing(analysis, old):
    with (analysis.folder / "config" / "samples.tsv").open("a") as sheet:
        sheet.write("added\t\t\t\t\tH2,H4\t\t\t\t16\n")
    analysis.run()

    assert ("added", "toy", "called", "H2", "H4", "A", "B") in answers(analysis, "genotypes.tsv")
    assert_same_answers(analysis, old)
    # A file that no rule makes any more would still lie there, so ask Snakemake.
    summary = [line.split("\t") for line in analysis.run("--summary").splitlines()]
    current = {Path(row[0]) for row in summary if row[-1] == "no update"}
    for file in filter(Path.is_file, old.result("").rglob("*")):
        path = file.relative_to(old.folder)
        assert path in current or path.parent in current
        assert fields(file) - fields(analysis.folder / path) == set(), path

    before, after = (yaml.safe_load(f.result("run.yaml").read_text()) for f in (old, analysis))
    assert leaves(before["config"]) - leaves(after["config"]) == set()  # the defaults among them
    assert before.keys() <= after.keys() and {"genarch", "python"} <= after["versions"].keys()


# Each run remakes some results, whose jobs open the stored files listed beside them.
READERS = {
    "report": {
        "report.html": "run.yaml genotype/toy/*/call.json reconstruct/toy/*/summary.json "
        "breakpoints/toy/summary.json scaffolds/toy/*.json phylogenies/toy/maps.json "
        "comparisons/toy/queries/b/summary.json",
    },
    "last steps": {
        "genotypes.tsv": "genotype/toy/*/call.json",
        "reconstruct/toy/novel/haplotypes.fa": "reads/novel/*.npz placements/toy/novel.*",
        "breakpoints/toy/breakpoints.tsv": "breakpoints/toy/work/*/*.json*",
        "scaffolds/toy/evaluation.json": "scaffolds/toy/summary.json",
        "scaffolds/toy/pair_status.tsv": "scaffolds/toy/placements/*.npz",
        "comparisons/toy/gene_pairs.tsv": "comparisons/toy/queries/b/*",
        "phylogenies/toy/tree_distances.tsv": "phylogenies/toy/tree.nwk",
    },
    "earlier steps": {
        "reads/novel/simulated.fq.gz": "error_profile.json",
        "placements/toy/haploid.builtin.npz": "panels/toy/index.npz reads/haploid/*.npz",
        "genotype/toy/paired/call.json": "reads/paired/*.npz placements/toy/paired.*",
        "genotypes.tsv": "",
        "breakpoints/toy/work/outcomes/0.jsonl": "breakpoints/toy/work/tasks/*.json*",
        "breakpoints/toy/breakpoints.tsv": "breakpoints/toy/work/outcomes/1.jsonl",
        "scaffolds/toy/hap1.fa": "scaffolds/toy/placements/*.npz scaffolds/toy/contigs.gfa",
        "scaffolds/toy/evaluation.json": "",
        "phylogenies/toy/tree.nwk": "phylogenies/toy/maps.json",
        "phylogenies/toy/tree_distances.tsv": "",
    },
}


@pytest.mark.parametrize("readers", READERS.values(), ids=READERS)
def test_todays_jobs_open_the_stored_files(analysis, old, readers):
    patterns = " ".join(readers.values()).split()
    assert all(any(analysis.result("").glob(pattern)) for pattern in patterns)
    stored = {f: f.stat().st_mtime for p in patterns for f in analysis.result("").glob(p)}
    for path in readers:
        analysis.result(path).unlink()
    analysis.run(*(f"results/{path}" for path in readers), "--rerun-triggers", "mtime")
    assert [file for file, time in stored.items() if file.stat().st_mtime != time] == []
    assert_same_answers(analysis, old)
