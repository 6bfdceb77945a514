import pytest

from genarch.errors import InputError
from genarch.formats.depths import read_depths


def test_a_depth_table(tmp_path):
    path = tmp_path / "depths.csv"
    path.write_bytes(b"Contig;Depth\r\n001;12,5\r\nNA;3\r\n")
    assert read_depths(path, ["NA", "001"]).tolist() == [3, 12.5]
    with pytest.raises(InputError, match="no depth for the contig 'x'"):
        read_depths(path, ["x"])
