"""The run's one choice of mapper, which cluster jobs must not make again on their own nodes."""

import shutil
import sys
from functools import cache
from pathlib import Path
from typing import Any

from genarch.errors import InputError
from genarch.formats.text import writing

_CHOICE = Path(".snakemake/genarch/auto_mapper")


def run_mapper(mapper: str, workflow: Any) -> str:
    """Turns a `mapper` setting into `bowtie2` or `builtin`."""
    if not workflow.is_main_process:
        return _CHOICE.read_text() if mapper == "auto" else mapper
    methods = workflow.deployment_settings.deployment_method
    return _resolve(mapper, any(method.name == "CONDA" for method in methods))


@cache
def _resolve(mapper: str, deploys_conda: bool) -> str:
    choice = resolve_mapper(mapper, deploys_conda)
    if mapper == "auto":
        print(f"genarch: mapper 'auto' is {choice}", file=sys.stderr)
        with writing(_CHOICE) as file:
            file.write(choice)
    return choice


def resolve_mapper(mapper: str, deploys_conda: bool) -> str:
    """`bowtie2` or `builtin`. With conda deployment, Bowtie2 comes with its rules' environment."""
    has_bowtie2 = deploys_conda or all(map(shutil.which, ("bowtie2", "bowtie2-build")))
    if mapper == "auto":
        return "bowtie2" if has_bowtie2 else "builtin"
    if mapper == "bowtie2" and not has_bowtie2:
        raise InputError(
            "The config asks for the mapper bowtie2, which is not on PATH. "
            "Install it, run with `--sdm conda`, or set `mapper: builtin`."
        )
    return mapper
