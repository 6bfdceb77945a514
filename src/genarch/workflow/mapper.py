"""The run's one choice of mapper, which cluster jobs must not make again on their own nodes."""

import sys
from functools import cache
from pathlib import Path
from typing import Any

from genarch.formats.text import writing
from genarch.mapping.choice import resolve_mapper
from genarch.workflow.job import reporting_errors

_CHOICE = Path(".snakemake/genarch/auto_mapper")


def run_mapper(mapper: str, workflow: Any) -> str:
    """Turns a `mapper` setting into `bowtie2` or `builtin`."""
    if not workflow.is_main_process:
        return _CHOICE.read_text() if mapper == "auto" else mapper
    methods = workflow.deployment_settings.deployment_method
    with reporting_errors():
        return _resolve(mapper, any(method.name == "CONDA" for method in methods))


@cache
def _resolve(mapper: str, deploys_conda: bool) -> str:
    choice = resolve_mapper(mapper, deploys_conda)
    if mapper == "auto":
        print(f"genarch: mapper 'auto' is {choice}", file=sys.stderr)
        with writing(_CHOICE) as file:
            file.write(choice)
    return choice
