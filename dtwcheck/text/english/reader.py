"""The sounds of an English token: as one word, or else piece by piece, as in "mp3"."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import replace

from dtwcheck.text import languages
from dtwcheck.text.english import abbreviations, numerals, words
from dtwcheck.text.english.sounds import spelled
from dtwcheck.text.letters import spread
from dtwcheck.text.script import APOSTROPHES, HYPHENS, is_latin, is_spoken, romanised
from dtwcheck.text.transcript import Pronunciation
from dtwcheck.text.word_parts import Letters, Part, Surroundings, any_of, in_a_row, only

_WHOLE = re.compile(r"'?[a-z0-9](.*[a-z0-9])?['.]?")
_WORD = re.compile(r"'?[a-z]+(?:'[a-z]+)*'?")
_SIGN = re.compile(
    r"(?<=[a-z0-9])[&+=×÷@](?=[a-z0-9])|(?<=[a-z0-9+])\+|(?<=[0-9])(?:[%=]|x(?=[0-9]))"
)
_LONGEST_INITIALS = 4
_MOST_READINGS = 8


def read(letters: Letters, tag: str, around: Surroundings) -> Part | None:
    """With no country chosen, or one but America and Britain, either accent is right."""
    if not all(map(_is_readable, filter(is_spoken, letters))):
        return None
    accents = [False] if tag.startswith("en-us") else [False, True]
    ways = []
    for is_british in [True] if languages.is_british(tag) else accents:
        parts = list(_parts(letters, is_british, around))
        if not parts or not all(part.variants for part in parts):
            return None
        ways.append(in_a_row(parts))
    return any_of(ways)


def _is_readable(letter: str) -> bool:
    digit = letter[0].isdigit() and romanised(letter).isdigit()
    return is_latin(letter) or digit or letter in APOSTROPHES | numerals.FRACTIONS


def _parts(letters: Letters, is_british: bool, around: Surroundings) -> Iterator[Part]:
    plain = [_plain(letter) for letter in letters]
    owners = [index for index, letter in enumerate(plain) for _ in letter]
    text = "".join(plain)
    typed = unicodedata.normalize("NFKC", "".join(letters))
    if re.search(r"[.,;:!?]\W*$", text) and not text.endswith("."):
        around = replace(around, after=())
    ways = abbreviations.spelt_out_token(typed, around)
    currency = numerals.currency_after(around.previous)
    if currency and abbreviations.bare(text) in numerals.SCALES:
        ways = [f"{abbreviations.bare(text)} {name}" for name in (currency, currency.rstrip("s"))]
    if ways:
        shown = [at for at in owners if is_spoken(letters[at])] or owners[:1]
        yield _spelt_out([[(way, slice(None))] for way in ways], shown, is_british)
        return
    whole = _WHOLE.search(text)
    numeric = "+" in text or not numerals.FRACTIONS.isdisjoint(text)
    if whole and not numeric and (known := words.known(whole[0], is_british, around)):
        variants = tuple(spelled(letters, sounds) for sounds in known)
        yield Part(variants, "dictionary", whole[0].rstrip("."))
        return
    position = 0
    while position < len(text):
        if piece := numerals.PATTERN.match(text, position):
            readings = numerals.readings(piece, around)
            yield _spelt_out(readings, owners[position : piece.end()], is_british)
        elif piece := _SIGN.match(text, position):
            ways = abbreviations.spelt_out_token(piece[0].replace("x", "×"), Surroundings())
            yield _spelt_out([[(ways[0], slice(None))]], [owners[position]], is_british)
        elif piece := _WORD.match(text, position):
            own = only(letters, owners[position], owners[piece.end() - 1] + 1)
            yield _word(piece[0], own, is_british, in_compound=piece[0] != text.strip('.,;:!?"()'))
        position = piece.end() if piece else position + 1


def _word(plain: str, letters: Letters, is_british: bool, *, in_compound: bool) -> Part:
    bare, typed = plain.strip("'"), "".join(letters)
    shown = [at for at, letter in enumerate(letters) if is_spoken(letter)]
    if in_compound:
        ways = abbreviations.spelt_out_token(typed, Surroundings(("and",)))
        ways = [bare.upper(), *["a"] * (typed == "a")][::-1] if len(bare) == 1 else ways
        if ways:
            return _spelt_out([[(way, slice(None))] for way in ways], shown, is_british)
    if known := words.known(plain, is_british, Surroundings()):
        return Part(tuple(spelled(letters, sounds) for sounds in known), "dictionary", bare)
    guesses = tuple(spelled(letters, sounds) for sounds in words.guessed(bare, is_british))
    part = Part(guesses, "espeak", bare)
    if typed.isupper() and bare.isalpha() and len(bare) <= _LONGEST_INITIALS and guesses:
        by_letter = _spelt_out([[(" ".join(bare.upper()), slice(None))]], shown, is_british)
        return any_of([part, by_letter])
    return part


def _spelt_out(
    readings: Sequence[numerals.NumberReading], owners: Sequence[int], is_british: bool
) -> Part:
    """Words that stand for the letters `owners`, which each bit of a reading shares evenly."""
    ways = []
    for reading in readings[:_MOST_READINGS]:
        parts = []
        for text, span in reading:
            said = text.replace("-", " ").split()
            shares = spread(list(dict.fromkeys(owners[span])), len(said))
            for word, own in zip(said, shares, strict=True):
                variants = tuple(
                    tuple(replace(sound, letters=own) for sound in sounds)
                    for sounds in _said(word, is_british)
                )
                parts.append(Part(variants, "rules", word))
        ways.append(in_a_row(parts))
    # Every reading comes before any second pronunciation of a word in one.
    firsts, others = [way.variants[0] for way in ways], [v for w in ways for v in w.variants[1:]]
    return replace(ways[0], variants=(*firsts, *others)[:_MOST_READINGS])


def _said(word: str, is_british: bool) -> list[Pronunciation]:
    if len(word) == 1 and word.isupper():
        return [words.letter_name(word.lower(), is_british)]
    if word == "a":
        return words.known(word, is_british, Surroundings())[:1]
    around = Surroundings(word_class="NOUN")  # so that "minute" is the time
    return words.known(word, is_british, around) or words.guessed(word, is_british)


def _plain(letter: str) -> str:
    if letter in APOSTROPHES:
        return "'"
    if letter in HYPHENS:
        return "-"
    if letter in numerals.FRACTIONS:
        return letter
    if letter in ("℃", "℉", "º"):
        return unicodedata.normalize("NFKC", letter.replace("º", "°")).lower()
    if not letter or unicodedata.category(letter[0]) == "Cf":  # such as a soft hyphen
        return ""
    return romanised(letter) or letter[0]
