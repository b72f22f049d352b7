"""A text's sentences, and what their wording says of their tune."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from dtwcheck.text.transcript import Transcript

_ENDING = re.compile(r"([.!?。！？؟।]+)[\"'”’»)\]」\s]*$")
_QUESTION_MARKS = frozenset("?？؟")
_TITLES = frozenset({"mr", "mrs", "ms", "dr", "st", "prof", "etc", "vs"})
_FEWEST_UNMARKED = 3  # words; fewer with no closing mark are an entry in a list
_MAY_FALL = frozenset("who whom whose what which when where why how or".split())  # noqa: SIM905
_SUBJECTS = frozenset({"i", "you", "he", "she", "it", "we", "they"})


class Sentence(NamedTuple):
    words: range
    asks: bool  # it ends in a question mark
    likely_tune: str | None  # "rise" or "fall", going by the closing mark and any question word
    certain_tune: str | None  # where no other tune gives the sentence its meaning


def sentences_of(transcript: Transcript) -> Iterator[Sentence]:
    starts, first = [word.start for word in transcript.words], 0
    # Each word with the marks after it: French puts a blank before "?".
    spelt = [transcript.text[a:b] for a, b in zip(starts, [*starts[1:], None], strict=True)]
    for index, text in enumerate(spelt):
        is_last, ending = index == len(spelt) - 1, _ENDING.search(text)
        mark = ending[1] if ending else ""
        if not is_last and (not mark or (mark == "." and _is_abbreviation(text))):
            continue
        if mark or index + 1 - first >= _FEWEST_UNMARKED:
            asks = bool(_QUESTION_MARKS & set(mark))
            tunes = _tunes(spelt[first : index + 1], mark, transcript.english)
            yield Sentence(range(first, index + 1), asks, *tunes)
        first = index + 1


def _is_abbreviation(text: str) -> bool:
    stem = text.strip().removesuffix(".").casefold()
    return stem in _TITLES or "." in stem or (len(stem) == 1 and stem.isascii())


def _tunes(words: list[str], mark: str, english: bool) -> tuple[str | None, str | None]:
    if not _QUESTION_MARKS & set(mark):
        return ("fall" if mark else None), None
    stems = re.findall(r"[^\W\d]+", " ".join(words).casefold())
    has_tag = any("," in word for word in words)
    if not english or has_tag or _MAY_FALL & set(stems):
        return None, None
    # "You like cats?" is a question by its tune alone. "Do you like cats?" is one either way.
    return "rise", "rise" if stems and stems[0] in _SUBJECTS else None
