import gzip
import random
import subprocess

import pysam
import pytest

from genarch.errors import InputError
from genarch.formats.variants import Field, Variant, read_calls, replacement, symbolic, write_vcf

HEADER = "##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\n"
RECORDS = {
    "1 100 a ACGTT A . . .": ("a", 100, 104, "DEL", False),
    "1 100 a;b a aCGTT,aC . . .": ("a;b", 100, 100, "INS", False),
    "1 100 . CGTTA GG . . .": ("", 99, 104, "DEL", False),
    "1 100 a N <DEL> . . END=400": ("a", 100, 400, "DEL", False),
    "1 100 a N <DEL:ME:ALU> . . SVLEN=-300": ("a", 100, 400, "DEL", False),
    "1 100 a N <INS> . . END=101;SVLEN=300": ("a", 100, 100, "INS", False),
    "1 100 a N <DUP:TANDEM> . . IMPRECISE;END=400": ("a", 100, 400, "DUP", False),
    "1 100 a N . . . SVTYPE=INV;END=400": ("a", 100, 400, "INV", False),
    "1 400 a N ]1:100]N . . SVTYPE=BND": ("a", 100, 400, "", False),
    "1 100 a N N[2:900[ . . SVTYPE=BND": ("a", 100, 900, "", True),
}
ROWS = {
    "1 100 400": ("", 100, 400, "", False),
    "1 100 400 a 0 + 100 400": ("a", 100, 400, "", False),
    "1 100 400 a 300 12": ("a", 100, 400, "", False),
    "1 90 110 a insertion": ("a", 100, 100, "INS", False),
    "1 90 110 1 380 420": ("", 100, 400, "", False),
    "1 380 420 1 90 110 a 0 - + DUP": ("a", 100, 400, "DUP", False),
    "1 90 110 2 380 420 a 0 + -": ("a", 100, 400, "", True),
}


def calls(tmp_path, content):
    (tmp_path / "calls").write_bytes(content)
    found = read_calls(tmp_path / "calls")
    return [(call.name, call.start, call.end, call.type, call.joins_sequences) for call in found]


def text_of(header, lines):
    return header + "".join(line.replace(" ", "\t") + "\n" for line in lines)


@pytest.mark.parametrize(("header", "expected"), [(HEADER, RECORDS), ("", ROWS)])
def test_reads_each_kind_of_call_however_it_was_saved(tmp_path, header, expected):
    text = text_of(header, expected)
    saved = [text.encode(), gzip.compress(text.encode()), text.rstrip().encode("utf-8-sig")]
    for content in [*saved, text.replace("\n", "\r\n").encode("utf-16")]:
        assert calls(tmp_path, content) == list(expected.values())


@pytest.mark.parametrize(
    ("record", "cause"),
    [
        ("1 100 a N <DEL>", "eight tab-separated"),
        ("1 x a N <DEL> . . END=5", "POS is 'x'"),
        ("1 100 a N <DEL> . . .", "no END or SVLEN"),
        ("1 100 a N <DEL> . . END=50", "END is before"),
    ],
)
def test_a_bad_record_is_named(tmp_path, record, cause):
    with pytest.raises(InputError, match=f"calls, line 3: .*{cause}"):
        calls(tmp_path, text_of(HEADER, [record]).encode())


def test_damaged_files_give_valid_calls_or_our_error(tmp_path):
    rng, outcomes = random.Random(0), set()
    for _ in range(1500):
        letters = list(rng.choice([text_of(HEADER, RECORDS), text_of("", ROWS)]))
        for _ in range(rng.randint(1, 3)):
            letters[rng.randrange(len(letters))] = rng.choice(["", *"\t\n,;=-<>[]:.9²é\0"])
        try:
            found = calls(tmp_path, "".join(letters).encode())
        except InputError:
            outcomes.add("refused")
        else:
            assert all(0 <= start <= end for _, start, end, _, _ in found)
            outcomes.add("read")
    assert outcomes == {"read", "refused"}


def test_writes_sorted_indexed_records_that_match_the_reference(tmp_path, tool):
    chrom, sequence, name = "HG1#1#c:5-9", "acgtRACGTTGCA", "a;b=c,100% d"
    (tmp_path / "ref.fa").write_text(f">{chrom}\n{sequence}\n")
    variants = [
        replacement(chrom, sequence, 7, 8, "T")._replace(info={"NAMES": [name, "e"], "N": 0}),
        replacement(chrom, sequence, 0, 2, ""),
        replacement(chrom, sequence, 5, 5, "GG")._replace(info={"NAMES": [], "N": None}),
        symbolic(chrom, sequence, 9, "INV")._replace(info={"END": 12}),
    ]
    fields = [Field(key, "1", "Integer", "") for key in ("END", "N")]
    path = tmp_path / "out.vcf.gz"
    write_vcf(path, variants, {chrom: 13}, [*fields, Field("NAMES", ".", "String", "")])
    records = list(pysam.VariantFile(path).fetch(chrom))
    expected = [(1, "ACG", "G"), (5, "N", "NGG"), (8, "G", "T"), (9, "T", "<INV>")]
    assert [(record.pos, *record.alleles) for record in records] == expected
    assert dict(records[2].info) == {"NAMES": ("a%3Bb%3Dc%2C100%25%20d", "e"), "N": 0}
    assert not records[1].info
    command = [tool("bcftools"), "norm", "-c", "e", "-f", tmp_path / "ref.fa", path]
    assert subprocess.run(command, capture_output=True).returncode == 0


def test_floats_are_written_with_six_significant_digits(tmp_path):
    variant = Variant("chr1", 1, "A", "C", {"GAIN": [1020.0, 1 / 3]})
    write_vcf(tmp_path / "a.vcf.gz", [variant], {"chr1": 10}, [])
    assert gzip.decompress((tmp_path / "a.vcf.gz").read_bytes()).endswith(b"GAIN=1020,0.333333\n")
