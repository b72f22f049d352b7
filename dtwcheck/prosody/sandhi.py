"""The tones that Mandarin syllables take in speech, which are not always the dictionary's."""

from collections.abc import Sequence
from typing import NamedTuple

NEUTRAL = 5
_SHORT_PHRASE = 4  # syllables; a longer one may be grouped in several ways


class WrittenTone(NamedTuple):
    tone: int
    spelling: str  # the character, or the pinyin in lower case with no tone
    ends_phrase: bool  # a pause, a punctuation mark or the end follows


def spoken_tones(syllables: Sequence[WrittenTone]) -> list[tuple[int, ...]]:
    """For each syllable, the tones that are right. The one to teach comes first."""
    spoken: list[tuple[int, ...]] = []
    phrase: list[WrittenTone] = []
    for number, syllable in enumerate(syllables, 1):
        phrase.append(syllable)
        if syllable.ends_phrase or number == len(syllables):
            spoken += [_in_phrase(phrase, at) for at in range(len(phrase))]
            phrase = []
    return spoken


def _in_phrase(phrase: list[WrittenTone], at: int) -> tuple[int, ...]:
    tone, spelling, _ = phrase[at]
    following, later, *_ = [*(one.tone for one in phrase[at + 1 : at + 3]), None, None]
    weak = (NEUTRAL,) * (at > 0)  # 看一看, 好不好
    if following is None:
        return (tone,)
    if spelling == "一" or (spelling, tone) == ("yi", 1):
        changed = (2,) if following == 4 else (2, 4) if following == NEUTRAL else (4,)
        # It stays first in numbers and dates, and pinyin's yī may be another word.
        counts = spelling == "yi" or (at > 0 and phrase[at - 1].spelling in "第十初")
        return (*((1, *changed) if counts else (*changed, 1)), *weak)
    if spelling == "不":
        return (*{4: (2,), NEUTRAL: (4, 2)}.get(following, (4,)), *weak)
    if (spelling, tone, following) == ("bu", 4, 4):
        return (2, 4, *weak)
    if (tone, following) == (3, 3):
        return (2,) if later != 3 and len(phrase) <= _SHORT_PHRASE else (2, 3)
    if (tone, following) == (3, NEUTRAL):
        return (3, 2)  # 哪里 rises and 姐姐 does not
    return (tone,)
