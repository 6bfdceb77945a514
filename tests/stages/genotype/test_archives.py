from dataclasses import replace

import numpy as np
import pytest

from genarch.errors import InputError
from genarch.stages.genotype import archives
from tests.genotyping import panel


def test_a_panel_comes_back_whole_and_in_the_same_bytes(tmp_path):
    archives.write_panel(tmp_path / "a.npz", panel())
    stored = archives.read_panel(tmp_path / "a.npz")
    archives.write_panel(tmp_path / "b.npz", stored)
    assert stored.names == panel().names and np.array_equal(stored.shared, panel().shared)
    assert (tmp_path / "a.npz").read_bytes() == (tmp_path / "b.npz").read_bytes()


def test_a_panel_of_format_1_opens_without_gaps(tmp_path):
    archives.write_panel(tmp_path / "a.npz", panel())
    arrays = archives.PANEL.read(tmp_path / "a.npz")
    del arrays["gaps"]
    replace(archives.PANEL, version=1).write(tmp_path / "a.npz", arrays)
    assert np.array_equal(archives.read_panel(tmp_path / "a.npz").as_given(1), panel().as_given(1))


def test_other_damaged_and_newer_files_are_refused(tmp_path, monkeypatch):
    path = tmp_path / "a.npz"
    with monkeypatch.context() as patch:
        patch.setattr(archives, "PANEL", replace(archives.PANEL, version=3))
        archives.write_panel(path, panel())
    with pytest.raises(InputError, match="newer genarch"):
        archives.read_panel(path)
    with pytest.raises(InputError, match="not a whole genarch placements file"):
        archives.read_placements(path)
    path.write_bytes(path.read_bytes()[:5000])
    with pytest.raises(InputError, match="not a whole genarch panel file"):
        archives.read_panel(path)
