"""What happens around a job and before the first one: logs, and errors without tracebacks."""

import importlib
import logging
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from genarch.errors import InputError


@contextmanager
def reporting_errors() -> Iterator[None]:
    """The one error handler: bad input ends the process with its message."""
    try:
        yield
    except InputError as error:
        sys.exit(f"genarch: error: {error}")


@contextmanager
def job(snakemake: Any) -> Iterator[None]:
    """Sends the job's log messages, and any failure, to the rule's log file."""
    handler = logging.FileHandler(snakemake.log[0], mode="w", encoding="utf-8")
    logging.basicConfig(handlers=[handler], format="%(asctime)s %(message)s")
    logging.captureWarnings(True)
    log = logging.getLogger("genarch")
    log.setLevel(logging.INFO)
    with reporting_errors():
        try:
            yield
        except Exception as error:
            log.error("error: %s", error, exc_info=not isinstance(error, InputError))
            raise


def check_entries(stage: str, entries: Mapping[str, Any]) -> None:
    """Calls the stage's `check(name, entry)`, importing the stage only if it is to run."""
    with reporting_errors():
        for name, entry in entries.items():
            importlib.import_module(f"genarch.stages.{stage}").check(name, entry)
