"""The decorator for hot loops: compiled by Numba, cached on disk, run without the GIL."""

import fcntl
import os
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache

from genarch.fingerprint import fingerprint

Function = TypeVar("Function", bound=Callable[..., object])


def kernel(function: Function) -> Function:
    dispatcher = numba.njit(nogil=True)(function)
    with suppress(RuntimeError):  # no folder is writable, so each process compiles for itself
        dispatcher._cache = _SharedCache(function)
    return cast(Function, dispatcher)


def inlined(function: Function) -> Function:
    """For a kernel's small helper that takes arrays, where a call would cost more than the work."""
    return cast(Function, numba.njit(inline="always")(function))


class _SharedCache(FunctionCache):
    """Numba's cache, made safe for upgrades and for many jobs that start at once.

    Numba looks only at a kernel's own file, though it compiles in the kernels and constants that
    the file imports. And on a miss, one process here compiles while the others wait for its result.
    """

    def __init__(self, function: Callable[..., object]) -> None:
        super().__init__(function)
        self._code = fingerprint(Path(function.__code__.co_filename))
        self._lock_file = Path(self.cache_path) / f"{self._impl.filename_base}.lock"
        self._lock: int | None = None

    def _index_key(self, signature: Any, codegen: Any) -> Any:
        return (*super()._index_key(signature, codegen), self._code)

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            compiled = super().load_overload(signature, context)
        except (ImportError, AttributeError):  # it names an argument's class, which has since moved
            self.flush()
            compiled = None
        if compiled is None:
            self._acquire()
            if compiled := super().load_overload(signature, context):
                self._release()
        return compiled

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(OSError):  # a full disk costs only the cache
            super().save_overload(signature, compiled)
        self._release()

    def _acquire(self) -> None:
        """A killed process loses its lock. Where a file system has no locks, all compile."""
        with suppress(OSError):
            if self._lock is None:
                self._lock = os.open(self._lock_file, os.O_CREAT | os.O_WRONLY, 0o666)
            fcntl.lockf(self._lock, fcntl.LOCK_EX)

    def _release(self) -> None:
        if self._lock is not None:
            os.close(self._lock)
            self._lock = None
