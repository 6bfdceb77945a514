import os

import pytest

from genarch.errors import InputError
from genarch.formats.alignment_index import can_seek, has_own_index
from genarch.formats.alignments import open_alignments
from tests.aligned import sam_rows, write_indexed
from tests.genotyping import reads_of

PLACED = sam_rows(reads_of("H01", coverage=4))
UNPLACED = [["u", 4, "*", 0, 0, "*", "*", 0, 0, "ACGT", "IIII"]]
VERSIONS = [PLACED, PLACED[:300] + UNPLACED, PLACED[:-2] + UNPLACED, UNPLACED, []]


@pytest.mark.parametrize(
    ("name", "suffix", "options", "index_options"),
    [
        ("a.bam", ".bai", [], []),
        ("a.bam", ".bai", ["-l", "0"], []),
        ("a.bam", ".csi", [], ["-c"]),
        ("a.cram", ".crai", ["-O", "cram,no_ref,seqs_per_slice=100,slices_per_container=2"], []),
    ],
)
def test_an_index_fits_only_its_own_file(tmp_path, name, suffix, options, index_options):
    path, index = tmp_path / name, tmp_path / f"{name}{suffix}"
    made = []
    for rows in VERSIONS:
        write_indexed(path, rows, options=options, index_options=index_options)
        made.append((path.read_bytes(), index.read_bytes()))
    for own, (content, _) in enumerate(made[:3]):
        path.write_bytes(content)
        for other, (_, index_content) in enumerate(made):
            index.write_bytes(index_content)
            os.utime(index, (0, 0) if own == other else None)  # the dates say the opposite
            assert has_own_index(path) == (own == other), (own, other)
    with pytest.raises(InputError, match=f"its index, .*{suffix}"), open_alignments(path) as file:
        can_seek(file, path)
    for content, index_content in made[3:]:
        path.write_bytes(content)
        index.write_bytes(index_content)
        assert has_own_index(path)
