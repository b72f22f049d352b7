"""Show and correct how each word of a text is said, without the teacher writing markup."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from dtwcheck.errors import TextError
from dtwcheck.text import markup
from dtwcheck.text.script import is_spoken
from dtwcheck.text.transcribe import transcribe
from dtwcheck.text.transcript import Pronunciation


class WordSounds(NamedTuple):
    word: str
    chosen: str  # what the teacher set, or ""
    usual: dict[str, str]  # the dictionary's ways, from ARPAbet to IPA


def word_sounds(text: str, language: str) -> list[WordSounds]:
    words = transcribe(markup.parse(text)[0], language).words
    return [
        WordSounds(word.text, chosen, {_written(one): _ipa(one) for one in word.variants})
        for word, chosen in zip(words, _chosen(text, language), strict=True)
    ]


def with_sounds(text: str, sounds: Sequence[str]) -> str:
    """The text with each word's sounds set, or left to the dictionary where they are ""."""
    remaining = iter(sounds)

    def mark(token: re.Match[str]) -> str:
        chosen = next(remaining, "").strip() if is_spoken(token[0]) else ""
        if re.search(r"[\[\]{}]", chosen):
            raise TextError("Write only the sounds, with blanks between them, such as R EH1 D.")
        return f"[{token[0]}]{{{chosen.upper()}}}" if chosen else token[0]

    return re.sub(r"\S+", mark, markup.parse(text)[0])


def corrected(old: str, typed: str, sounds: Sequence[str], language: str) -> str:
    """`typed`, where each word that is still in its place has the sounds given for it in `old`."""
    if "{" in typed:
        return typed
    before, after = word_sounds(old, language), transcribe(typed, language).words
    given = zip(before, sounds or [one.chosen for one in before], after, strict=False)
    return with_sounds(typed, [said if was.word == now.text else "" for was, said, now in given])


def marked_like(typed: str, stored: str) -> str:
    """`typed` with the pronunciations of `stored`, the same words, unless it has its own."""
    if "{" in typed or "{" not in stored:
        return typed
    return with_sounds(typed, _chosen(stored, "en"))


def _chosen(text: str, language: str) -> list[str]:
    tokens = [token for token in markup.parse(text)[1] if is_spoken(token.text)]
    return [
        " | ".join(map(_written, word.variants)) if token.overrides else ""
        for token, word in zip(tokens, transcribe(text, language).words, strict=True)
    ]


def _written(sounds: Pronunciation) -> str:
    return " ".join(
        f"{one.phone or ''}{'' if one.stress is None else one.stress}" for one in sounds
    )


def _ipa(sounds: Pronunciation) -> str:
    return "".join(sound.ipa for sound in sounds)
