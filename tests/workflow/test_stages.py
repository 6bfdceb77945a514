"""A new stage is one folder, one rule file and its script, with no edit to any other file."""

import os
import shutil
import subprocess
import sys

from tests.workflow.analysis import CHECKOUT

FILES = {
    "src/genarch/stages/greet/__init__.py": "",
    "src/genarch/stages/greet/settings.py": '''
from dataclasses import dataclass
from genarch.config.settings import Count, StageConfig

POSITION = 99

@dataclass(frozen=True, kw_only=True)
class Config(StageConfig):
    section = "greetings"
    greetings: Count | None = None
    """How many times to greet."""
''',
    "src/genarch/stages/greet/checks.py": """
from genarch.errors import InputError

def check(config):
    if config.greetings > 9:
        raise InputError("Too many greetings.")
""",
    "src/genarch/stages/greet/section.py": """
from genarch.report.page import Section

def section(results, config):
    return Section("greet", "Greetings", [(results / "greet.txt").read_text()], "")
""",
    "workflow/rules/greet.smk": """
rule greet:
    output: "results/greet.txt"
    params: settings=plain(configs["greet"]), code=code_of("greet")
    script: "../../scripts/greet.py"

reported += rules.greet.output
""",
    "scripts/greet.py": """
open(snakemake.output[0], "w").write("ho" * snakemake.params.settings["greetings"])
""",
}


def test_a_new_stage_is_configured_checked_run_and_reported(tmp_path):
    for folder in ("src", "workflow", "scripts", "envs"):
        ignored = shutil.ignore_patterns("__pycache__")
        shutil.copytree(CHECKOUT / folder, tmp_path / folder, symlinks=True, ignore=ignored)
    for path, text in FILES.items():
        (tmp_path / path).parent.mkdir(exist_ok=True)
        (tmp_path / path).write_text(text)

    def run(config):
        (tmp_path / "config.yaml").write_text(config)
        command = [sys.executable, "-m", "genarch", "run", "-c1", "--configfile", "config.yaml"]
        environment = os.environ | {"PYTHONPATH": str(tmp_path / "src")}
        return subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True
        )

    assert "minimum of 1. How many times to greet." in run("greetings: 0").stderr
    assert "genarch: error: Too many greetings." in run("greetings: 10").stderr
    finished = run("greetings: 3")
    assert finished.returncode == 0, finished.stderr
    assert "<p>hohoho</p>" in (tmp_path / "results" / "report.html").read_text()
