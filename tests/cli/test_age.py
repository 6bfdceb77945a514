import random
import re

import pytest

from genarch.cli.age import main
from genarch.errors import InputError
from genarch.formats.tables import read_table
from genarch.sequence.dna import reverse_complement
from tests.age.plain import random_dna

GENOME = random_dna(random.Random(4), 300)
DELETED = GENOME[20:100] + GENOME[200:280]


@pytest.fixture
def age(tmp_path, capsys):
    def run(first, second, *flags):
        for name, sequences in (("a", first), ("b", second)):
            records = (f">{name}{n}\n{letters}\n" for n, letters in enumerate(sequences))
            (tmp_path / name).write_text("".join(records))
        assert main([str(tmp_path / "a"), *flags, str(tmp_path / "b")]) == 0
        return capsys.readouterr().out

    return run


@pytest.mark.realdata
def test_prints_what_the_original_prints(data, capsys):
    cases = read_table(data / "age" / "cases.tsv", ["case", "flags"])
    assert len(cases) == 10
    for case in cases:
        stem = data / "age" / case["case"]
        main([*case["flags"].split(), f"{stem}_first.fa", f"{stem}_second.fa"])
        expected = stem.with_name(f"{stem.name}_expected.txt").read_text()
        if case["case"] == "test1":  # the original took its one U for a mismatch: 177 + 2 + 1
            expected = expected.replace(" 177\n", " 180\n").replace("|.||\n", "||||\n")
            expected = expected.replace("192 (", "193 (").replace("93 ( 92%)", "94 ( 93%)")
        assert capsys.readouterr().out == expected


def test_aligns_all_against_all_with_the_default_scores(age):
    report = age([GENOME, GENOME[:150]], [DELETED, "NNNN"])
    assert re.findall("'(..)'", report) == ["a0", "b0", "a0", "b1", "a1", "b0", "a1", "b1"]
    assert report.count("MATCH = 1, MISMATCH = -3, GAP OPEN = -7, GAP EXTEND = -1, INDEL") == 4
    assert report.count("No alignment made.") == 2


def test_positions_are_the_users_whatever_the_range_or_strand(age):
    def first_region(report):
        return re.search(r"EXCISED REGION\(S\):\n.* (\d+) nucs \[(\d+),(\d+)\]", report).groups()

    plain = first_region(age([GENOME], [DELETED]))
    assert plain[0] == "100"
    assert first_region(age([GENOME], [DELETED], "-coor1=15-290", "-coor2=-150")) == plain
    both = age([GENOME], [reverse_complement(DELETED)], "-both", "-coor2=11-")
    assert first_region(both) == plain
    assert "Second seq [160, 11]" in both
    _, high, low = first_region(age([GENOME], [DELETED], "-revcom1", "-revcom2"))
    assert int(high) - int(low) == 99
    assert GENOME[: int(low) - 1] + GENOME[int(high) :] == GENOME[:100] + GENOME[200:]


def test_allpos_gives_the_boundaries_of_an_empty_region(age):
    assert "0 nucs [4,3]" in age(["GTAACCCACT"], ["GTAACT"], "-allpos")


def test_splices_a_cdna_of_three_exons(age):
    cdna = GENOME[10:50] + GENOME[120:160] + GENOME[240:290]
    report = age([GENOME], [cdna], "-splice", "-excisions=2")
    assert "Score:         130" in report
    assert re.findall(r"first  seq => +(\d+) nucs", report)[:2] == ["70", "80"]


def test_aligns_protein(age):
    report = age(["MKWVTFISLLGGGGGGGGFSSAYSRGV"], ["MKWVTFISLLFSSAYSRGV"], "-matrix=BLOSUM62")
    assert "8 aas [11,18]" in report


@pytest.mark.parametrize(
    ("flags", "cause"),
    [(["-coor1=400-"], "'a0' has 300 letters"), (["-matrix=PAM250", "-both"], "no other strand")],
)
def test_bad_requests_name_their_cause(age, flags, cause):
    with pytest.raises(InputError, match=cause):
        age([GENOME], [DELETED], *flags)
