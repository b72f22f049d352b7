"""What Chinese, Japanese and Korean share: unspaced text, with digits and Latin words in it."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from dtwcheck.text.english import reader as english
from dtwcheck.text.letters import spread
from dtwcheck.text.number_words import MAX_DIGITS, spelt_out
from dtwcheck.text.script import is_latin, is_spoken
from dtwcheck.text.transcript import Ruby
from dtwcheck.text.word_parts import Letters, Part, Surroundings, in_a_row, only

_PAUSES = {**dict.fromkeys("，、；：,;:", ","), "。": ".", "？": "?", "！": "!"}
_NUMBER = re.compile(r"[0-9]+(?:,[0-9]{3})*(?:\.[0-9]+)?%?")
_DECIMAL_POINT = {"zh": "点", "yue": "點", "ja": "点", "ko": "점"}

# Characters to read, each with the indices of the token's letters that it stands for.
Characters = list[tuple[str, tuple[int, ...]]]


def read_runs(
    letters: Letters,
    native: Callable[[int, int], Part | None],
    latin: Callable[[int, int], Part | None],
) -> Part | None:
    """Read each run of one script by its span. Latin letters that `latin` cannot are English."""
    parts = []
    for is_foreign, start, end in _runs(letters):
        part = latin(start, end) if is_foreign else native(start, end)
        if is_foreign and not part:
            part = english.read(only(letters, start, end), "en-us", Surroundings())
        if part is None:
            return None
        pause = _PAUSES.get("".join(letters[end : end + 1]), "")
        is_last = not any(map(is_spoken, letters[end:]))
        parts.append(part if is_last or not part.said else replace(part, said=part.said + pause))
    return in_a_row(parts) if parts else None


def characters(
    letters: Letters, start: int, end: int, number: Callable[[str, str], str]
) -> Characters:
    """The span's characters, with digits spelt out by `number(digits, what follows)`."""
    shown = [(at, unicodedata.normalize("NFKC", letters[at])[:1]) for at in range(start, end)]
    indices = [at for at, letter in shown if letter]
    text = "".join(letter for _, letter in shown)
    found: Characters = []
    position = 0
    for match in [*_NUMBER.finditer(text), None]:
        stop = match.start() if match else len(text)
        found += [(text[at], (indices[at],)) for at in range(position, stop) if text[at].isalnum()]
        if match:
            spelt = number(match[0].replace(",", ""), text[match.end() :])
            found += zip(spelt, spread(indices[stop : match.end()], len(spelt)), strict=True)
            position = match.end()
    return found


def number_in(language: str, digits: str, *, one_by_one: bool = False) -> str:
    """A number, perhaps with a decimal point, in the language's own characters."""
    whole, _, decimals = digits.removesuffix("%").partition(".")

    def each(run: str) -> str:
        return "".join(spelt_out(int(digit), language) for digit in run)

    if one_by_one or len(whole) > MAX_DIGITS or (whole[0] == "0" and whole[1:]):
        said = each(whole)
    else:
        said = spelt_out(int(whole), language)
    said += _DECIMAL_POINT[language] + each(decimals) if decimals else ""
    percent = {"ja": "{}パーセント", "ko": "{}퍼센트"}.get(language, "百分之{}")
    return (
        (percent.format(said) if digits.endswith("%") else said)
        .replace(" ", "")
        .replace("〇", "零")
    )


def _runs(letters: Sequence[str]) -> Iterator[tuple[bool, int, int]]:
    """Whether each run is Latin, and its span. Tone digits and apostrophes stay with Latin."""
    kinds: list[bool | None] = []
    for at, letter in enumerate(letters):
        previous = kinds[-1] if kinds else None
        between = previous is not None and is_spoken("".join(letters[at + 1 : at + 2]))
        if is_latin(letter):
            kinds.append(True)
        elif not letter or (previous and (letter.isdigit() or (letter in "'’:" and between))):
            kinds.append(previous)
        elif is_spoken(letter):
            kinds.append(False)
        elif previous is False and letters[at - 1].isdigit():
            kinds.append(False if letter in "%％" or (letter in ".," and between) else None)
        else:
            kinds.append(None)
    position = 0
    for kind, run in groupby(kinds):
        size = len(list(run))
        if kind is not None:
            yield kind, position, position + size
        position += size


def merged(ruby: Sequence[Ruby]) -> tuple[Ruby, ...]:
    """With readings that share a letter, as the syllables of a number do, made one."""
    found: list[Ruby] = []
    for one in ruby:
        if found and one.start < found[-1].end:
            found[-1] = Ruby(found[-1].start, one.end, found[-1].text + one.text)
        else:
            found.append(one)
    return tuple(found)
