"""Cantonese, as characters or as Jyutping."""

import re
import unicodedata
from dataclasses import replace

from dtwcheck.text.rules import han
from dtwcheck.text.transcript import Pronunciation, Ruby
from dtwcheck.text.word_parts import Letters, Part, Surroundings, foreign_sound, in_a_row

_INITIALS = {
    "b": "p", "p": "pʰ", "d": "t", "t": "tʰ", "g": "k", "k": "kʰ", "gw": "k w", "kw": "kʰ w",
    "z": "ts", "c": "tsʰ", "ng": "ŋ",
}  # fmt: skip
_VOWELS = {
    "aa": "a", "a": "ɐ", "e": "ɛ", "i": "i", "o": "ɔ", "u": "u", "oe": "œ", "eo": "ɵ", "yu": "y",
    "aai": "aɪ", "aau": "aʊ", "ai": "ɐ j", "au": "ɐ w", "ei": "eɪ", "eu": "ɛ w", "iu": "i w",
    "oi": "ɔɪ", "ou": "oʊ", "ui": "u j", "eoi": "ɵ ɥ",
}  # fmt: skip
_BEFORE_VELAR = {"i": "ɪ", "u": "ʊ"}
_SYLLABLE = re.compile(
    rf"(?:(ng|[gk]w|[bpmfdtnlgkhwzcsj])?({'|'.join(sorted(_VOWELS, key=len, reverse=True))})"
    r"((?:ng|[mnptk])(?![aeiouy]))?|(h)?(m|ng))([1-6])?"
)
_READINGS_OF_A_LONE_CHARACTER = 3


def read(letters: Letters, tag: str, around: Surroundings) -> Part | None:
    return han.read_runs(
        letters,
        lambda start, end: _characters(han.characters(letters, start, end, _number), around),
        lambda start, end: _jyutping(letters, start, end),
    )


def is_reading_of(typed: str, characters: str) -> bool:
    """Whether it is Jyutping with a syllable and a tone for each character."""
    syllables = _split(typed.lower().replace(" ", ""))
    return len(syllables) == len(characters) and all(one[6] for one in syllables)


def _split(text: str) -> list[re.Match[str]]:
    """Empty unless all of it is Jyutping."""
    found = list(_SYLLABLE.finditer(text))
    return found if sum(len(one[0]) for one in found) == len(text) else []


def _jyutping(letters: Letters, start: int, end: int) -> Part | None:
    shown = [at for at in range(start, end) if letters[at].isalnum()]
    syllables = _split(
        "".join(unicodedata.normalize("NFKC", letters[at]).lower()[0] for at in shown)
    )
    if not syllables:
        return None
    sounds = (
        replace(sound, letters=tuple(shown[at] for at in sound.letters))
        for syllable in syllables
        for sound in _sounds(syllable)
    )
    said = " ".join(one[0] + ("" if one[6] else "1") for one in syllables)
    starts = tuple(shown[one.start()] for one in syllables)
    return Part((tuple(sounds),), "rules", said, syllable_starts=starts)


def _sounds(syllable: re.Match[str]) -> Pronunciation:
    """With letters that count through the matched text."""
    initial, vowel, coda, aspirate, hum, tone = syllable.groups("")
    raised = _BEFORE_VELAR.get(vowel) if coda in ("ng", "k") else None
    said = (
        _INITIALS.get(initial, initial),
        raised or _VOWELS.get(vowel, ""),
        coda.replace("ng", "ŋ"),
        aspirate,
        hum and hum.replace("ng", "ŋ") + "\N{COMBINING VERTICAL LINE BELOW}",
    )
    return tuple(
        foreign_sound(ipa, range(*syllable.span(group)), tone=int(tone) if tone else None)
        for group, piece in enumerate(said, 1)
        for ipa in piece.split()
    )


def _number(digits: str, following: str) -> str:
    return han.number_in("yue", digits, one_by_one=len(digits) == 4 and following.startswith("年"))


def _characters(found: han.Characters, around: Surroundings) -> Part | None:
    import ToJyutping

    text = "".join(character for character, _ in found)
    readings = [[reading] for _, reading in ToJyutping.get_jyutping_list(text)]
    if len(text) == 1 and around.alone:
        readings = [ToJyutping.get_jyutping_candidates(text)[0][1][:_READINGS_OF_A_LONE_CHARACTER]]
    parts = []
    for (_, own), ways in zip(found, readings, strict=False):
        split = [_split((way or "").replace(" ", "")) for way in ways]
        if not (split and all(split)):
            return None
        variants = tuple(
            tuple(replace(sound, letters=own) for one in way for sound in _sounds(one))
            for way in split
        )
        parts.append(Part(variants, "dictionary", ways[0], (Ruby(own[0], own[-1] + 1, ways[0]),)))
    if not parts:
        return None
    part = in_a_row(parts)
    return replace(part, ruby=han.merged(part.ruby))
