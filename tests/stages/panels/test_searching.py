import csv
import gzip

import pytest

from genarch.errors import InputError
from genarch.formats.sequences import Record, read_sequences, write_fasta
from genarch.stages.panels.checks import check
from genarch.stages.panels.jobs import paralog_files, searches
from genarch.stages.panels.searching import choose_paralogs, search_file
from genarch.stages.panels.settings import Config, LocusEntry
from tests.panel.paralogs.drawn import GENE, PANEL, PARALOG, REGION, SPACER


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_fasta("panel.fa", (Record(f"h{n}", each) for n, each in enumerate(PANEL)))
    return tmp_path


def search(folder, contig, key="reference", panel="panel.fa"):
    (folder / "in.fa.gz").write_bytes(gzip.compress(f">chr one\r\n{contig}\r\n".encode()))
    search_file("in.fa.gz", ["a/b"], [panel], "found")
    files = ("in.fa.gz", []) if key == "reference" else (None, ["in.fa.gz"])
    choose_paralogs("a/b", panel, *files, ["found"], "paralogs.fa", "paralogs.tsv")
    with (folder / "paralogs.tsv").open() as file:
        return list(csv.DictReader(file, delimiter="\t"))


@pytest.mark.parametrize(("key", "source"), [("reference", "reference"), ("decoys", "decoy")])
def test_the_table_and_the_records_agree(folder, key, source):
    contig = REGION + SPACER + PARALOG
    locus, row = search(folder, contig, key)
    assert (locus["role"], row["role"], row["file"]) == ("locus", "paralog", "in.fa.gz")
    assert float(row["identity"]) == pytest.approx(0.97, abs=0.005)
    start = int(row["start"])
    expected = Record(f"chr:{start}-65000", contig[start:], f"length=65000 source={source}")
    assert read_sequences("paralogs.fa") == [expected]


def test_decoys_need_not_resemble_the_locus(folder):
    assert search(folder, SPACER, "decoys") == []
    assert (folder / "paralogs.fa").read_text() == ""


def test_a_spliced_panel_is_found_in_its_genome(folder):
    write_fasta("exons.fa", [Record("h", GENE[:300] + GENE[3000:3300] + GENE[7000:7300])])
    assert {row["role"] for row in search(folder, REGION, panel="exons.fa")} == {"locus"}


@pytest.mark.parametrize(
    ("contig", "cause"),
    [(SPACER, "Nothing in it"), (SPACER + PARALOG[:2000] + SPACER, "in chr:24")],
)
def test_a_reference_without_the_locus_is_refused(folder, contig, cause):
    with pytest.raises(InputError, match=f"in.fa.gz: the locus 'a/b' is not .*{cause}.*`decoys`"):
        search(folder, contig)
    assert not list(folder.glob("paralogs.*"))


@pytest.mark.parametrize("key", ["reference", "decoys"])
def test_a_file_of_another_kind_is_refused_before_any_job(folder, key):
    (folder / "genome.fai").write_text("chr1\t1000\t6\t60\t61\n")
    with pytest.raises(InputError, match=r"genome\.fai, line 1: not FASTA"):
        check(Config(loci={"a": LocusEntry(panel="panel.fa", **{key: "genome.fai"})}))


def test_a_file_is_searched_once_however_it_is_named(folder):
    (folder / "link.fa").symlink_to("genome.fa")
    loci = {
        "a": LocusEntry(reference="genome.fa", decoys=("./genome.fa", "more.fa")),
        "b": LocusEntry(decoys="link.fa"),
        "c": LocusEntry(),
    }
    config = Config(loci=loci)
    assert [each.loci for each in searches(config).values()] == [["a", "b"], ["a"]]
    assert [paralog_files(config, each) for each in "bc"] == [["results/panels/b/paralogs.fa"], []]
