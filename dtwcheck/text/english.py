"""The sounds of an English token: from the dictionary where it can say, else from eSpeak NG."""

import re
from collections.abc import Iterator, Sequence

from dtwcheck.text import espeak, lexicon
from dtwcheck.text.letters import map_letters, spread
from dtwcheck.text.nearest import american_arpabet
from dtwcheck.text.parts import Part
from dtwcheck.text.phones import IPA
from dtwcheck.text.script import is_latin, is_spoken, romanised
from dtwcheck.text.transcript import Pronunciation, Sound

_APOSTROPHES = frozenset("'’‘ʼ`´′＇")
_PIECE = re.compile(
    r"""
      (?P<number> \d+ (?:[.,:]\d+)* (?:(?:st|nd|rd|th|'?s)(?![a-z]))? %? )
    | '? [a-z]+ (?:'[a-z]+)* '?
    """,
    re.VERBOSE,
)


def can_read(letters: Sequence[str]) -> bool:
    return all(
        is_latin(c) or _plain(c).isdigit() or _plain(c) == "'" for c in letters if is_spoken(c)
    )


def parts(letters: Sequence[str]) -> Iterator[Part]:
    """The token as one dictionary word, or else piece by piece, as in "well-fed" and "mp3"."""
    plain = [_plain(letter) for letter in letters]
    owners = [index for index, letter in enumerate(plain) for _ in letter]
    text = "".join(plain)
    whole = re.search(r"'?[a-z0-9](.*[a-z0-9])?['.]?", text)
    if whole and (known := _known(whole[0])):
        yield Part(tuple(spelled(letters, sounds) for sounds in known), "dictionary")
        return
    for piece in _PIECE.finditer(text):
        indices = range(owners[piece.start()], owners[piece.end() - 1] + 1)
        if piece["number"]:
            words = _guess(piece[0])
            shares = spread([i for i in indices if plain[i] not in ",'"], len(words))
            sounds = (sound(p, share) for w, share in zip(words, shares, strict=True) for p in w)
            yield Part((tuple(sounds),), "espeak")
        else:
            known = _known(piece[0])
            found = known or (sum(_guess(piece[0].strip("'")), ()),)
            own = [letter if i in indices else "" for i, letter in enumerate(letters)]
            yield Part(tuple(spelled(own, s) for s in found), "dictionary" if known else "espeak")


def spelled(letters: Sequence[str], arpabet: Sequence[str]) -> Pronunciation:
    phones = [symbol.rstrip("012") for symbol in arpabet]
    mapped = map_letters([romanised(letter) for letter in letters], phones)
    return tuple(map(sound, arpabet, mapped.letters))


def sound(symbol: str, letters: tuple[int, ...]) -> Sound:
    phone = symbol.rstrip("012")
    ipa = {"AH0": "ə", "ER0": "ɚ"}.get(symbol, IPA[phone])
    return Sound(phone, ipa, None if phone == symbol else int(symbol[-1]), letters)


def _plain(letter: str) -> str:
    return "'" if letter in _APOSTROPHES else romanised(letter) or letter[:1]


def _known(word: str) -> tuple[tuple[str, ...], ...]:
    bare = word.strip("'.")
    for key in (bare, word, word.rstrip("."), word.lstrip("'")):
        if found := lexicon.pronunciations(key):
            return found
    return ()


def _guess(text: str) -> list[tuple[str, ...]]:
    reading = espeak.read(text, espeak.AMERICAN)
    return [american_arpabet([(p.ipa, p.stress) for p in word]) for word in reading.words]
