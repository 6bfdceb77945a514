"""The analysis folder that commit e5225d3 wrote. `remake.py` packs it."""

import subprocess
import sys
import tarfile
from pathlib import Path

from tests.workflow.analysis import Analysis

HERE = Path(__file__).parent
ARCHIVE = HERE / "e5225d3.tar.xz"


class Folder(Analysis):
    """Runs as a user would: `genarch run`, from within."""

    def unpacked(self):
        with tarfile.open(ARCHIVE) as archive:
            archive.extractall(self.folder, filter="data")
        return self

    def python(self, module, *arguments):
        """Runs `python -m module`. `stdout` holds both streams."""
        command = [sys.executable, "-m", module, *arguments]
        return subprocess.run(
            command, cwd=self.folder, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
        )

    def attempt(self, *arguments):
        return self.python("genarch", "run", *arguments, "--cores", "2")

    def result(self, path):
        return self.folder / "results" / path


def leaves(value, path=""):
    """The (path, value) of each scalar in a YAML document, such as `(".mers.k", 3)`."""
    if not isinstance(value, dict | list):
        return {(path, value)}
    items = value.items() if isinstance(value, dict) else enumerate(value)
    return {leaf for key, item in items for leaf in leaves(item, f"{path}.{key}")}
