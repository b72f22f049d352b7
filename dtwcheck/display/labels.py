"""Short pieces of text that every display needs."""

import unicodedata

from dtwcheck.result import ProsodyResult, WordResult

EXTRA_NAMES = {"word": "extra speech", "repeat": "repeat", "filler": "filler"}
_REORDERING = {"LRE", "RLE", "LRO", "RLO", "PDF", "LRI", "RLI", "FSI", "PDI"}


def printable(text: str) -> str:
    """Users' text on one line, without the characters that would command a terminal."""
    return "".join(" " if char.isspace() else char for char in text if _is_harmless(char))


def _is_harmless(char: str) -> bool:
    return char.isspace() or not (
        unicodedata.category(char) in ("Cc", "Cs") or unicodedata.bidirectional(char) in _REORDERING
    )


def spelling(word: WordResult, phone: int) -> str:
    """The letters of `word` that make its sound number `phone`; there may be none."""
    return printable("".join(letter.text for letter in word.letters if phone in letter.phones))


def letters_under(word: WordResult, entry: ProsodyResult) -> range:
    """The letters of the syllable that was judged, silent ones within it too; for a tune, all."""
    if entry.syllable is None:
        return range(len(word.letters))
    phones = set(word.syllables[entry.syllable].phones)
    own = [at for at, letter in enumerate(word.letters) if phones & set(letter.phones)]
    return range(own[0], own[-1] + 1) if own else range(0)


def syllable_spelling(word: WordResult, entry: ProsodyResult) -> str:
    return printable("".join(word.letters[at].text for at in letters_under(word, entry)))


def is_sayable(text: str) -> bool:
    """False for punctuation, which is silent without being a silent letter."""
    return any(char.isalnum() for char in text)
