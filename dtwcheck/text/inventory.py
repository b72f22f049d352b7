"""The one inventory of IPA sounds that the network knows, and how any sound maps onto it."""

import re
import unicodedata
from collections.abc import Sequence
from functools import cache

from dtwcheck.text.ipa_chart import CHART, is_vowel

# In the order of ARPAbet's names, then the weak vowel.
_ENGLISH = (
    "ɑ æ ʌ ɔ aʊ aɪ b tʃ d ð ɛ ɝ eɪ f ɡ h ɪ i dʒ kʰ l m n ŋ oʊ ɔɪ pʰ ɹ s ʃ tʰ θ ʊ u v w j z ʒ ə"
)
ENGLISH_UNITS = tuple(_ENGLISH.split())
UNITS = (*ENGLISH_UNITS, *(unit for unit in CHART if unit not in ENGLISH_UNITS))
LONG = "ː"

# Sounds that the network does not tell from a neighbour. Marks such as ʲ and ˤ are dropped too.
_STAND_INS = {
    "ɑ": "ɒ", "a": "ɶ ä", "ə": "ɘ", "ɝ": "ɚ", "œ": "ɞ", "ø": "ɵ", "ɪ": "ᵻ", "y": "ʏ ʉ",
    "ɹ̩": "ɻ̩ z̩ ʐ̩", "ɛ̃": "œ̃ ẽ æ̃", "ɑ̃": "ã ɐ̃ ʌ̃", "ɔ̃": "õ", "aɪ": "ai ɑi æi aɨ ɑɨ",
    "aʊ": "au ɑu ɑʊ ʌʊ", "eɪ": "ei ɛɪ ɛi", "oʊ": "ou əʊ", "ɔɪ": "oi oɪ ɔi ɔʏ ɔø ɔɨ",
    "b": "ɓ ʙ", "d": "ɗ", "ɡ": "ɢ ɠ", "ɟ": "ʄ", "k": "ǀ ǃ ǁ ǂ", "f": "ɸ", "v": "ʋ", "ʒ": "r̝",
    "ʃ": "ɧ r̝̊", "ʐ": "ɻ ʑ", "ç": "ç ɬ", "x": "χ", "ʁ": "ʀ", "ħ": "ʜ", "h": "ɦ", "m": "ɱ", "n": "ɳ",
    "ɲ": "nʲ", "ŋ": "ɴ", "l": "ɫ ɭ ʟ ɮ", "ɾ": "ɽ ɺ", "j": "ʝ", "w": "ɰ ʍ", "ʈʂ": "tʂ",
    "ʈʂʰ": "tʂʰ", "tɕʰ": "tʃʰ", "dʒ": "dʐ ɖʐ",
}  # fmt: skip
_UNIT_OF = {unit: unit for unit in UNITS} | {
    unicodedata.normalize("NFD", symbol): unit
    for unit, symbols in _STAND_INS.items()
    for symbol in symbols.split()
}
# These write p, t and k for stops with a puff of air, and their b, d and g have little voice.
_ASPIRATING = frozenset({"en", "de", "cy", "sv", "da", "nb", "no", "fa", "tr", "ga"})

_TYPED = {"g": "ɡ", ":": LONG, "ε": "ɛ", "Φ": "ɸ", "ʧ": "tʃ", "ʤ": "dʒ", "ʦ": "ts", "ʣ": "dz",
          "ʨ": "tɕ", "ʥ": "dʑ", "A": "a", "\u0361": "", "\u035c": ""}  # fmt: skip
# Where eSpeak NG's symbol is not the sound that is said: "written>said".
_MENDS = {
    "cy": "ø>ə", "de": "ɜ>ɐ ɑː>aː ɑ>a r>ʁ ɾ>ʁ ɔø>ɔʏ", "es": "ɛ>e pː>p", "et": "ɵ>ɤ ɵː>ɤː ʎ>l",
    "fi": "ɪ>i ɪː>iː q>k", "it": "ɪ>i ʊ>u", "ja": "ä>a äː>aː ɯᵝ>ɯ ɯᵝː>ɯː ũ>ɴ ɽ>ɾ ɽʲ>ɾʲ",
    "lt": "ɭ>l ɭʲ>lʲ ʂ>s ʂʲ>sʲ l̩>l", "mt": "c>k", "ru": "y>ɨ ɑ>a ʌ>ɐ ɭ>ɫ ɭʲ>lʲ tʃʲ>tɕ",
    "ta": "ʉ>ɯ", "tr": "ɪ>i ʊ>u ɔ>o ɛ>e œ>ø", "vi": "y>ɯ", "pl": "ʃ>ʂ ʒ>ʐ tʃ>ʈʂ",
    **dict.fromkeys(("hi", "pa", "ur", "mr", "gu", "bn", "ne"), "c>tʃ cʰ>tʃʰ ɟ>dʒ ɟʰ>dʒʰ"),
}  # fmt: skip

