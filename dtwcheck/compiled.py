"""Compiling numeric kernels."""

import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, TypeVar, cast

import numpy as np
from llvmlite import binding as llvm
from numba import njit
from numba.core import event
from numba.core.caching import FunctionCache
from numba.core.compiler import CompileResult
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
        self._impl.reduce, self._impl.rebuild = _reduced, _rebuilt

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
    """What is stored, in a form that is quick to load.

    numba would parse a kernel's bitcode only to learn its functions' names, so it is given a list
    of those in its place. Empty environments are dropped: they import much of the compiler.
    """
    (name, kind, (machine_code, bitcode)), *parts, environments = compiled._reduce()
    functions = compiled.library._get_module_for_linking().functions
    names = "".join(f'@"{one.name}" = global i8 0\n' for one in functions if not one.is_declaration)
    library = name, kind, (machine_code, llvm.parse_assembly(names).as_bitcode())
    return bitcode, library, *parts, tuple(one for one in environments if one.consts)


def _rebuilt(context: Any, stored: tuple[Any, ...]) -> Any:
    bitcode, *parts = stored
    compiled = CompileResult._rebuild(context, *parts)
    # Only another kernel that calls this one, and is not yet compiled, needs the real bitcode.
    compiled.library._get_module_for_linking = partial(llvm.parse_bitcode, bitcode)
    return compiled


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
