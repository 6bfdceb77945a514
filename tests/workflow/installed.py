"""genarch installed from a wheel into a read-only folder, and analyses that run it there."""

import os
import shutil
import subprocess
import sys
import sysconfig
from dataclasses import dataclass
from pathlib import Path

from tests.workflow.analysis import CHECKOUT, Analysis

_INHERITED = {k: v for k, v in os.environ.items() if not k.startswith(("NUMBA_", "PYTHONPATH"))}
# Root writes to a read-only folder unless it gives up that power.
_BOUND_BY_PERMISSIONS = ["setpriv", "--bounding-set=-dac_override"] if os.getuid() == 0 else []


def install(source, venv):
    """Into a new environment that borrows this one's dependencies, though not its genarch."""
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", venv], check=True)
    [packages] = venv.glob("lib/python*/site-packages")
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    options = ["--quiet", "--no-deps", "--no-index", "--no-build-isolation", "--ignore-installed"]
    command = [venv / "bin" / "python", "-m", "pip", "install", *options, source]
    subprocess.run(command, check=True, env=_INHERITED)
    return packages / "genarch"


def install_wheel(home):
    """By way of the source archive, so that it too must be complete."""
    build = [sys.executable, "-m", "build", "--no-isolation", "--outdir", home / "dist", CHECKOUT]
    subprocess.run(build, check=True, capture_output=True)
    package = install(*(home / "dist").glob("*.whl"), home / "venv")
    subprocess.run(["chmod", "-R", "a-w", package], check=True)


@dataclass
class InstalledAnalysis(Analysis):
    """`genarch run` in `folder`. `home` holds the installation and the user's cache."""

    home: Path
    prefix: tuple = tuple(_BOUND_BY_PERMISSIONS)
    variables: tuple = ()

    @property
    def package(self):
        return next(self.home.glob("venv/lib/python*/site-packages/genarch"))

    @property
    def config(self):
        return self.folder / "config" / "config.yaml"

    def start(self, program, *arguments):
        return subprocess.Popen(
            [*self.prefix, self.home / "venv" / "bin" / program, *arguments],
            cwd=self.folder,
            env=_INHERITED | {"XDG_CACHE_HOME": str(self.home / "cache")} | dict(self.variables),
            text=True,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            start_new_session=True,
        )

    def attempt(self, *arguments):
        process = self.start("genarch", "run", *arguments, "--cores", "8")
        output, _ = process.communicate()
        return subprocess.CompletedProcess(process.args, process.returncode, output)

    def initialised(self):
        """With the example, set to the mapper that every machine has."""
        self.folder.mkdir(parents=True, exist_ok=True)
        process = self.start("genarch", "init", ".")
        output, _ = process.communicate()
        assert process.returncode == 0, output
        return self.edited("mapper: auto", "mapper: builtin")

    def edited(self, old, new):
        text = self.config.read_text()
        assert old in text
        self.config.write_text(text.replace(old, new))
        return self

    def copied(self, folder):
        shutil.copytree(self.folder, folder, dirs_exist_ok=True)
        return InstalledAnalysis(folder, self.home)

    def differences(self, other):
        """The result files that are in only one of two analyses, or differ by a byte."""
        ours, theirs = self._results(), other._results()
        return sorted(name for name in ours | theirs if ours.get(name) != theirs.get(name))

    def _results(self):
        files = (path for path in (self.folder / "results").rglob("*") if path.is_file())
        return {str(path.relative_to(self.folder)): path.read_bytes() for path in files}
