"""`genarch run`: Snakemake, pointed at the installed workflow."""

import argparse
import os
import sys
from pathlib import Path

from genarch.config.files import read_config
from genarch.errors import InputError
from genarch.workflow.bundle import SNAKEFILE


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="genarch run", add_help=False, allow_abbrev=False)
    parser.add_argument("--configfile", "--configfiles", nargs="+", type=Path, default=[])
    for file in parser.parse_known_args(arguments)[0].configfile:
        # Snakemake reads these before the workflow does, and names no line when it fails.
        read_config(file)
        content = file.read_bytes()
        if b"\0" in content or content.decode(errors="ignore").encode() != content:
            raise InputError(
                f"{file}: `--configfile` takes only plain UTF-8. Save the file as that."
            )
    command = [sys.executable, "-m", "snakemake", f"--snakefile={SNAKEFILE}", *arguments]
    os.execv(sys.executable, command)
