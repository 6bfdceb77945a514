"""Picks the subcommand, and imports only that one."""

import argparse
import importlib
import os
import sys

from genarch import __version__
from genarch.workflow.job import reporting_errors

_COMMANDS = {
    "init": "write the example's config and inputs into a folder",
    "run": "run the workflow in the current folder; takes snakemake's arguments",
    "score": "score a template against a BAM of reads (SAGE)",
    "age": "align two FASTA files with gap excision (AGE)",
}


def main(arguments: list[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    parser = argparse.ArgumentParser(
        prog="genarch", description="Genotype, assemble and compare repetitive genome regions."
    )
    parser.add_argument("--version", action="version", version=f"genarch {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, summary in _COMMANDS.items():
        commands.add_parser(name, help=summary)
    command = parser.parse_args(arguments[:1]).command
    with reporting_errors():
        try:
            return importlib.import_module(f"genarch.cli.{command}").main(arguments[1:])
        except BrokenPipeError:  # piped into `head`, which has had enough
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 1
