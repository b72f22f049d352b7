"""The reader for each language: what turns a run of letters into sounds."""

from collections.abc import Callable
from importlib import import_module
from typing import TypeAlias

from dtwcheck.text import espeak_words, languages
from dtwcheck.text.english import reader as english
from dtwcheck.text.word_parts import Letters, Part, Surroundings

# It gives None for letters that it cannot read.
Reader: TypeAlias = Callable[[Letters, str, Surroundings], Part | None]

_RULES = {
    "ar": "arabic", "de": "german", "es": "spanish", "fr": "french", "ja": "japanese",
    "ko": "korean", "ru": "russian", "vi": "vietnamese", "yue": "cantonese", "zh": "mandarin",
}  # fmt: skip


def reader_for(tag: str) -> Reader:
    if languages.is_english(tag):
        return english.read
    module = _RULES.get(languages.base(tag))
    return import_module(f"dtwcheck.text.rules.{module}").read if module else espeak_words.read
