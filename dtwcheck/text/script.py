"""Grapheme clusters in any script: splitting, classifying and romanising them."""

import unicodedata
from collections.abc import Sequence

import regex
from anyascii import anyascii

APOSTROPHES = frozenset("'’‘ʼ`´′＇")
HYPHENS = frozenset("-‐‑")

_CLUSTER = regex.compile(r"\X")
_LATIN = regex.compile(r"\p{Script=Latin}")
_HAN = regex.compile(r"\p{Script=Han}")
_INVISIBLE = regex.compile(r"[\p{Variation_Selector}\p{Me}]|(?!\u200c)\p{Cf}")
# These two take 20 ms each to compile, so that waits for their use.
_UNREADABLE = (
    r"(?:(?!(?<=\w)['·-](?=\w)|(?<=\d)[.,:](?=\d)|(?<=\d)[%€$£])[^\p{L}\p{M}\p{N}\u200c])+"
)
_OVERLONG = r"(?:(?!\s)\X){40}(?=\w)"  # eSpeak drops the end of a longer word
_WIDE_PAUSE = regex.compile("[，。、！？；：]")  # Chinese and Japanese leave no blank after these


def clusters(text: str) -> tuple[str, ...]:
    return tuple(_CLUSTER.findall(text))


def is_spoken(cluster: str) -> bool:
    """Whether it is a letter or digit, as against punctuation or a picture."""
    return any(character.isalnum() for character in cluster)


def is_han(cluster: str) -> bool:
    return bool(_HAN.match(cluster))


def is_latin(cluster: str) -> bool:
    return bool(_LATIN.search(unicodedata.normalize("NFKC", cluster)))


def romanised(cluster: str) -> str:
    """In lower-case ASCII letters and digits; "" only for what is not spoken."""
    if not is_spoken(cluster):
        return ""
    plain = anyascii(unicodedata.normalize("NFKC", cluster)).lower()
    return "".join(filter(str.isalnum, plain)) or "'"


def readable(letters: Sequence[str]) -> str:
    """What an engine may be given of a token: no picture, markup or mark that it would name."""
    plain = "".join("'" if c in APOSTROPHES else "-" if c in HYPHENS else c for c in letters)
    visible = _INVISIBLE.sub("", unicodedata.normalize("NFC", plain))
    spaced = regex.sub(
        _UNREADABLE, lambda gap: ", " if _WIDE_PAUSE.search(gap[0]) else " ", visible
    )
    return regex.sub(_OVERLONG, r"\g<0>, ", spaced).strip(" ,'·-")
