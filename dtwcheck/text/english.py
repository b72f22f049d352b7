"""The sounds of an English token: from the dictionary where it can say, else from eSpeak NG."""

import re
import unicodedata
from collections.abc import Iterator, Sequence

from dtwcheck.text import espeak, lexicon, numerals
from dtwcheck.text.letters import map_letters, spread
from dtwcheck.text.nearest import american_arpabet
from dtwcheck.text.parts import Part
from dtwcheck.text.phones import IPA
from dtwcheck.text.script import APOSTROPHES, HYPHENS, is_latin, is_spoken, romanised
from dtwcheck.text.spellings import LETTER_NAMES
from dtwcheck.text.transcript import Pronunciation, Sound

_WHOLE = re.compile(r"'?[a-z0-9](.*[a-z0-9])?['.]?")
_PIECE = re.compile(
    rf"(?P<number>{numerals.PATTERN})|'?[a-z]+(?:'[a-z]+)*'?|(?<=[a-z0-9])&(?=[a-z0-9])"
)
_LONGEST_INITIALS = 4


def can_read(letters: Sequence[str]) -> bool:
    return all(
        is_latin(letter) or letter[0].isdigit() or letter in APOSTROPHES | numerals.FRACTIONS
        for letter in letters
        if is_spoken(letter)
    )


def parts(letters: Sequence[str]) -> Iterator[Part]:
    """The token as one dictionary word, or else piece by piece, as in "well-fed" and "mp3"."""
    plain = [_plain(letter) for letter in letters]
    owners = [index for index, letter in enumerate(plain) for _ in letter]
    text = "".join(plain)
    whole = _WHOLE.search(text)
    if whole and numerals.FRACTIONS.isdisjoint(text) and (known := _known(whole[0])):
        yield Part(tuple(spelled(letters, sounds) for sounds in known), "dictionary")
        return
    for piece in _PIECE.finditer(text):
        indices = owners[piece.start() : piece.end()]
        if piece["number"]:
            yield _number(piece[0], indices)
        elif piece[0] == "&":
            sounds = lexicon.pronunciations("and")
            variants = (tuple(_sound(symbol, tuple(indices)) for symbol in s) for s in sounds)
            yield Part(tuple(variants), "dictionary")
        else:
            yield _word(piece[0], letters[indices[0] : indices[-1] + 1], indices[0])


def spelled(letters: Sequence[str], arpabet: Sequence[str], start: int = 0) -> Pronunciation:
    """The sounds with their letters, which stand `start` letters into the token."""
    phones = [symbol.rstrip("012") for symbol in arpabet]
    mapped = map_letters([romanised(letter) for letter in letters], phones)
    shifted = (tuple(start + index for index in own) for own in mapped.letters)
    return tuple(map(_sound, arpabet, shifted))


def espeak_words(text: str) -> list[tuple[str, ...]]:
    """How eSpeak's American voice reads `text`, in ARPAbet with stress digits."""
    return list(filter(None, map(american_arpabet, espeak.read(text, espeak.AMERICAN).words)))


def _word(plain: str, letters: Sequence[str], start: int) -> Part:
    if known := _known(plain):
        return Part(tuple(spelled(letters, sounds, start) for sounds in known), "dictionary")
    bare = plain.strip("'")
    guesses = [tuple(symbol for word in espeak_words(bare) for symbol in word)]
    if "".join(letters).isupper() and bare.isalpha() and len(bare) <= _LONGEST_INITIALS:
        guesses.append(tuple(phone for letter in bare for phone in LETTER_NAMES[letter]))
    return Part(tuple(spelled(letters, sounds, start) for sounds in guesses), "espeak")


def _number(plain: str, indices: Sequence[int]) -> Part:
    variants = (
        tuple(sound for text, at in reading for sound in _said(text, plain[at], indices[at]))
        for reading in numerals.readings(plain)
    )
    return Part(tuple(variants), "espeak")


def _said(text: str, typed: str, indices: Sequence[int]) -> list[Sound]:
    """Digits are shared among the words said; an ending, as in "21st", goes to the last word."""
    words = espeak_words(text)
    if words[1:] and words[-1] in (("S",), ("Z",)):  # eSpeak gives a plural's s as a word
        words[-2:] = [words[-2] + words[-1]]
    stem = len(typed.rstrip("'stndrh"))
    shares = spread(list(dict.fromkeys(indices[:stem])), len(words))
    shares[-1:] = [(*share, *indices[stem:]) for share in shares[-1:]]
    return [_sound(symbol, own) for word, own in zip(words, shares, strict=True) for symbol in word]


def _sound(symbol: str, letters: tuple[int, ...]) -> Sound:
    phone = symbol.rstrip("012")
    ipa = {"AH0": "ə", "ER0": "ɚ"}.get(symbol, IPA[phone])
    return Sound(phone, ipa, None if phone == symbol else int(symbol[-1]), letters)


def _plain(letter: str) -> str:
    if letter in APOSTROPHES:
        return "'"
    if letter in HYPHENS:
        return "-"
    if letter in numerals.FRACTIONS:
        return letter
    if not letter or unicodedata.category(letter[0]) == "Cf":  # such as a soft hyphen
        return ""
    return romanised(letter) or letter[0]


def _known(word: str) -> tuple[tuple[str, ...], ...]:
    """Marks at the ends may be the word's own, as in "U.S." and "'em", or the sentence's."""
    bare = word.strip("'.")
    if "." in bare:
        return lexicon.pronunciations(bare + ".") or lexicon.pronunciations(bare)
    found = lexicon.pronunciations(bare)
    clipped = word.rstrip(".")
    if clipped != bare:
        found = lexicon.pronunciations(clipped) + found
    return found or lexicon.pronunciations(word)
