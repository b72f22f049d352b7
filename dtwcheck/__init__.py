"""Offline pronunciation checker.

>>> result = dtwcheck.check("sugar", "take.wav")
>>> [(letter.text, letter.grade) for letter in result.words[0].letters]
"""

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from dtwcheck.checker import Checker
    from dtwcheck.errors import DtwcheckError
    from dtwcheck.result import Choice, Result
    from dtwcheck.shortcuts import check, choose
    from dtwcheck.template.trellis import Trellis, align

__all__ = ["Checker", "Choice", "DtwcheckError", "Result", "Trellis", "align", "check", "choose"]

# In a checkout, webui, references and tts_voices lie beside this folder instead of inside it.
if not Path(__file__).with_name("webui").is_dir():
    __path__.append(str(Path(__file__).parents[1]))

# Loaded on first use, so that `dtwcheck --help` does not wait for numba.
_HOMES = {
    "Checker": "checker",
    "Choice": "result",
    "DtwcheckError": "errors",
    "Result": "result",
    "Trellis": "template.trellis",
    "align": "template.trellis",
    "check": "shortcuts",
    "choose": "shortcuts",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'dtwcheck' has no attribute {name!r}")
    globals()[name] = getattr(import_module(f"dtwcheck.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
