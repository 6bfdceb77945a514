import pysam
import pytest

from genarch.errors import InputError
from genarch.formats.alignments import open_alignments, records
from genarch.formats.reads import read_fastq
from tests.aligned import sam_rows, write_indexed, write_sam
from tests.genotyping import reads_of

ROWS = [[*row, "NM:i:0", "AS:i:150"] for row in sam_rows(reads_of("H01", coverage=0.2))]


def count(path):
    with open_alignments(path) as file:
        return sum(1 for _ in records(file))


def cut(path, size):
    path.write_bytes(path.read_bytes()[:-size])
    return path


@pytest.mark.parametrize(
    ("form", "end"),
    [
        ("bam", 28),
        ("cram,no_ref,version=2.1", 30),
        ("cram,no_ref", 38),
        ("cram,no_ref,version=3.0", 38),
    ],
)
def test_a_file_without_its_end_is_refused(tmp_path, form, end):
    path = write_indexed(tmp_path / "reads.data", ROWS, options=["-O", form])
    assert count(path) == len(ROWS)
    with pytest.raises(InputError, match=r"reads\.data.*cut short"):
        count(cut(path, end))


def test_sam_may_lack_its_last_newline_but_no_more(tmp_path):
    path = write_sam(tmp_path / "reads.sam", ROWS)
    assert count(cut(path, 1)) == len(ROWS)
    for size in (len("\tAS:i:150"), 20):
        with pytest.raises(InputError, match="cut short"):
            count(cut(path, size))


def test_bgzipped_fastq_may_lack_its_end_unless_the_last_block_is_full(tmp_path):
    record = b"@name12\n" + b"A" * 122 + b"\n+\n" + b"I" * 122 + b"\n"  # 255 fill a block
    path = tmp_path / "reads.fq.gz"
    with pysam.BGZFile(str(path), "wb") as file:
        file.write(record * 600)
    assert len(read_fastq(cut(path, 28))) == 300
    content = path.read_bytes()
    path.write_bytes(content[: content.rindex(content[:16])])
    with pytest.raises(InputError, match="cut short"):
        read_fastq(path)
