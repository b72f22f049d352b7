"""Tokens, and the override markup: `[read]{/red/}`, `[read]{R EH1 D}` or `[行]{háng}`."""

import re
from dataclasses import dataclass, replace

from dtwcheck.errors import TextError
from dtwcheck.phrases import phrase
from dtwcheck.text.phones import PHONES, VOWELS
from dtwcheck.text.script import is_spoken

MAX_PRONUNCIATIONS = 8
MAX_SOUNDS = 60

EXAMPLE = phrase(
    "Write one word in square brackets, then its sounds in braces: {ipa} or {arpabet}.",
    ipa="[read]{/red/}",
    arpabet="[read]{R EH1 D}",
)
_OVERRIDE = re.compile(r"\[([^\[\]{}]*)\]\{([^\[\]{}]*)\}")
_WRONG_BRACKETS = re.compile(r"\] ?[(\[][A-Z]{1,2}[012]?( [A-Z]{1,2}[012]?)+[)\]]")
_LIKE_ARPABET = re.compile(r"[A-Z0-9 ]*[A-Z][A-Z0-9 ]+")
_TOKEN = re.compile(rf"(?:{_OVERRIDE.pattern}|\S)+")


@dataclass(frozen=True)
class Override:
    start: int  # characters into the token's text
    end: int
    pronunciations: tuple[str, ...]  # as typed: IPA, ARPAbet or another spelling


@dataclass(frozen=True)
class Token:
    text: str
    overrides: tuple[Override, ...] = ()
    start: int = 0  # characters into the text, less its markup


def parse(text: str) -> tuple[str, list[Token]]:
    """The text less its markup, and its blank-separated tokens."""
    if wrong := _WRONG_BRACKETS.search(text):
        raise TextError(
            phrase(
                "The sounds {typed} are in the wrong brackets. {example_phrase}",
                typed=_shown(wrong[0][1:]),
                example_phrase=EXAMPLE,
            )
        )
    tokens, markup_so_far = [], 0
    for match in _TOKEN.finditer(text):
        tokens.append(replace(_token(match[0]), start=match.start() - markup_so_far))
        markup_so_far += len(match[0]) - len(tokens[-1].text)
    return _OVERRIDE.sub(r"\1", text), tokens


def _token(typed: str) -> Token:
    if "{" not in typed and "}" not in typed:
        return Token(typed)
    text, overrides, position = "", [], 0
    for match in _OVERRIDE.finditer(typed):
        word = match[1]
        if word.split() != [word] or not is_spoken(word):
            raise TextError(
                phrase(
                    "{typed} must have exactly one word. {example_phrase}",
                    typed=_shown(match[0]),
                    example_phrase=EXAMPLE,
                )
            )
        text += typed[position : match.start()] + word
        overrides.append(Override(len(text) - len(word), len(text), _pronunciations(match)))
        position = match.end()
    text += typed[position:]
    if "{" in text or "}" in text:
        raise TextError(
            phrase(
                "{typed} has a stray brace. Braces only give sounds. {example_phrase}",
                typed=_shown(typed),
                example_phrase=EXAMPLE,
            )
        )
    return Token(text, tuple(overrides))


def is_arpabet(sounds: str) -> bool:
    return all(map(_is_phone, sounds.upper().split()))


def _is_phone(sound: str) -> bool:
    return sound in PHONES or (sound[:-1] in VOWELS and sound[-1] in "012")


def _pronunciations(match: re.Match[str]) -> tuple[str, ...]:
    listed = tuple(sounds.strip() for sounds in match[2].split("|"))
    if not all(map(is_spoken, listed)):
        raise TextError(
            phrase(
                "{typed} has a pronunciation with no sounds. {example_phrase}",
                typed=_shown(match[0]),
                example_phrase=EXAMPLE,
            )
        )
    sizes = (len(one.split()) if is_arpabet(one) else len(one) // 2 for one in listed)
    if len(listed) > MAX_PRONUNCIATIONS or max(sizes) > MAX_SOUNDS:
        raise TextError(
            phrase(
                "{typed} is too long. Give a word at most {most} pronunciations of {most_2} "
                "sounds.",
                typed=_shown(match[0]),
                most=MAX_PRONUNCIATIONS,
                most_2=MAX_SOUNDS,
            )
        )
    for sound in (sound for one in listed if _LIKE_ARPABET.fullmatch(one) for sound in one.split()):
        if not _is_phone(sound):
            raise TextError(
                phrase(
                    "{sound} in {typed} is not a sound. Write IPA between slashes, as in {ipa}, "
                    "or ARPAbet with blanks between sounds, as in {arpabet}; only a vowel "
                    "takes a stress digit (0, 1 or 2). The sounds are: {phones}.",
                    sound=_shown(sound),
                    typed=_shown(match[0]),
                    ipa="[read]{/red/}",
                    arpabet="[read]{R EH1 D}",
                    phones=" ".join(PHONES),
                )
            )
    return listed


def _shown(typed: str) -> str:
    return repr(typed if len(typed) <= 60 else typed[:60] + "…")
