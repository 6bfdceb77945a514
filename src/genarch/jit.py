"""The decorator for hot loops: compiled by Numba, cached on disk, run without the GIL."""

from collections.abc import Callable
from typing import TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., object])


def kernel(function: Function) -> Function:
    return cast(Function, numba.njit(cache=True, nogil=True)(function))


def inlined(function: Function) -> Function:
    """For a kernel's small helper that takes arrays, where a call would cost more than the work."""
    return cast(Function, numba.njit(inline="always")(function))
