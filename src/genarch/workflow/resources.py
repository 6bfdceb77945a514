"""Memory and run time that follow a job's input, and double with each retry."""

import math
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

Resource = Callable[[Any, Any, int], int]


def growing(base: float, per_input_mb: float = 0, most: float = math.inf) -> Resource:
    """For `mem_mb` or `runtime` (minutes). `most` caps the first attempt."""

    def resource(wildcards: Any, input: Any, attempt: int) -> int:
        need = base + per_input_mb * _size_mb(input) if per_input_mb else base
        return math.ceil(min(need, most) * 2 ** (attempt - 1))

    return resource


def _size_mb(files: Iterable[str]) -> float:
    """Of the files that exist. A job whose resources fail for lack of one gets none in a group."""
    paths = (Path(file) for file in files)
    return sum(path.stat().st_size for path in paths if path.exists()) / (1 << 20)
