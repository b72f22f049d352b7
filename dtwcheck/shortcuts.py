"""One-line checks, on a checker that is made once."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from dtwcheck.acoustic.take import Heard
from dtwcheck.checker import Checker, References
from dtwcheck.result import Choice, Result
from dtwcheck.units import AudioSource

_checker = cache(Checker)


def check(
    text: str, audio: AudioSource | Heard, *, reference: References = None, **options: Any
) -> Result:
    """Grade each sound of `text` in the recording `audio`. `Checker.check` has the options."""
    return _checker().check(text, audio, reference=reference, **options)


def choose(
    words: Sequence[str], audio: AudioSource | Heard, *, language: str | None = None
) -> Choice:
    """Say which of two or more words was said, or that it was none of them."""
    return _checker().choose(words, audio, language=language)
