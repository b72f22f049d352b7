"""Compiling numeric kernels."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import njit

Function = TypeVar("Function", bound=Callable[..., Any])

# Reordering lets sums vectorise; infinities and NaN keep their meaning.
_REORDERING = {"reassoc", "contract", "arcp", "nsz"}


def kernel(function: Function) -> Function:
    """Compile with numba, free of the GIL, and cached on disk where there is a place for it."""
    try:
        return cast(Function, njit(nogil=True, cache=True, fastmath=_REORDERING)(function))
    except RuntimeError:  # a read-only install and a read-only home
        return cast(Function, njit(nogil=True, fastmath=_REORDERING)(function))
