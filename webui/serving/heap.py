"""Keep glibc's heap from growing to the most that a process ever held. Elsewhere, do nothing."""

import ctypes
import sys
from contextlib import suppress

_M_ARENA_MAX = -8  # from malloc.h


def share_heaps() -> None:
    """Each thread would get a heap of its own."""
    _call("mallopt", _M_ARENA_MAX, 2)


def return_free_memory() -> None:
    _call("malloc_trim", 0)


def _call(name: str, *arguments: int) -> None:
    if sys.platform == "linux":
        with suppress(OSError, AttributeError):
            getattr(ctypes.CDLL(None), name)(*arguments)
