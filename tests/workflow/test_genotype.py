import shutil

import pysam
import pytest
import yaml

from genarch.formats.reads import write_fastq
from genarch.formats.sequences import Record, read_sequences, write_fasta
from genarch.sequence.dna import decode, reverse_complement
from tests.formats.ncbi_mock import efetch
from tests.genotyping import CODES, random_dna, reads_of
from tests.workflow.analysis import CHECKOUT, EXAMPLE, Analysis

ODD_NAME = "=<b>../$(x) 'y'"
SHEET = (
    f"sample\tfq1\tsimulate\nreal\treads.fq.gz\t\n{ODD_NAME}\t\th#1#c:1-2,H05\nempty\tother.fq\t\n"
)
CONFIG = {
    "samples": "samples.tsv",
    "loci": {"kir": {"panel": "panel.fa", "genes": "genes.tsv"}},
    "genotype": {"mapper": "builtin"},
}
REPORT = {"record_run": 1, "write_report": 1, "collect_genotypes": 1}


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    """The example's panel, with H02 renamed, in lower case and on the other strand."""
    folder = tmp_path_factory.mktemp("genotype")
    panel = {name: decode(codes) for name, codes in CODES.items()}
    panel["h#1#c:1-2"] = reverse_complement(panel.pop("H02")).lower()
    write_fasta(folder / "panel.fa", (Record(*item) for item in panel.items()))
    rows = [line.split("\t") for line in (EXAMPLE / "genes.tsv").read_text().splitlines()]
    for row in rows:
        if row[0] == "H02":
            row[::1] = [
                "h#1#c:1-2",
                row[1],
                *(str(len(CODES["H02"]) - int(at)) for at in row[:1:-1]),
            ]
    (folder / "genes.tsv").write_text("".join("\t".join(row) + "\n" for row in rows))
    write_fastq([reads_of("H02", "H02", errors=None)], folder / "reads.fq.gz")
    write_fastq([reads_of(random_dna(3000))], folder / "other.fq")
    (folder / "samples.tsv").write_text(SHEET)
    analysis = Analysis(folder).configure(CONFIG)
    analysis.run()
    return analysis


@pytest.fixture
def analysis(finished):
    yield finished
    (finished.configure(CONFIG).folder / "samples.tsv").write_text(SHEET)


def test_calls(analysis):
    columns = ["sample", "status", "haplotype1", "haplotype2", "warnings"]
    assert [[row[c] for c in columns] for row in analysis.table("genotypes.tsv")] == [
        ["real", "called", "h#1#c:1-2", "h#1#c:1-2", ""],
        [f"'{ODD_NAME}", "called", "H05", "h#1#c:1-2", ""],
        ["empty", "no_call", "", "", "too_few_reads"],
    ]
    copies = analysis.table("gene_copies.tsv")[1]
    assert [copies[gene] for gene in ("G1", "G2", "G4", "G9")] == ["2", "1", "1", "0"]
    assert len(analysis.table("genotype/kir/real/ranking.tsv")) == 11 * 12 // 2
    page = (analysis.folder / "results/report.html").read_text()
    assert "=&lt;b&gt;../$(x)" in page and "<b>" not in page


def test_assigned_reads_lie_on_the_haplotypes_as_given(analysis):
    folder = analysis.folder / "results/genotype/kir/real"
    haplotypes = {r.name: r.sequence for r in read_sequences(folder / "haplotypes.fa")}
    assert set(haplotypes.values()) == {reverse_complement(decode(CODES["H02"]))}
    with pysam.AlignmentFile(folder / "assigned.bam") as bam:
        for name, sequence in haplotypes.items():
            reads = list(bam.fetch(name))
            exact = [
                r.query_sequence == sequence[r.reference_start : r.reference_end] for r in reads
            ]
            assert len(reads) == pytest.approx(15 * 24_500 / 150, rel=0.1)
            assert all(exact) and all(read.is_proper_pair for read in reads)
            assert all(read.is_reverse == (read.template_length < 0) for read in reads)


def test_a_second_run_does_nothing(analysis):
    assert analysis.pending() == {}


def test_a_scoring_setting_reruns_scoring_and_not_mapping(analysis):
    analysis.configure(CONFIG | {"genotype": {"mapper": "builtin", "unmatched_penalty": 80}})
    assert analysis.pending() == {"call_genotype": 3} | REPORT


def test_a_simulation_setting_reruns_only_simulated_samples(analysis):
    analysis.configure(CONFIG | {"simulation": {"insert_mean": 400}})
    steps = ["simulate_reads", "recruit_reads", "map_builtin", "call_genotype"]
    assert analysis.pending() == dict.fromkeys(steps, 1) | REPORT


def test_adding_a_sample_runs_only_that_sample(analysis):
    (analysis.folder / "samples.tsv").write_text(f"{SHEET}new\treads.fq.gz\t\n")
    steps = ["recruit_reads", "map_builtin", "call_genotype", "collect_genotypes", "write_report"]
    assert analysis.pending() == dict.fromkeys(steps, 1)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("new\t\tH1", "sample 'new': unknown haplotype 'H1'"),
        ("new\tgone.fq\t", "gone.fq: no such file"),
    ],
)
def test_bad_rows_stop_the_run_before_it_starts(analysis, row, cause):
    (analysis.folder / "samples.tsv").write_text(SHEET + row)
    assert cause in analysis.refusal()


def test_the_accession_example_with_auto_taking_bowtie2(tmp_path, tool):
    tool("bowtie2")
    shutil.copytree(CHECKOUT / "config", tmp_path / "config")
    config = yaml.safe_load((CHECKOUT / "config/examples/kir_ncbi.yaml").read_text())
    accessions = config["loci"]["kir"]["accessions"]
    assert accessions == [f"GU{number}" for number in range(182338, 182360)]
    served = dict(
        zip(accessions, [decode(codes[:12_000]) for codes in CODES.values()] * 2, strict=True)
    )
    with efetch(served, failures=[503]) as (url, _):
        analysis = Analysis(tmp_path).configure(config | {"ncbi": {"url": url}})
        output = analysis.run("genotype")
    (call,) = analysis.table("genotypes.tsv")
    assert (call["haplotype1"], call["haplotype2"], call["mapper"]) == (*accessions[:2], "bowtie2")
    assert "GU182349/GU182350" in call["ties"]
    assert "mapper 'auto' is bowtie2" in output


@pytest.mark.realdata
def test_hg00096_is_cb02_ta01_twice(tmp_path, data):
    kir = data / "kir"
    reads = "\t".join(str(kir / f"HG00096_R{mate}.fq.gz") for mate in (1, 2))
    (tmp_path / "samples.tsv").write_text(f"sample\tfq1\tfq2\nHG00096\t{reads}\n")
    files = {"panel": "panel.fa.gz", "haplotypes": "haplotypes.tsv", "genes": "genes.tsv"}
    locus = {key: str(kir / name) for key, name in files.items()}
    analysis = Analysis(tmp_path).configure(CONFIG | {"loci": {"kir": locus}})
    analysis.run("genotype")
    (call,) = analysis.table("genotypes.tsv")
    assert call["structure1"] == call["structure2"] == "cB02~tA01"
    assert "poor_fit" not in call["warnings"]
