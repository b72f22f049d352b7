"""Splitting words into syllables."""

import unicodedata
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from dtwcheck.text.inventory import is_nucleus, unit_of
from dtwcheck.text.ipa_chart import CHART, Consonant
from dtwcheck.text.script import is_latin
from dtwcheck.text.transcript import Pronunciation, Sound, Word

_LIQUIDS = frozenset("lɹrɾʁ")
_GLIDES = frozenset("jwɥ")
_NEVER_FIRST = frozenset("ŋɴɻ")


class Syllable(NamedTuple):
    """One syllable of a text. Its sounds are numbered through the whole text."""

    number: int  # among the text's syllables
    word: int
    place: int  # among the word's syllables
    sounds: range
    nucleus: int


def split_text(words: Sequence[Word], pronunciations: Sequence[Pronunciation]) -> list[Syllable]:
    """Every sound is in exactly one syllable. A word with no known vowel is one syllable."""
    syllables: list[Syllable] = []
    first = 0
    for index, (word, sounds) in enumerate(zip(words, pronunciations, strict=True)):
        peaks = nuclei(sounds) or [0]
        starts = [_onset(word, sounds, *pair) for pair in pairwise(peaks)]
        for place, (start, end) in enumerate(pairwise([0, *starts, len(sounds)])):
            own = range(first + start, first + end)
            syllables.append(Syllable(len(syllables), index, place, own, first + peaks[place]))
        first += len(sounds)
    return syllables


def nuclei(sounds: Pronunciation) -> list[int]:
    """Which sounds carry a syllable. The second half of a diphthong has no stress or tone."""
    marked = [at for at, one in enumerate(sounds) if (one.stress, one.tone) != (None, None)]
    return marked or [at for at, one in enumerate(sounds) if one.phone and is_nucleus(one.ipa)]


def _onset(word: Word, sounds: Pronunciation, before: int, nucleus: int) -> int:
    """Where the syllable of `nucleus` starts: it takes as much as could start a word."""
    if sounds[nucleus].tone is not None:
        for at in range(before + 1, nucleus + 1):
            if _is_written_break(word, sounds[at - 1], sounds[at]):
                return at
    start = nucleus
    while start - 1 > before and _may_lead(sounds[start - 1], sounds[start:nucleus]):
        start -= 1
    return start


def _is_written_break(word: Word, one: Sound, other: Sound) -> bool:
    """Tone languages write their syllables apart: 天安, tiān'ān, si1si6, guānyú."""
    last, first = one.letters[-1], other.letters[0]
    between = unicodedata.normalize("NFC", "".join(word.letters[last : first + 1]))
    romanised = is_latin(word.letters[first])
    return first > last and (not romanised or not between.isalpha() or between[-1] in "ywYW")


def _may_lead(sound: Sound, onset: Pronunciation) -> bool:
    made = CHART[unit_of(sound.ipa, "")]
    if not isinstance(made, Consonant) or sound.ipa[0] in _NEVER_FIRST:
        return False
    if not onset:
        return True
    following = onset[0].ipa[0]
    if following in _GLIDES:
        return len(onset) == 1 and sound.ipa[0] not in _GLIDES
    opens = made.manner == "stop" or sound.ipa[0] in "fθβðɣ"
    return opens and following in _LIQUIDS and sound.ipa[0] + following not in ("tl", "dl", "θl")
