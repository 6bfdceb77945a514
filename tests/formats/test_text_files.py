"""Tables, sequences and intervals read the same however they were saved, or name their fault."""

import gzip
from contextlib import suppress

import numpy as np
import pytest

from genarch.config.samples import Lane, SampleEntry, read_samples
from genarch.errors import InputError
from genarch.formats.panel_tables import Gene, read_genes, read_segments, read_structures
from genarch.formats.reads import read_fastq
from genarch.formats.sequences import Record, read_sequences
from genarch.formats.tables import read_table, write_table
from genarch.formats.text import writing

SHEET = "sample\tfq1\tfq2\texclude\tcoverage\n001\ta 1.fq\tb.fq\th1,h2\t12.5\nNA\tc.fq\t\t\t\n"
FASTA = ">a first\nACGTRY\nacgt\n>b#1#c:1-2\nNNAC\n"
FASTQ = "@r1/1 x\nACGT\n+\nIIII\n@r1/2\nacNN\n+r1\n!!5I\n@r2\nGG\n+\n@@\n"
GENES = "haplotype\tgene\tstart\tend\nh1\tB\t1200\t1500\nh1\tA\t0\t100\n"
LENGTHS = {"h1": 2000}

SAVED = {
    "plain": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "no last newline": lambda text: text[:-1].encode(),
    "empty lines at the end": lambda text: f"{text}\n\n".encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "gzip in blocks": lambda text: b"".join(
        gzip.compress(part.encode()) for part in (text[:9], text[9:], "")
    ),
}
TYPED = SAVED | {
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-le"),
    "cr": lambda text: text.replace("\n", "\r").encode(),
}
TABULATED = TYPED | {
    "commas": lambda text: text.replace("h1,h2", '"h1,h2"').replace("\t", ",").encode(),
    "semicolons": lambda text: text.replace("\t", ";").replace("12.5", "12,5").encode(),
    "header case": lambda text: (text[:9].upper() + text[9:]).encode(),
    "stray spaces": lambda text: text.replace("\t", " \t\xa0").encode(),
    "empty rows": lambda text: text.replace("\n", "\n\t\t\t\n\n").encode(),
    "title": lambda text: f"Our sample list, 2024\n\n{text}".encode(),
}


