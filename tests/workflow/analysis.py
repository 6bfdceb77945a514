"""An analysis folder in which tests run the real Snakefile."""

import csv
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import yaml

CHECKOUT = Path(__file__).parents[2]
EXAMPLE = CHECKOUT / "resources" / "example"


@dataclass
class Analysis:
    folder: Path

    def configure(self, config):
        (self.folder / "config.yaml").write_text(yaml.safe_dump(config))
        return self

    def attempt(self, *arguments):
        """Runs Snakemake, whether or not it succeeds. `stdout` holds both streams."""
        command = [sys.executable, "-m", "snakemake", *arguments, "--cores", "2"]
        command += ["--directory", self.folder, "--configfile", self.folder / "config.yaml"]
        return subprocess.run(
            command, cwd=CHECKOUT, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
        )

    def run(self, *arguments):
        finished = self.attempt(*arguments)
        assert finished.returncode == 0, finished.stdout
        return finished.stdout

    def refusal(self, *arguments):
        """The output of a run that must fail without a traceback."""
        finished = self.attempt(*arguments)
        assert finished.returncode != 0, finished.stdout
        assert "Traceback" not in finished.stdout, finished.stdout
        return finished.stdout

    def pending(self, *arguments):
        """{rule: jobs} that a run would start, less the rules that only name targets."""
        plan = self.run(*arguments, "--dry-run")
        rules = re.findall(
            r"^ *(?:local)?(?:rule|checkpoint) (\w+):\n(?:.+\n)*? +output:", plan, re.M
        )
        return {rule: rules.count(rule) for rule in rules}

    def table(self, path):
        with (self.folder / "results" / path).open() as file:
            return list(csv.DictReader(file, delimiter="\t"))
