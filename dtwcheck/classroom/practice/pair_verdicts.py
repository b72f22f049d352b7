"""Say the pair: one verdict from two judges, so that it and the colours cannot disagree.

The colours come from checking the take against the word that was asked for. Which word was heard
comes from weighing the two against each other, which is the keener judge of what parts them.
"""

from collections.abc import Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from typing import Literal, NamedTuple, TypeAlias

from dtwcheck.phrases import phrase
from dtwcheck.result import PhoneResult, Result, WordResult
from dtwcheck.text.transcript import Sound

Heard: TypeAlias = Literal["asked", "other", "neither"]

_LIKE_THE_OTHER = phrase(
    "This sounded as it does in the other word. Listen to both, and try again."
)
_ORDER = ("good", "fair", "bad")


class PairVerdict(NamedTuple):
    result: Result
    heard: Heard | None  # None when the two words could not be told apart


def better_match(asked: Result, other: Result) -> Heard:
    """Which of two checks of one take went better, if either has nothing bad."""
    best = max(asked, other, key=lambda result: result.score or 0)
    if asked.score == other.score or best.status != "ok" or _worst(best) == "bad":
        return "neither"
    return "asked" if best is asked else "other"


def reconcile(result: Result, heard: Heard, other: Sequence[Sound]) -> PairVerdict:
    """`result` is the check against the word asked for; `other` holds the other word's sounds."""
    if result.status != "ok":
        return PairVerdict(result, "other" if heard == "other" else "neither")
    phones = [phone for word in result.words for phone in word.phones]
    parting = _parting(phones, other)
    if any(phones[at].withheld for at in parting):
        return PairVerdict(result, None)
    # Where the sounds are the same, the words differ in stress, tone or length.
    grades = [phones[at].grade for at in parting] or [one.grade for one in result.prosody]
    if not grades:
        return PairVerdict(result, None)
    if heard == "asked":
        return PairVerdict(result, "neither" if "bad" in grades else "asked")
    has_fault = set(grades) != {"good"} or any(word.added for word in result.words)
    if has_fault or (heard == "neither" and _worst(result) == "bad"):
        return PairVerdict(result, heard)
    if not parting:
        return PairVerdict(result, None)
    if heard == "other":
        return PairVerdict(_regraded(result, parting, is_heard=True), "other")
    return PairVerdict(_regraded(result, parting, is_heard=False), None)


def _parting(phones: Sequence[PhoneResult], other: Sequence[Sound]) -> set[int]:
    """The sounds that the other word lacks. Where it only has more, the one before."""
    ours, theirs = [phone.ipa for phone in phones], [sound.ipa for sound in other]
    changes = SequenceMatcher(None, ours, theirs, autojunk=False).get_opcodes()
    return {
        at
        for change, start, end, _, _ in changes
        if change != "equal"
        for at in range(start, end) or [max(start - 1, 0)]
    }


def _worst(result: Result) -> str:
    grades = [phone.grade for word in result.words for phone in word.phones]
    return max([*grades, *(one.grade for one in result.prosody)], key=_ORDER.index)


def _regraded(result: Result, parting: set[int], *, is_heard: bool) -> Result:
    """Paint the parting sounds bad if the other word was heard, else as not judged."""
    words, first = [], 0
    for word in result.words:
        own = {at - first for at in parting} & set(range(len(word.phones)))
        words.append(_marked_down(word, own) if is_heard else _withheld(word, own))
        first += len(word.phones)
    score = round((result.score or 0) * (1 - is_heard * len(parting) / first))
    return replace(result, words=tuple(words), score=score)


def _marked_down(word: WordResult, own: set[int]) -> WordResult:
    phones = (
        replace(one, grade="bad", score=0.0, heard=None, heard_ipa=None, tip=_LIKE_THE_OTHER)
        if at in own
        else one
        for at, one in enumerate(word.phones)
    )
    letters = (replace(one, grade="bad") if own & {*one.phones} else one for one in word.letters)
    score = round(word.score * (1 - len(own) / len(word.phones)))
    return replace(word, phones=tuple(phones), letters=tuple(letters), score=score)


def _withheld(word: WordResult, own: set[int]) -> WordResult:
    phones = (
        replace(one, withheld=at in own or one.withheld) for at, one in enumerate(word.phones)
    )
    return replace(word, phones=tuple(phones))
