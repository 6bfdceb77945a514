"""A one-gene panel, and reads that come from its paralog too."""

import json

import pytest

from genarch.formats.reads import write_fastq
from genarch.formats.sequences import Record, read_sequences, write_fasta
from genarch.sequence.dna import decode
from tests.genotyping import random_dna, reads_of
from tests.paralogous import ALLELES, GENE, PARALOG, in_genome, person
from tests.workflow.analysis import Analysis

TRUTH = ["a1", "a2"]


def config(**keys):
    return {
        "loci": {"gene": {"panel": "panel.fa"} | keys},
        "samples": "samples.tsv",
        "genotype": {"mapper": "builtin"},
        "reconstruct": {"enabled": True},
    }


@pytest.fixture
def analysis(tmp_path):
    write_fasta(tmp_path / "panel.fa", (Record(n, decode(own)) for n, own in ALLELES.items()))
    parts = in_genome(GENE, 100), random_dna(5000, 3), in_genome(PARALOG, 200)
    write_fasta(tmp_path / "genome.fa", [Record("chr1", "".join(map(decode, parts)))])
    write_fastq([reads_of(*person(*TRUTH, paralogs=1))], tmp_path / "reads.fq")
    (tmp_path / "samples.tsv").write_text("sample\tfq1\nann\treads.fq\n")
    return Analysis(tmp_path)


def test_the_warning_names_a_fix_that_works(analysis):
    analysis.configure(config()).run()
    assert "a <code>reference</code>" in (analysis.folder / "results/report.html").read_text()
    [warning] = [w for w in analysis.table("warnings.tsv") if w["warning"] == "foreign_reads"]
    assert "reference" in "".join(warning.values())

    analysis.configure(config(reference="genome.fa")).run()
    results = analysis.folder / "results"
    [call], [rebuilt] = analysis.table("genotypes.tsv"), analysis.table("reconstructions.tsv")
    assert sorted([call["haplotype1"], call["haplotype2"]]) == TRUTH
    assert (call["warnings"], rebuilt["warnings"], rebuilt["status"]) == ("", "", "unchanged")
    [paralog] = read_sequences(results / "panels/gene/paralogs.fa")
    copies = json.loads((results / "genotype/gene/ann/call.json").read_text())["paralogs"]
    assert copies == {paralog.name: 1}
    assert f"{paralog.name}&nbsp;\u00d71." in (results / "report.html").read_text()
    assert analysis.pending() == {}
