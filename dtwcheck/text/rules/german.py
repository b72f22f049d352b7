"""German: ordinals written with a full stop, dates, years, prices and abbreviations."""

import re

from dtwcheck.text import espeak_words
from dtwcheck.text.number_words import spelt_out
from dtwcheck.text.word_parts import Letters, Part, Surroundings

# After these, a number at the start of a text is an ordinal and not the numbering of a list.
ORDINAL_NOUNS = frozenset(
    """Januar Jänner Februar März April Mai Juni Juli August September Oktober November Dezember
    Klasse Stock Etage Platz Preis Jahrhundert Mal Advent Weltkrieg Geburtstag Liga Person
    Kapitel""".split()  # noqa: SIM905
)

_ENDINGS = {
    **dict.fromkeys(("am", "im", "vom", "zum", "beim", "zur", "den", "dem", "des"), ("n",)),
    **dict.fromkeys(("die", "das", "ins"), ("", "n")),
    "der": ("", "n"),
}
_INFLECTED = re.compile(r"(?:[mdsk]?ein|ihr|unser|eur|dies|jed)e[mnrs]")
_ABBREVIATIONS = {
    "z.b.": "zum Beispiel", "d.h.": "das heißt", "usw.": "und so weiter", "bzw.": "beziehungsweise",
    "ca.": "circa", "nr.": "Nummer", "dr.": "Doktor", "hr.": "Herr", "fr.": "Frau",
    "str.": "Straße", "etw.": "etwas", "jd.": "jemand", "jdn.": "jemanden", "jdm.": "jemandem",
    "km": "Kilometer", "kg": "Kilogramm", "cm": "Zentimeter",
}  # fmt: skip
_ORDINAL = re.compile(r"([0-9]{1,3})\.(?:([01]?[0-9])\.([0-9]{4})?)?[,;:!?.]?")
_YEAR = re.compile(r"1[1-9][0-9][0-9]")
_PRICE = re.compile(r"([0-9]{1,6}),([0-9]{2})€?")
_TIME = re.compile(r"([012]?[0-9])[:.]([0-5][0-9])")


def read(letters: Letters, tag: str, around: Surroundings) -> Part | None:
    if spellings := _spelt_out("".join(letters), around):
        return espeak_words.read_as(letters, spellings, tag)
    return espeak_words.read(letters, tag, around)


def _spelt_out(typed: str, around: Surroundings) -> list[str]:
    bare, previous = typed.strip(".,;:!?()"), around.previous.lower()
    if said := _ABBREVIATIONS.get(bare.lower() + "." * ("." in typed)) or _ABBREVIATIONS.get(bare):
        return [said]
    if ordinal := _ORDINAL.fullmatch(typed):
        return _ordinals(ordinal, around)
    if _YEAR.fullmatch(bare):
        return [_year(bare), bare]
    if (time := _TIME.fullmatch(bare)) and around.following.startswith("Uhr"):
        return [str(int(time[1])) + " Uhr" * (time[2] != "00")]
    if bare == "Uhr" and (time := _TIME.fullmatch(previous)) and time[2] != "00":
        return [str(int(time[2]))]  # "8.30 Uhr" is said "acht Uhr dreißig"
    if (price := _PRICE.fullmatch(bare)) and bare.endswith("€"):
        return [f"{price[1]} Euro {int(price[2]) or ''}".strip()]
    return []


def _ordinals(match: re.Match[str], around: Surroundings) -> list[str]:
    previous = around.previous.lower()
    endings = ("n",) if _INFLECTED.fullmatch(previous) else _ENDINGS.get(previous)
    certain = bool(endings or match[2]) or around.following.strip(".,!?") in ORDINAL_NOUNS
    if not (certain or around.after or around.alone):
        return []  # the full stop ends the sentence
    numbers = [int(number) for number in (match[1], match[2]) if number]
    year = [_year(match[3])] if match[3] else []
    said = [
        " ".join([*(spelt_out(number, "de", "ordinal") + ending for number in numbers), *year])
        for ending in endings or ("r", "", "s", "n")
    ]
    if certain:
        return said
    return [*said, match[1]] if around.following[:1].islower() else [match[1], *said]


def _year(digits: str) -> str:
    if not _YEAR.fullmatch(digits):
        return digits
    return f"{spelt_out(int(digits[:2]), 'de')}hundert {int(digits[2:]) or ''}".strip()
