import shutil
import subprocess

import edlib
import pysam
import pytest

from genarch.formats.sequences import Record, read_sequences, write_fasta
from genarch.sequence.dna import reverse_complement
from tests.workflow.analysis import EXAMPLE, Analysis

ODD_NAME = "<b>$(x) y"
PANEL = {record.name: record.sequence for record in read_sequences(EXAMPLE / "panel.fa")}


def config(**settings):
    return {
        "loci": {"kir": {"panel": "panel.fa", "genes": "genes.tsv"}},
        "samples": "samples.tsv",
        "genotype": {"mapper": "builtin"},
        "reconstruct": {"enabled": True} | settings,
    }


@pytest.fixture(scope="module")
def analysis(tmp_path_factory):
    """H01, the nearest to the hidden H11, is given on the other strand."""
    folder = tmp_path_factory.mktemp("reconstruct")
    given = PANEL | {"H01": reverse_complement(PANEL["H01"])}
    write_fasta(folder / "panel.fa", (Record(*item) for item in given.items()))
    rows = [line.split("\t") for line in (EXAMPLE / "genes.tsv").read_text().splitlines()]
    for row in rows:
        if row[0] == "H01":
            row[2:] = (str(len(PANEL["H01"]) - int(end)) for end in row[:1:-1])
    (folder / "genes.tsv").write_text("".join("\t".join(row) + "\n" for row in rows))
    (folder / "samples.tsv").write_text(
        f"sample\tsimulate\texclude\tcoverage\n{ODD_NAME}\tH11,H06\tH11\t30\nthin\tH02,H02\t\t0.1\n"
    )
    analysis = Analysis(folder).configure(config())
    analysis.run()
    return analysis


@pytest.fixture(scope="module")
def folder(analysis):
    (folder,) = (analysis.folder / "results" / "reconstruct" / "kir").glob("%3C*")
    return folder


def test_the_hidden_haplotype_is_rebuilt(analysis, folder):
    first, second = read_sequences(folder / "haplotypes.fa")
    start, end = map(int, first.description.rpartition("refined=")[2].split("-"))
    assert end - start > 20_000
    found = [reverse_complement(first.sequence[start:end]), second.sequence]
    # A SNP far from any other may land on the wrong copy.
    for sequence, truth in zip(found, ("H11", "H06"), strict=True):
        assert edlib.align(sequence, PANEL[truth], mode="HW")["editDistance"] <= 3
    genes = analysis.table(folder / "genes.tsv")
    assert all(gene["copies"] == gene["called_copies"] for gene in genes)
    assert analysis.table(folder / "unresolved.tsv") == []
    lifted = [row for row in analysis.table(folder / "annotation.tsv") if "#1#" in row["haplotype"]]
    assert [row["gene"] for row in lifted] == ["G11", "G8", "G7", "G3", "G2", "G1"]
    assert all(first.sequence[int(row["end"]) - 303 :].startswith("CAT") for row in lifted)


def test_the_changes_turn_the_call_into_the_result(folder, tool, tmp_path):
    called = shutil.copy(
        str(folder / "haplotypes.fa").replace("/reconstruct/", "/genotype/"), tmp_path
    )
    command = ["consensus", "-f", called, "-o", tmp_path / "made.fa", folder / "changes.vcf.gz"]
    subprocess.run([tool("bcftools"), *command], check=True)
    made, result = (read_sequences(p) for p in (tmp_path / "made.fa", folder / "haplotypes.fa"))
    assert [record.sequence for record in made] == [record.sequence for record in result]
    with pysam.VariantFile(str(folder / "changes.vcf.gz")) as file:
        records = list(file)
    (deletion,) = (record for record in records if record.info["KIND"] == "DEL")
    assert (deletion.chrom, len(deletion.ref) - len(deletion.alts[0])) == ("H01", 2000)
    assert all(min(r.info["GAIN"]) > 20 and min(r.info["SUPPORT"]) > 0 for r in records)
    assert not any("H11" in record.info.get("DONOR", ()) for record in records)


def test_a_no_call_gets_empty_files(analysis):
    assert (analysis.folder / "results/reconstruct/kir/thin/haplotypes.fa").read_text() == ""
    assert analysis.table("reconstruct/kir/thin/genes.tsv") == []


def test_the_report_gives_the_answer(analysis):
    page = (analysis.folder / "results" / "report.html").read_text()
    assert "&lt;b&gt;$(x) y at kir: 1 deletion" in page
    assert "no call to start from" in page


def test_a_setting_reruns_only_this_stage(analysis):
    assert analysis.pending() == {}
    pending = analysis.configure(config(penalty=30)).pending()
    assert pending == {
        "reconstruct_sample": 2,
        "collect_reconstructions": 1,
        "record_run": 1,
        "write_report": 1,
    }
    analysis.configure(config())
