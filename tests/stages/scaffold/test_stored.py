import numpy as np
import pytest

from genarch.errors import InputError
from genarch.stages.scaffold.stored import read_placements
from tests.stages.scaffold.steps import READS


def test_damaged_placements(assembled, tmp_path):
    (tmp_path / "cut.npz").write_bytes((assembled / "library1.npz").read_bytes()[:500])
    with pytest.raises(InputError, match="Delete it, and run again"):
        read_placements(tmp_path / "cut.npz")


def test_placements_that_name_no_kind_still_open(assembled, tmp_path):
    with np.load(assembled / "library1.npz") as arrays:
        np.savez(tmp_path / "old.npz", **{key: arrays[key] for key in arrays if key != "kind"})
    assert len(read_placements(tmp_path / "old.npz")[0]) == len(READS)
