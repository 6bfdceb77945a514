"""`genarch run`: Snakemake, pointed at the installed workflow."""

import os
import sys

from genarch.workflow.bundle import BUNDLE


def main(arguments: list[str]) -> int:
    snakefile = str(BUNDLE / "workflow" / "Snakefile")
    command = [sys.executable, "-m", "snakemake", f"--snakefile={snakefile}", *arguments]
    os.execv(sys.executable, command)
