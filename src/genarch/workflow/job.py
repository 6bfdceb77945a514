"""What happens around a job and before the first one: logs, and errors without tracebacks."""

import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from genarch.errors import InputError
from genarch.fingerprint import PACKAGE, fingerprint
from genarch.workflow.bundle import BUNDLE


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


def code_of(script: str, *modules: Path) -> str:
    """A rule's `code` param, so that an upgrade reruns just the jobs that it can change.

    Snakemake's own `code` trigger misses the modules that a script imports, and fires on a script's
    date, which every install renews. The profiles turn it off.
    """
    ours = PACKAGE / "workflow" / "job.py"
    return fingerprint(BUNDLE / "scripts" / f"{script}.py", *modules, ignoring=ours)
