"""Holds genarch to what commit e5225d3 offered. These tests pass on that commit too.

They use only released interfaces, and allow for new keys, columns, files, rules and warnings.
A failure here is a user's broken script: mend the code, and leave the test.
"""

import pytest

from tests.released.folder import Folder


@pytest.fixture(scope="session")
def old(tmp_path_factory):
    """The folder as that commit left it, to compare with."""
    return Folder(tmp_path_factory.mktemp("old")).unpacked()


@pytest.fixture
def analysis(tmp_path):
    """Another copy, to run today's code in."""
    return Folder(tmp_path).unpacked()
