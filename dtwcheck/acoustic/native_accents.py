"""Differences that native speakers make among themselves, which are no mistake in a learner."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from dtwcheck.acoustic.unit_sets import UnitSet
from dtwcheck.spans import lasts_of
from dtwcheck.text.ipa_chart import is_vowel
from dtwcheck.units import Ints

# "a b" stand for each other, and in "a > b" only b for a; "-" is nothing. After a slash come the
# settings: the next unit, "coda" with no vowel next, "end" of the word, or "weak" with no stress.
# A unit with … after it is the next one in a word of several syllables.
_ENGLISH = (
    "ə ʌ", "ə ʌ > ɜ",
    "ɑ ɔ",  # cot and caught
    "æ eɪ / ŋ",  # bank
    "æ > ɛ / n… m…",  # Americans raise it in "animal" and "family"; "man" and "men" stay apart
    "ɪ i / ŋ ɹ",  # sing, near
    "ɛ eɪ / ɹ",  # square
    "ʊ u / ɹ",  # tour
    "ɔ oʊ / ɹ",  # four
    "d > dʒ / ɹ", "tʰ > tʃ / ɹ",  # drink, tree
)  # fmt: skip
_ELSEWHERE = ("i j", "u w", "y ɥ", "n ŋ / k ɡ x kʰ")
_IBERIAN = ("b β", "d ð", "ɡ ɣ", "ʎ j", "r ɾ / coda", "n > ŋ / coda", "n > m / p b m f")
_MERGERS = {
    "ar": ("a i u / weak", "dʒ > ʒ ɡ"),  # short vowels are not written, so the reading guesses
    "ca": (*_IBERIAN, "ə a / weak"),
    "de": ("ʁ ɐ", "ɐ ə / weak", "ɐ > - / weak", "ə > - / n l m", "z > s", "ɛ e / weak"),
    "es": (*_IBERIAN, "θ > s", "ð d > θ - / end"),
    "fr": ("ø œ ə", "ə > -", "e ɛ / weak end", "o ɔ / weak", "ɲ > n"),
    "it": ("e ɛ", "o ɔ", "r ɾ", "s z", "ts dz"),
    "ja": ("ŋ n m ɲ / coda", "ɡ > ŋ", "n ɲ / i j", "h ç", "z > dʑ ts",
           "i ɯ > - / end k s t ts tɕ ɕ p h"),
    "ko": ("e ɛ", "p b", "t d", "k ɡ", "tɕ dʑ", "s ɕ", "l ɾ", "p t k > - / coda"),
    "pt": ("ʁ x", "ʁ x ɹ ɾ", "s ʃ z ʒ / coda", "ɨ e i ə / weak", "ɨ ə > -", "ʊ u o / weak",
           "ɐ a ə ɑ̃ / weak ŋ m n", "ŋ > n m -", "l > w ʊ / coda", "t tʃ / i", "d dʒ / i"),
    "ru": ("ɐ a ə / weak", "ɪ i e ɨ / weak", "e ɛ", "n ɲ", "ɪ i"),
    "yue": ("i ɪ", "u ʊ", "ø œ", "p pʰ / coda", "t tʰ / coda", "k kʰ / coda", "ŋ > - / a ɐ ɔ"),
    "zh": ("a ɑ", "ə ɤ", "ʊ > u o", "ɛ > a / n", "o > ɤ", "ʐ > ɝ / coda"),
}  # fmt: skip
# Where nothing is known of a language's accents, its readings are not trusted this finely.
_UNDESCRIBED = ("e ɛ", "o ɔ", "i ɪ", "u ʊ", "a ɑ ɐ", "ə ɐ ʌ", "r ɾ ɹ", "x h")


def accepted_units(
    unit_set: UnitSet, units: Ints, words: Ints, weak: Sequence[bool] | None = None
) -> np.ndarray:
    """(sounds, units + 1) mask of what counts as saying each sound. `weak` ones have no stress."""
    following = np.append(units[1:], 0)
    following[lasts_of(words)] = unit_set.omitted
    vowels = np.bincount(words, [is_vowel(unit_set.units[unit]) for unit in units])
    stressless, long = weak or [False] * len(units), (vowels > 1)[words].tolist()
    rows = zip(units.tolist(), following.tolist(), stressless, long, strict=True)
    return np.array([_accepted(unit_set, *row) for row in rows]).reshape(len(units), -1)


@lru_cache(maxsize=8192)
def _accepted(unit_set: UnitSet, unit: int, following: int, weak: bool, long: bool) -> np.ndarray:
    asked, after = unit_set.names[unit], unit_set.names[following]
    settings = {after or "end", "coda" * (not after or not is_vowel(after)), "weak" * weak}
    settings.add(f"{after}…" * long)
    accepted = {asked}
    for rule in _rules(unit_set.language):
        merged, _, where = rule.partition("/")
        these, _, others = merged.partition(">")
        if asked in these.split() and (not where or settings & set(where.split())):
            accepted.update((others or these).split())
    if unit_set.language == "en" and after == "ɹ":  # "far" and "four" stay apart in every accent
        accepted -= {"ɑ", "ɔ"} - {asked} if asked in ("ɑ", "ɔ") else set()
    return np.array([(name or "-") in accepted for name in unit_set.names])


def _rules(language: str) -> tuple[str, ...]:
    return _ENGLISH if language == "en" else _ELSEWHERE + _MERGERS.get(language, _UNDESCRIBED)
