"""Show and correct how each word of a text is said, without the teacher writing markup."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from dtwcheck.errors import TextError
from dtwcheck.phrases import phrase
from dtwcheck.text import markup
from dtwcheck.text.markup import Token
from dtwcheck.text.script import is_spoken
from dtwcheck.text.transcribe import transcribe
from dtwcheck.text.transcript import Transcript, Word
from dtwcheck.text.typed_ipa import written

_MOST_SHOWN = 6
_WORDS_SHOWN = 12


class WordSounds(NamedTuple):
    word: str
    chosen: str  # what the teacher set, or ""
    usual: list[str]  # the ways that are accepted when she sets none, as she could type them
    reading: str  # the way that the voice says now, to show
    guessed: bool  # English that no dictionary has


def word_sounds(text: str, language: str) -> list[WordSounds]:
    plain, tokens = markup.parse(text)
    transcript = transcribe(text, language)
    unmarked = {word.start: word for word in transcribe(plain, language).words}
    found = []
    for word in _correctable(transcript):
        usual = unmarked.get(word.start, word)
        ways = [] if usual.source == "letters" else _ways(usual, transcript)
        chosen = _chosen(_token_of(word, tokens), word, transcript)
        guessed = transcript.english and word.source == "espeak"
        offered = [] if " " in word.text else ways[:_MOST_SHOWN]
        found.append(WordSounds(word.text, chosen, offered, reading_of(word, transcript), guessed))
    return found


def read_as(text: str, language: str) -> str:
    """The usual reading of a text, or of the start of a long one, to show beside it."""
    try:
        transcript = transcribe(text, language)
    except TextError:
        return "?"
    shown = (reading_of(word, transcript) for word in transcript.words[:_WORDS_SHOWN])
    return " ".join(shown).replace("/ /", " ") + " …" * (len(transcript.words) > _WORDS_SHOWN)


def word_alone(text: str, at: int, sounds: str, language: str) -> Transcript:
    """One of `word_sounds`, as its sentence has it read, or else with `sounds`."""
    typed = [one.chosen for one in word_sounds(text, language)]
    typed[at] = sounds
    transcript = transcribe(with_sounds(text, typed, language), language)
    word = _correctable(transcript)[at]
    return replace(transcript, text=word.text, words=(replace(word, start=0),))


def reading_of(word: Word, transcript: Transcript) -> str:
    """A word's usual reading as teachers know it: pinyin or kana, words for a number, else IPA."""
    if word.source == "letters":
        return "?"
    if transcript.english and word.source == "rules" and word.said:
        return word.said
    return _ways(word, transcript)[0]


def with_sounds(text: str, sounds: Sequence[str], language: str) -> str:
    """The text with each word's sounds set, or left to the dictionary where they are ""."""
    plain, tokens = markup.parse(text)
    transcript = transcribe(text, language)
    wanted = {}
    for word, typed in zip(_correctable(transcript), sounds, strict=False):
        token = _token_of(word, tokens)
        if re.search(r"[\[\]{}]", typed := re.sub(r"^\[(.*)\]$", r"/\1/", typed.strip())):
            raise TextError(phrase("Write only the sounds, such as /red/, with no brackets."))
        if typed != _chosen(token, word, transcript):
            wanted[token] = typed
    marked, position = "", 0
    for token in tokens:
        marked += plain[position : token.start]
        marked += _marked(token.text, wanted[token]) if token in wanted else _as_typed(token)
        position = token.start + len(token.text)
    return marked + plain[position:]


def corrected(old: str, typed: str, sounds: Sequence[str], language: str) -> str:
    """`typed`, where each word that is still in its place has the sounds given for it in `old`."""
    if "{" in typed:
        return typed
    if sounds and markup.parse(old)[0] == typed:
        return with_sounds(old, sounds, language)
    before, after = word_sounds(old, language), _correctable(transcribe(typed, language))
    given = zip(before, sounds or [one.chosen for one in before], after, strict=False)
    kept = [said if was.word == now.text else "" for was, said, now in given]
    return with_sounds(typed, kept, language)


def marked_like(typed: str, stored: str) -> str:
    """`typed` with the pronunciations of `stored`, the same words, unless it has its own."""
    if "{" in typed or "{" not in stored:
        return typed
    marks = (token for token in markup.parse(stored)[1] if is_spoken(token.text))

    def mark(match: re.Match[str]) -> str:
        token = next(marks, None) if is_spoken(match[0]) else None
        if not (token and token.overrides):
            return match[0]
        whole = _covering(token)
        return _marked(match[0], whole) if whole else _as_typed(token)

    return re.sub(r"\S+", mark, typed)


def _correctable(transcript: Transcript) -> list[Word]:
    """Markup cannot hold a sign that stands alone, such as "+"."""
    return [word for word in transcript.words if is_spoken(word.text)]


def _ways(word: Word, transcript: Transcript) -> list[str]:
    if word.ruby:
        over = {ruby.start: ruby for ruby in word.ruby}
        under = {at for ruby in word.ruby for at in range(ruby.start, ruby.end)}
        pieces = (
            over[at].text if at in over else letter
            for at, letter in enumerate(word.letters)
            if at in over or (at not in under and is_spoken(letter))
        )
        joint = "" if transcript.language.startswith("ja") else " "
        return [
            joint.join(pieces).replace(" r ", "r ").removesuffix(" r")
            + "r" * (word.ruby[-1].text == "r")
        ]
    ways = (written(sounds, english=transcript.english) for sounds in word.variants)
    return list(dict.fromkeys(ways))


def _token_of(word: Word, tokens: Sequence[Token]) -> Token:
    """The token that takes the word's markup: in "(to) swim", the one outside the brackets."""
    own = [token for token in tokens if 0 <= token.start - word.start < len(word.text)]
    return own[-1] if own[0].text.startswith(("(", "（")) else own[0]


def _covering(token: Token) -> str:
    """The token's pronunciations as typed, if they are for all of it."""
    first = token.overrides[0]
    whole = not is_spoken(token.text[: first.start] + token.text[first.end :])
    return " | ".join(first.pronunciations) if whole else ""


def _chosen(token: Token, word: Word, transcript: Transcript) -> str:
    return (_covering(token) or " | ".join(_ways(word, transcript))) if token.overrides else ""


def _marked(text: str, sounds: str) -> str:
    if not sounds:
        return text
    capitals = " " in sounds and all(map(markup.is_arpabet, sounds.split("|")))
    return f"[{text}]{{{sounds.upper() if capitals else sounds}}}"


def _as_typed(token: Token) -> str:
    text = token.text
    for one in reversed(token.overrides):
        marked = _marked(text[one.start : one.end], " | ".join(one.pronunciations))
        text = text[: one.start] + marked + text[one.end :]
    return text
