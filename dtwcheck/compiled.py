"""Compiling numeric kernels."""

import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numpy as np
from numba import njit
from numba.core import event
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys

Function = TypeVar("Function", bound=Callable[..., Any])

COMPILING = "dtwcheck: Compiling for this computer. This happens once and can take a minute."

# Reordering lets sums vectorise. It can also fold np.isfinite away, so compare instead.
_REORDERING = {"reassoc", "contract", "arcp", "nsz"}

_kernels: list[object] = []
first_run: Any = threading.Lock()  # taken by whoever announces it; processes may share another


def kernel(function: Function) -> Function:
    """Compile with numba, free of the GIL, and cached on disk where there is a place for it.

    An array's own `max`, `sum` or `argmax` in a kernel makes every process load SciPy: use a loop.
    """
    compiled: Any = njit(nogil=True, fastmath=_REORDERING)(function)
    with suppress(RuntimeError):  # a read-only install and a read-only home
        compiled._cache = _ForgivingCache(function)  # what `cache=True` does with numba's own
    _kernels.append(compiled)
    return cast(Function, compiled)


class _ForgivingCache(FunctionCache):
    """numba's own cache lets a damaged file or a full disk end the program."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._impl.reduce = _reduced

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            # numba would first load its whole compiler and SciPy, a fifth of a command's time.
            # Compiled code needs only the runtime.
            rtsys.initialize(context)
            return self._load_overload(signature, context)
        except Exception:  # unpickling can raise anything
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, *arguments: Any) -> None:
        with suppress(Exception):  # saving reads the index first
            super().save_overload(*arguments)


def _reduced(compiled: Any) -> tuple[Any, ...]:
    """What is stored, less the empty environments: loading those imports much of the compiler."""
    *parts, environments = compiled._reduce()
    return *parts, tuple(one for one in environments if one.consts)


@kernel
def highest(scores: np.ndarray) -> int:
    """`argmax`, for kernels."""
    best = 0
    for at in range(len(scores)):
        best = at if scores[at] > scores[best] else best
    return best


class _Announcer(event.Listener):
    def on_start(self, started: event.Event) -> None:
        if started.data["dispatcher"] in _kernels and first_run.acquire(False) and sys.stderr:
            with suppress(OSError):
                print(COMPILING, file=sys.stderr, flush=True)

    def on_end(self, _: event.Event) -> None:
        pass


event.register("numba:compile", _Announcer())  # not raised for code found in the cache
