"""Mandarin, as characters or as pinyin with tone marks or digits."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

from dtwcheck.text.pinyin import syllable_sounds
from dtwcheck.text.rules import han
from dtwcheck.text.rules.mandarin_words import FULL_ER, NEUTRAL, SEVERAL_READINGS, usual_reading
from dtwcheck.text.script import clusters
from dtwcheck.text.transcript import Pronunciation, Ruby
from dtwcheck.text.word_parts import Letters, Part, Surroundings, foreign_sound, in_a_row

NEUTRAL_TONE = 5

_MARKS = {"\u0304": 1, "\u0301": 2, "\u030c": 3, "\u0306": 3, "\u0300": 4}
_LONGEST_SYLLABLE = 7
_TONED = re.compile("[\u0304\u0301\u030c\u0306\u0300]|[a-zA-Z][0-5]")
_COUNTED = "个個本只隻条條张張件位岁歲点點天次块塊杯年"  # after these, 2 is 两


class TypedSyllable(NamedTuple):
    spelling: str
    tone: int | None
    letters: tuple[tuple[int, ...], ...]  # of the token, for each letter of the spelling


def read(letters: Letters, tag: str, around: Surroundings) -> Part | None:
    nearby = unicodedata.normalize("NFD", " ".join((*around.before, *letters, *around.after)))
    toned = bool(_TONED.search(nearby) or _TONED.search("".join(letters)))
    return han.read_runs(
        letters,
        lambda start, end: _characters(han.characters(letters, start, end, _number), around),
        lambda start, end: _pinyin(letters, start, end, toned),
    )


def is_reading_of(typed: str, characters: str) -> bool:
    """Whether it is pinyin for these characters, tones aside."""
    from pypinyin import Style, pinyin

    found = [_split(clusters(word), 0, len(clusters(word))) for word in typed.split()]
    said = [syllable.spelling for word in found for syllable in word]
    if len(said) + 1 == len(characters) and characters[-1] in "儿兒":
        said[-1:] = [said[-1].removesuffix("r"), "er"] if said else []
    known = pinyin(list(characters), style=Style.NORMAL, heteronym=True)
    return all(found) and len(said) == len(known) and all(map(list.__contains__, known, said))


def _pinyin(letters: Letters, start: int, end: int, toned: bool) -> Part | None:
    """An unmarked syllable is neutral, unless the text marks no tone at all."""
    if not (syllables := _split(letters, start, end)):
        return None
    sounds, said = [], []
    for spelling, marked, owners in syllables:
        tone = marked or (NEUTRAL_TONE if toned else None)
        for sound in syllable_sounds(spelling):
            own = [index for at in sound.letters for index in owners[at]]
            sounds.append(foreign_sound(sound.ipa, own, tone=tone))
        said.append(_for_voice(f"{spelling}{tone or 1}"))
    starts = tuple(syllable.letters[0][0] for syllable in syllables)
    return Part((tuple(sounds),), "rules", " ".join(said), syllable_starts=starts)


def _split(letters: Sequence[str], start: int, end: int) -> list[TypedSyllable]:
    """Empty unless all of the span is pinyin."""
    chunks: list[list[tuple[str, int | None, tuple[int, ...]]]] = [[]]
    for at in range(start, end):
        plain = unicodedata.normalize("NFKD", letters[at]).lower().replace("ɑ", "a")
        last = chunks[-1][-1] if chunks[-1] else None
        if plain[:1].isalpha():
            tone = next((_MARKS[mark] for mark in plain if mark in _MARKS), None)
            chunks[-1].append(("v" if "\u0308" in plain else plain[0], tone, (at,)))
        elif plain == ":" and last and last[0] == "u":
            chunks[-1][-1] = ("v", last[1], (*last[2], at))
        elif plain.isdigit():
            if not last or plain not in "012345":
                return []
            chunks[-1][-1] = (last[0], int(plain) or NEUTRAL_TONE, last[2])
            chunks.append([])
        elif plain:
            chunks.append([])
    syllables: list[TypedSyllable] = []
    for chunk in filter(None, chunks):
        spelling, tones, owners = zip(*chunk, strict=True)
        cuts = _cuts("".join(spelling), tones)
        if spelling == ("r",) and syllables:  # as in "nar3" typed "na3r"
            before = syllables.pop()
            syllables.append(TypedSyllable(before[0] + "r", before.tone, before.letters + owners))
        elif not cuts:
            return []
        for a, b in zip(cuts, cuts[1:], strict=False):
            tone = next(filter(None, tones[a:b]), None)
            syllables.append(TypedSyllable("".join(spelling[a:b]), tone, owners[a:b]))
    return syllables if all(syllable_sounds(one.spelling) for one in syllables) else []


def _cuts(spelling: str, tones: Sequence[int | None]) -> list[int]:
    """Where syllables start and end: as few as can be, and few that start with a vowel."""
    best: dict[int, tuple[float, list[int]]] = {0: (0, [0])}
    for end in range(1, len(spelling) + 1):
        for start in range(max(end - _LONGEST_SYLLABLE, 0), end):
            piece = spelling[start:end]
            hummed = piece in ("m", "n", "ng", "mr", "nr", "ngr") and piece != spelling
            if start in best and syllable_sounds(piece) and not hummed:
                marks = sum(map(bool, tones[start:end]))
                cost = best[start][0] + 1 + 0.5 * (start > 0 and piece[0] in "aeo")
                if marks < 2 and (end not in best or cost < best[end][0]):
                    best[end] = cost, [*best[start][1], end]
    return best[len(spelling)][1] if len(spelling) in best else []


def _number(digits: str, following: str) -> str:
    if digits == "2" and following[:1] in set(_COUNTED):
        return "两"
    return han.number_in("zh", digits, one_by_one=len(digits) == 4 and following.startswith("年"))


def _characters(found: han.Characters, around: Surroundings) -> Part | None:
    text = "".join(character for character, _ in found)
    simplified = _simplifier().convert(text)
    text = simplified if len(simplified) == len(text) else text
    readings = _readings(text, around)
    if not readings or not all(syllable_sounds(r[:-1]) for ways in readings for r in ways):
        return None
    parts: list[Part] = []
    for at, ((_, own), ways) in enumerate(zip(found, readings, strict=True)):
        if parts and _is_r_ending(text, at) and syllable_sounds(readings[at - 1][0][:-1] + "r"):
            parts[-1] = _with_r(parts[-1], readings[at - 1], found[at - 1][1], own)
            continue
        voiced = _in_sandhi(text, at, readings) or ways[0]
        ruby = (Ruby(own[0], own[-1] + 1, _with_mark(ways[0])),)
        variants = tuple(_sounds(way, own) for way in ways)
        parts.append(Part(variants, "dictionary", _for_voice(voiced), ruby))
    part = in_a_row(parts)
    return replace(part, ruby=han.merged(part.ruby))


def _readings(text: str, around: Surroundings) -> list[list[str]]:
    """Each character's readings in numbered pinyin, the likeliest first; empty if one has none."""
    from pypinyin import Style, lazy_pinyin
    from pypinyin.constants import PHRASES_DICT
    from pypinyin.seg.simpleseg import seg

    readings: list[list[str]] = []
    for word in seg(text):
        said = lazy_pinyin(word, style=Style.TONE3, neutral_tone_with_five=True, errors="ignore")
        if len(said) != len(word):
            return []
        for character, reading in zip(word, said, strict=True):
            if word not in PHRASES_DICT and character in SEVERAL_READINGS:
                at, alone = len(readings), around.alone and len(text) == 1
                readings.append(usual_reading(text[:at], character, text[at + 1 :], alone))
            else:  # pypinyin writes the sandhi of these two, but only in some words
                plain = {"一": "yi1", "不": "bu4"}.get(character, reading)
                readings.append([reading if reading.endswith("5") else plain])
    for at in range(1, len(text)):
        if neutral := NEUTRAL.get(text[at - 1 : at + 1]):
            readings[at] = list(dict.fromkeys([neutral, *readings[at]]))
        elif text[at] == text[at - 1] or (
            text[at] in "不一" and text[at - 1] == text[at + 1 : at + 2]
        ):
            readings[at] = list(dict.fromkeys([*readings[at], readings[at][0][:-1] + "5"]))
    return readings


