import pytest

from genarch.formats.reads import read_fastq


def fastq(path, names):
    path.write_text("".join(f"@{name} x\nACGT\n+\nIIII\n" for name in names))
    return path


@pytest.mark.parametrize("suffix", ["/", ".", "_", "-R", ":"])
@pytest.mark.parametrize("count", [2, 60_000])
def test_suffixes_mark_mates_in_one_file_or_two(tmp_path, suffix, count):
    stems = [f"SRR1.{spot}" for spot in range(1, count + 1)]
    names = [f"{stem}{suffix}{mate}" for stem in stems for mate in (1, 2)]
    one = read_fastq(fastq(tmp_path / "both", [f"orphan{suffix}2", *names]))
    two = read_fastq(fastq(tmp_path / "1", names[0::2]), fastq(tmp_path / "2", names[1::2]))
    assert one.is_paired.tolist() == [False] + [True] * count
    assert one.names.as_bytes()[1:] == two.names.as_bytes() == [stem.encode() for stem in stems]


@pytest.mark.parametrize(
    "names",
    [["SRR1.1", "SRR1.2"], ["a_1", "a_2", "a_3", "b_1", "b_2"], ["r11", "r12", "r21", "r22"]],
)
def test_serial_numbers_mark_no_mates(tmp_path, names):
    reads = read_fastq(fastq(tmp_path / "reads", names))
    assert reads.names.as_bytes() == [name.encode() for name in names]
