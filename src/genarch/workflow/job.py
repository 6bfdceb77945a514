"""What surrounds a job: its resources, code digest and log, and errors without tracebacks."""

import logging
import math
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from genarch.errors import InputError
from genarch.fingerprint import PACKAGE, fingerprint
from genarch.workflow.bundle import BUNDLE

Resource = Callable[[Any, Any, int], int]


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


def growing(base: float, per_input_mb: float = 0, most: float = math.inf) -> Resource:
    """For `mem_mb` or `runtime` (minutes). `most` caps the first attempt; each retry doubles it."""

    def resource(wildcards: Any, input: Any, attempt: int) -> int:
        # Only the files that exist. A job whose resources fail gets none in a group.
        files = filter(Path.exists, map(Path, input if per_input_mb else []))
        need = base + per_input_mb * (sum(file.stat().st_size for file in files) / (1 << 20))
        return math.ceil(min(need, most) * 2 ** (attempt - 1))

    return resource
