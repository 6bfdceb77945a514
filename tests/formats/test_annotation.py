import gzip
from contextlib import suppress

import numpy as np
import pytest

from genarch.errors import InputError
from genarch.formats.annotation import read_coding_intervals

GFF = """##gff-version 3
c1\t.\tCDS\t11\t40\t.\t+\t0\tID=p1;Parent=t1,t2
c1\t.\tgene\t1\t99\t.\t+\t.\tID=g1;Name=ABC1
c1\t.\tmRNA\t1\t99\t.\t+\t.\tID=t1;Parent=g1
c1\t.\tmRNA\t1\t99\t.\t+\t.\tID=t2;Parent=g1
c1\t.\tCDS\t61\t90\t.\t+\t0\tID=p2;Parent=t2
c2\t.\tCDS\t1\t30\t.\t-\t0\tID=lone
"""
GENBANK = """LOCUS       c1                        30 bp    DNA     linear   UNK 01-JAN-1980
FEATURES             Location/Qualifiers
     gene            1..30
     CDS             complement(join(4..9,16..21))
                     /locus_tag="b1"
                     /gene="thrL"
     CDS             22..30
ORIGIN
        1 acgtacgtac gtacgtacgt acgtacgtac
//
"""


def read(tmp_path, content):
    (tmp_path / "genes").write_bytes(content)
    return sorted(row[1:] for row in read_coding_intervals(tmp_path / "genes"))


def test_gff_isoforms_share_their_gene(tmp_path):
    expected = [("c1", 10, 40, "g1", "ABC1"), ("c1", 60, 90, "g1", "ABC1")]
    assert read(tmp_path, GFF.encode()) == [*expected, ("c2", 0, 30, "lone", "lone")]


def test_genbank_joins_give_one_interval_a_part(tmp_path):
    expected = [("c1", 3, 9, "b1", "thrL"), ("c1", 15, 21, "b1", "thrL")]
    assert read(tmp_path, GENBANK.encode()) == [*expected, ("c1", 21, 30, "c1:21", "c1:21")]


@pytest.mark.parametrize("text", [GFF, GENBANK])
def test_a_file_as_windows_saves_it(tmp_path, text):
    saved = gzip.compress(text.replace("\n", "\r\n").encode("utf-8-sig"))
    assert read(tmp_path, saved) == read(tmp_path, text.encode())


def test_gtf_is_named_as_the_cause(tmp_path):
    with pytest.raises(InputError, match=r"line 1.*GTF"):
        read(tmp_path, b'c1\t.\tCDS\t1\t30\t.\t+\t0\tgene_id "g1";\n')


def test_a_cycle_of_parents_ends(tmp_path):
    assert len(read(tmp_path, GFF.replace("ID=g1", "ID=g1;Parent=t1").encode())) == 3


@pytest.mark.parametrize("text", [GFF, GENBANK])
def test_damaged_files_give_intervals_or_our_error(tmp_path, text):
    random = np.random.default_rng(1)
    for _ in range(400):
        damaged = bytearray(text.encode())
        for at in random.integers(0, len(damaged), 3):
            damaged[at : at + random.integers(3)] = bytes(
                [random.choice(list(b"\n\t (),.0=;-x\xff"))]
            )
        with suppress(InputError):
            assert all(0 <= start <= end for _, start, end, *_ in read(tmp_path, damaged))
