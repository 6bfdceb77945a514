from contextlib import suppress

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from genarch.errors import InputError
from genarch.formats.soapdenovo import read_soapdenovo

LIBRARIES = """\
# a comment
max_rd_len=100
[LIB]
avg_ins = 200
reverse_seq=0
pair_num_cutoff=3
q1=a_1.fq
q2=a_2.fq
f=/data/single reads.fa
[LIB]
avg_ins=2000
reverse_seq=1
asm_flags=2
rd_len_cutoff=50
rank=2
p=b.fa
"""


def read(folder, text):
    (folder / "soap.cfg").write_text(text)
    return read_soapdenovo(folder / "soap.cfg")


def test_libraries(tmp_path):
    (tmp_path / "b.fa").touch()
    short = {"insert_size": 200, "orientation": "fr", "use": "both", "max_read_length": 100}
    long = {"insert_size": 2000, "orientation": "rf", "use": "scaffolds", "max_read_length": 50}
    assert read(tmp_path, LIBRARIES.replace("\n", "\r\n")) == [
        {"fq1": "a_1.fq", "fq2": "a_2.fq"} | short,
        {"fq1": "/data/single reads.fa"} | short,
        {"fq1": str(tmp_path / "b.fa"), "rank": 2} | long,
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("max_rd_len=100", r"no \[LIB\] block"),
        ("[LIB]\nq1=a", "line 2: this file has no mate"),
        ("[LIB]\nq2=a", "line 2: 'q2' has no q1"),
        ("[LIB]\navg_ins=long", "line 2: 'avg_ins' is 'long'"),
        ("[LIB]\nasm_flags=7", "line 2: 'asm_flags' is out of range"),
        ("[LIB]\nb=reads.bam", "samtools fastq"),
    ],
)
def test_bad_files(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)


LINES = [*LIBRARIES.splitlines(), "=", "q1", "rank=-1", "rank=", "q=\0", "q=" + "x" * 5000]


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=200)
@given(st.lists(st.sampled_from(LINES)))
def test_any_file_gives_libraries_or_our_error(tmp_path, lines):
    with suppress(InputError):
        assert all(library["fq1"] for library in read(tmp_path, "\n".join(["[LIB]", *lines])))