_MARKS = "\u0300-\u036f\u02b0-\u02c7\u02d0\u02d1\u02de\u02e0-\u02e4\u1d2c-\u1d61"
_PAIRS = sorted({symbol[:2] for symbol in _UNIT_OF if re.match(f".[^{_MARKS}]", symbol)})
_SEGMENT = re.compile(f"(?:{'|'.join(_PAIRS)}|(?![{_MARKS}])[^\\W\\d_])[{_MARKS}]*")
_SYLLABIC, _NOT_SYLLABIC = "\u0329", "\u032f"


def segments(ipa: str) -> tuple[str, ...]:
    """`ipa` as single sounds. Stress marks, tone digits and what is no sound are left out.

    An affricate or a closing diphthong is one sound, and so is a sound written twice: it is long.
    """
    plain = unicodedata.normalize("NFD", "".join(_TYPED.get(c, c) for c in ipa if c not in "ˈˌ"))
    found: list[str] = []
    for segment in _SEGMENT.findall(plain):
        if found and segment == found[-1]:
            found[-1] += LONG
        elif _known(segment):
            found.append(re.sub(r"([ːʲ])\1+", r"\1", segment))
    return tuple(segment.replace("c\u0327", "ç") for segment in found)


def espeak_segments(phonemes: Sequence[str], language: str) -> list[tuple[str, ...]]:
    """The true sounds of each of a word's phonemes, as eSpeak NG writes them.

    A doubled consonant becomes one long sound, and leaves its second phoneme with none.
    """
    base = _base(language)
    mends = dict(_decomposed(pair).split(">") for pair in _MENDS.get(base, "").split())
    found = [tuple(mends.get(s, s) for s in segments(phoneme)) for phoneme in phonemes]
    if base == "de":  # r with no vowel after it is a vowel itself
        for at, after in enumerate([*found, ()][1:]):
            if found[at] == ("ʁ",) and not (after and is_nucleus(after[0])):
                found[at] = ("ɐ" + _NOT_SYLLABIC,)
    for at in range(len(found) - 1):
        if len(found[at]) == 1 and found[at] == found[at + 1] and not is_nucleus(found[at][0]):
            found[at : at + 2] = (found[at][0].removesuffix(LONG) + LONG,), ()
    return found


@cache
def unit_of(ipa: str, language: str) -> str:
    """The unit that stands for one sound of a language. It ignores length."""
    unit = _known(_decomposed(ipa)) or "ə"
    return unit + "ʰ" if unit in ("p", "t", "k") and _base(language) in _ASPIRATING else unit


def written(unit: str, language: str) -> str:
    """A unit in the IPA of the language's dictionaries, which mark no puff that is always there."""
    return unit.removesuffix("ʰ") if _base(language) in _ASPIRATING else unit


@cache
def is_nucleus(ipa: str) -> bool:
    """Whether a sound can carry a syllable: a vowel, or a consonant marked as syllabic."""
    return _SYLLABIC in ipa or (is_vowel(unit_of(ipa, "")) and _NOT_SYLLABIC not in ipa)


def _known(segment: str) -> str | None:
    """The unit for the segment with as many of its marks as the inventory has."""
    letters = re.sub(f"[{_MARKS}]", "", segment)
    marks = re.findall(f"[{_MARKS}]", segment)
    tries = (segment.replace(LONG, ""), *(letters + mark for mark in marks), letters, letters[:1])
    return next((_UNIT_OF[one] for one in tries if one in _UNIT_OF), None)


def _decomposed(text: str) -> str:
    return unicodedata.normalize("NFD", text)


def _base(language: str) -> str:
    return language.partition("-")[0]
