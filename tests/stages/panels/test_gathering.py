import pytest

from genarch.errors import InputError
from genarch.stages.panels.gathering import read_panel


@pytest.mark.parametrize(
    ("sequence", "cause"),
    [
        ("MAVMAPRTLLLLLSGALALTQTWAG*", "is protein"),
        ("MARNDHKMSWYVRRKAHSDG", "is protein"),
        ("NNNNNNNN", "has no known base"),
        ("ACGTACGTACGZ", "has the letter Z"),
        ("ACGT..ACGT", "has '.' at position 5"),
    ],
)
def test_a_record_that_is_not_dna_is_refused(tmp_path, sequence, cause):
    (tmp_path / "p.fa").write_text(f">good\nACGT\n>bad\n{sequence}\n")
    with pytest.raises(InputError, match=f"'bad' {cause}"):
        read_panel(tmp_path / "p.fa")


def test_an_alignment_is_read_as_its_sequences(tmp_path):
    (tmp_path / "p.fa").write_text(">a\n--AC-GT\n>b\nttacRgt\n")
    assert [record.sequence for record in read_panel(tmp_path / "p.fa")] == ["ACGT", "TTACRGT"]