def _is_r_ending(text: str, at: int) -> bool:
    return text[at] == "儿" and not FULL_ER & {text[at - 1 : at + 1], text[at : at + 2]}


def _with_r(before: Part, ways: Sequence[str], own: tuple[int, ...], er: tuple[int, ...]) -> Part:
    curled = [_sounds(f"{way[:-1]}r{way[-1]}", own) for way in ways]
    variants = tuple((*one[:-1], replace(one[-1], letters=er)) for one in curled)
    ruby = (*before.ruby, Ruby(er[0], er[-1] + 1, "r"))
    return Part(variants, "dictionary", before.said + " er5", ruby)


def _in_sandhi(text: str, at: int, readings: Sequence[Sequence[str]]) -> str:
    """一 and 不 as the voice should say them. It changes third tones by itself."""
    if text[at] not in "一不" or at + 1 == len(text) or readings[at][0].endswith("5"):
        return ""
    counting = set("第十零一二三四五六七八九月号") & {text[at - 1 : at], text[at + 1]}
    if text[at] == "一" and counting:
        return ""
    return readings[at][0][:-1] + ("2" if readings[at + 1][0].endswith("4") else "4")


def _sounds(numbered: str, letters: tuple[int, ...]) -> Pronunciation:
    sounds = syllable_sounds(numbered[:-1])
    return tuple(foreign_sound(sound.ipa, letters, tone=int(numbered[-1])) for sound in sounds)


def _for_voice(numbered: str) -> str:
    """eSpeak has no syllables that end in r, but for "er"."""
    spelling, tone = numbered[:-1], numbered[-1]
    return f"{spelling[:-1]}{tone} er5" if spelling[-1] == "r" and spelling != "er" else numbered


def _with_mark(numbered: str) -> str:
    from pypinyin.contrib.tone_convert import to_tone

    return str(to_tone(numbered.removesuffix("5")))


@cache
def _simplifier() -> Any:
    """pypinyin knows words in simplified characters only."""
    from opencc import OpenCC

    return OpenCC("t2s")
