"""Tokens, and the override markup `[read]{R EH1 D}`."""

import re
from dataclasses import dataclass

from dtwcheck.errors import TextError
from dtwcheck.text.phones import PHONES, VOWELS
from dtwcheck.text.script import is_spoken

MAX_PRONUNCIATIONS = 8
MAX_SOUNDS = 60

_EXAMPLE = "Write one word in square brackets, then its sounds in braces: [read]{R EH1 D}."
_OVERRIDE = re.compile(r"\[([^\[\]{}]*)\]\{([^\[\]{}]*)\}")
_WRONG_BRACKETS = re.compile(r"\] ?[(\[][A-Z]{1,2}[012]?( [A-Z]{1,2}[012]?)+[)\]]")
_TOKEN = re.compile(rf"(?:{_OVERRIDE.pattern}|\S)+")


@dataclass(frozen=True)
class Override:
    start: int  # characters into the token's text
    end: int
    pronunciations: tuple[tuple[str, ...], ...]  # ARPAbet; a vowel may lack its stress digit


@dataclass(frozen=True)
class Token:
    text: str
    overrides: tuple[Override, ...] = ()


def parse(text: str) -> tuple[str, list[Token]]:
    """The text less its markup, and its blank-separated tokens."""
    if wrong := _WRONG_BRACKETS.search(text):
        raise TextError(f"The sounds {_shown(wrong[0][1:])} are in the wrong brackets. {_EXAMPLE}")
    tokens = [_token(match[0]) for match in _TOKEN.finditer(text)]
    return _OVERRIDE.sub(r"\1", text), tokens


def _token(typed: str) -> Token:
    if "{" not in typed and "}" not in typed:
        return Token(typed)
    text, overrides, position = "", [], 0
    for match in _OVERRIDE.finditer(typed):
        word = match[1]
        if word.split() != [word] or not is_spoken(word):
            raise TextError(f"{_shown(match[0])} must have exactly one word. {_EXAMPLE}")
        text += typed[position : match.start()] + word
        overrides.append(Override(len(text) - len(word), len(text), _pronunciations(match)))
        position = match.end()
    text += typed[position:]
    if "{" in text or "}" in text:
        raise TextError(f"{_shown(typed)} has a stray brace. Braces only give sounds. {_EXAMPLE}")
    return Token(text, tuple(overrides))


def _pronunciations(match: re.Match[str]) -> tuple[tuple[str, ...], ...]:
    listed = tuple(tuple(sounds.upper().split()) for sounds in match[2].split("|"))
    if not all(listed):
        raise TextError(f"{_shown(match[0])} has a pronunciation with no sounds. {_EXAMPLE}")
    if len(listed) > MAX_PRONUNCIATIONS or max(map(len, listed)) > MAX_SOUNDS:
        raise TextError(
            f"{_shown(match[0])} is too long. Give a word at most {MAX_PRONUNCIATIONS} "
            f"pronunciations of {MAX_SOUNDS} sounds."
        )
    for sound in (sound for sounds in listed for sound in sounds):
        if sound not in PHONES and not (sound[:-1] in VOWELS and sound[-1] in "012"):
            raise TextError(
                f"{_shown(sound)} in {_shown(match[0])} is not a sound. Put blanks between sounds, "
                "as in [read]{R EH1 D}; only a vowel takes a stress digit (0, 1 or 2). "
                f"The sounds are: {' '.join(PHONES)}."
            )
    return listed


def _shown(typed: str) -> str:
    return repr(typed if len(typed) <= 60 else typed[:60] + "…")