@pytest.fixture
def saved(tmp_path):
    def save(content, name="it's a file.txt"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return save


@pytest.mark.parametrize("form", TABULATED)
def test_sheets_and_gene_tables(saved, form):
    assert read_samples(saved(TABULATED[form](SHEET)), ["kir"]) == {
        "001": SampleEntry(
            sample="001",
            lanes=(Lane("a 1.fq", "b.fq"),),
            exclude=("h1", "h2"),
            loci=("kir",),
            ploidy=2,
            coverage=12.5,
        ),
        "NA": SampleEntry(sample="NA", lanes=(Lane("c.fq"),), loci=("kir",), ploidy=2),
    }
    genes = read_genes(saved(TABULATED[form](GENES)), LENGTHS)
    assert genes == {"h1": [Gene("A", 0, 100), Gene("B", 1200, 1500)]}


@pytest.mark.parametrize(
    "text",
    [
        "track name=x\nh1\t1200\t1500\tB\t0\t+\nh1 0 100 A\n",
        "##gff-version 3\nh1\t.\tgene\t1\t100\t.\t+\t.\tID=1;Name=A\n"
        "h1\t.\texon\t1\t9\t.\t+\t.\tID=e\n"
        "h1\t.\tpseudogene\t1201\t1500\t.\t-\t.\tgene=B\n",
        GENES.replace("1200", "1.200E+03").replace("100", "1e+02").replace("B", "B\0"),
        GENES.replace("1200", '"1,200"') + "absent\tC\t0\t5\n",
    ],
)
def test_genes_from_bed_gff3_or_a_wider_table(saved, text):
    assert read_genes(saved(text), LENGTHS) == {"h1": [Gene("A", 0, 100), Gene("B", 1200, 1500)]}


@pytest.mark.parametrize("form", TYPED)
def test_fasta(saved, form):
    expected = [Record("a", "ACGTRYacgt", "first"), Record("b#1#c:1-2", "NNAC")]
    assert read_sequences(saved(TYPED[form](FASTA))) == expected


@pytest.mark.parametrize("form", SAVED)
def test_fastq(saved, form):
    reads = read_fastq(saved(SAVED[form](FASTQ)))
    assert reads.names.as_bytes() == [b"r1", b"r2"]
    assert list(map(list, reads.bases.as_bytes())) == [[0, 1, 2, 3], [0, 1, 4, 4], [2, 2], []]
    assert reads.qualities[1].tolist() == [0, 0, 20, 40]


def test_mates_stay_together_across_batches(saved):
    records = [
        f"@r{i}/{m}\n{'A' * (40 + i % 90 * m)}\n+\n{'I' * (40 + i % 90 * m)}\n"
        for i in range(30_000)
        for m in (1, 2)
    ]
    interleaved = read_fastq(saved("".join(records)))
    split = read_fastq(saved("".join(records[0::2]), "1"), saved("".join(records[1::2]), "2"))
    assert len(interleaved) == 30_000 and interleaved.is_paired.all()
    assert np.array_equal(interleaved.bases.offsets, split.bases.offsets)


def sheet(path):
    return read_samples(path, ["kir"])


READERS = {
    SHEET: sheet,
    FASTA: read_sequences,
    FASTQ: read_fastq,
    GENES: lambda path: read_genes(path, LENGTHS),
    "h1\t0\t900\t4.5\nh1\t900\t2000\t6\n": lambda path: read_segments(path, LENGTHS),
    "h1\t.\tgene\t1\t100\t.\t+\t.\tName=A\n": lambda path: read_genes(path, LENGTHS),
    "haplotype,structure\nh1,cA~tA\n": lambda path: read_structures(path, LENGTHS),
}


@pytest.mark.parametrize(
    ("read", "content", "cause"),
    [
        (read_fastq, gzip.compress(FASTQ.encode(), mtime=0)[:-12], "gzip file is truncated"),
        (read_fastq, "", "empty"),
        (read_fastq, FASTQ[:-2], "record 3: broken or truncated"),
        (read_sequences, FASTA + ">a\nAC\n", "line 6: duplicate name 'a'"),
        (read_sequences, ">a\n>b\nAC\n", "'a' has an empty sequence"),
        (read_sequences, "ACGT\n", "not FASTA"),
        (sheet, b"PK\x03\x04...", "Excel workbook"),
        (sheet, "sample\tfq1\nJos\xe9\ta\n".encode("cp1252"), "line 2: this is not UTF-8"),
        (sheet, "name\tfq1\ns\ta\n", "needs the columns sample"),
        (sheet, "sample\tfq1\texlude\ns\ta\th\n", "Did you mean 'exclude'"),
        (sheet, "sample,simulate\ns,h1,h2\n", "line 2: 3 cells"),
        (sheet, "sample\tfq1\tsimulate\ns\ta\th\n", "exactly one"),
        (sheet, "sample\tfq1\ns\ta\ns\ta\n", "line 3: 's' has these reads twice"),
        (sheet, "sample\tfq1\tploidy\ns\ta\t1\ns\tb\t2\n", "disagree on ploidy"),
        (sheet, "sample\tfq1\tploidy\ns\ta\t3\n", "must be 1 or 2"),
        (sheet, "sample;fq1;coverage\ns;a;1.500\n", "can be read two ways"),
        (READERS[GENES], GENES.replace("1200", "1.2E+03"), "Write a whole number"),
        (READERS[GENES], "haplotype\tstart\tend\nh1\t1\t2\n", "needs the columns"),
        (sheet, "sample\tfq1\tloci\ns\ta\thla\n", "unknown locus 'hla'"),
        (READERS[GENES], GENES.replace("h1", "H1"), "line 2: unknown haplotype 'H1'"),
        (READERS[GENES], GENES.replace("1500", "2001"), "has 2,000 bases"),
    ],
)
def test_faults_are_named(saved, read, content, cause):
    with pytest.raises(InputError, match=f"it's a file.txt.*{cause}"):
        read(saved(content))


@pytest.mark.parametrize(
    ("second", "cause"),
    [("@a\nA\n+\nI\n@c\nA\n+\nI\n", "record 2"), ("@a\nA\n+\nI\n", "ends after 1")],
)
def test_mates_out_of_step(saved, second, cause):
    with pytest.raises(InputError, match=f"mates out of step.*{cause}"):
        read_fastq(saved("@a\nA\n+\nI\n@b\nA\n+\nI\n", "1"), saved(second, "2"))


@pytest.mark.parametrize("text", READERS, ids=range(len(READERS)))
def test_damage_gives_a_result_or_our_own_error(saved, text):
    random = np.random.default_rng(0)
    results = 0
    for _ in range(400):
        content = bytearray(text.encode())
        for at in random.integers(0, len(content), random.integers(1, 4)):
            junk = random.choice(list(b'\0\t\n\r "#,-.019;>@+\xff'), random.integers(3))
            content[at : at + random.integers(4)] = bytes(junk.tolist())
        with suppress(InputError):
            results += READERS[text](saved(bytes(content))) is not None
    assert 0 < results < 400


def test_text_stays_text_in_written_tables(tmp_path):
    cells = ["=1+1", "@x", "+cmd", "-", "-1.5e3", "'=a", 'tab\tand "quote"', "001"]
    write_table(tmp_path / "t.tsv", ["name"], ([cell] for cell in cells))
    assert (tmp_path / "t.tsv").read_text().split("\n")[1:6] == [
        "'=1+1",
        "'@x",
        "'+cmd",
        "-",
        "-1.5e3",
    ]
    assert [row["name"] for row in read_table(tmp_path / "t.tsv", ["name"])] == cells


def test_a_failed_write_keeps_the_old_file(tmp_path):
    (tmp_path / "out").write_text("old")
    with pytest.raises(InputError), writing(tmp_path / "out") as file:
        file.write("new")
        raise InputError
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
