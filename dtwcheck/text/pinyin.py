"""The sounds of one Mandarin syllable, from its pinyin."""

import re
from functools import cache
from typing import NamedTuple

from dtwcheck.text.inventory import is_nucleus

_INITIALS = {
    "b": "p", "p": "pʰ", "m": "m", "f": "f", "d": "t", "t": "tʰ", "n": "n", "l": "l", "g": "k",
    "k": "kʰ", "h": "x", "j": "tɕ", "q": "tɕʰ", "x": "ɕ", "zh": "ʈʂ", "ch": "ʈʂʰ", "sh": "ʂ",
    "r": "ʐ", "z": "ts", "c": "tsʰ", "s": "s",
}  # fmt: skip
# "letters:sound", or the letters alone where they are the IPA. ü is written v.
_FINALS = (
    "a", "o:w+o", "e:ɤ", "i", "u", "v:y", "ai:aɪ", "ei:eɪ", "ao:aʊ", "ou:oʊ", "a n", "e:ə n",
    "a:ɑ ng:ŋ", "e:ɤ ng:ŋ", "o:ʊ ng:ŋ", "er:ɝ", "i:j a", "i:j e:ɛ", "i:j ao:aʊ", "i:j u:oʊ",
    "i:j a:ɛ n", "i n", "i:j a:ɑ ng:ŋ", "i ng:ŋ", "i:j o:ʊ ng:ŋ", "u:w a", "u:w o", "u:w ai:aɪ",
    "u:w i:eɪ", "u:w a n", "u:w+ə n", "u:w a:ɑ ng:ŋ", "v:ɥ e:ɛ", "v:ɥ a:ɛ n", "v:y n",
)  # fmt: skip
# Syllables with no initial, where they are spelt or said otherwise than a final.
_ALONE = (
    "o", "yi:i", "yi:i n", "yi:i ng:ŋ", "y:j a", "y:j o", "y:j e:ɛ", "y:j ao:aʊ", "y:j ou:oʊ",
    "y:j a:ɛ n", "y:j a:ɑ ng:ŋ", "y:j o:ʊ ng:ŋ", "wu:u", "w a", "w o", "w ai:aɪ", "w ei:eɪ",
    "w a n", "w e:ə n", "w a:ɑ ng:ŋ", "w e:ɤ ng:ŋ", "yu:y", "yu:ɥ e:ɛ", "yu:ɥ a:ɛ n", "yu:y n",
    "ng:ŋ̩", "n:n̩", "m:m̩",
)  # fmt: skip
_APICAL_AFTER = ("z", "c", "s", "zh", "ch", "sh", "r")


class PinyinSound(NamedTuple):
    ipa: str
    letters: range  # of the syllable
    nucleus: bool


@cache
def syllable_sounds(syllable: str) -> tuple[PinyinSound, ...]:
    """Empty if it is no syllable. It is in lower case with no tone; ü may be written v.

    A final r, as in "wanr", takes the place of an n before it.
    """
    spelling = syllable.replace("ü", "v")
    if sounds := _plain(spelling):
        return sounds
    if spelling.endswith("r") and (stem := _plain(spelling[:-1])):
        kept = stem[:-1] if stem[-1].ipa == "n" else stem
        return (*kept, PinyinSound("ɻ", range(kept[-1].letters.stop, len(spelling)), False))
    return ()


def _plain(spelling: str) -> tuple[PinyinSound, ...]:
    if alone := _by_spelling(_ALONE).get(spelling):
        return _placed(alone)
    initial = found[0] if (found := re.match("[zcs]h|[^aeiouvwy]", spelling)) else ""
    final = spelling[len(initial) :]
    if initial in ("j", "q", "x") or final == "ue":
        final = final.replace("u", "v", final.startswith("u"))
    pieces = (
        "i:ɹ̩" if final == "i" and initial in _APICAL_AFTER else _by_spelling(_FINALS).get(final)
    )
    if not pieces:
        return ()
    if not initial:
        return _placed(pieces) if final[0] in "aeo" else ()
    return _placed(f"{initial}:{_INITIALS[initial]} {pieces}") if initial in _INITIALS else ()


@cache
def _by_spelling(table: tuple[str, ...]) -> dict[str, str]:
    return {re.sub(r":\S+| ", "", pieces): pieces for pieces in table}


def _placed(pieces: str) -> tuple[PinyinSound, ...]:
    sounds, at = [], 0
    for piece in pieces.split():
        letters, _, said = piece.partition(":")
        for ipa in (said or letters).split("+"):
            sounds.append(PinyinSound(ipa, range(at, at + len(letters)), is_nucleus(ipa)))
        at += len(letters)
    return tuple(sounds)
