import subprocess
import sys

from tests.workflow.analysis import EXAMPLE


def test_the_shipped_inputs_are_what_the_generators_make(tmp_path):
    subprocess.run([sys.executable, "-m", "genarch.workflow.example", tmp_path], check=True)

    def files(folder):
        return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}

    assert files(tmp_path) == files(EXAMPLE)
