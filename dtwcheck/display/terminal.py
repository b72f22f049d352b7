"""Paint a result as text, with a mark under each letter for those who see no colour."""

import os
import sys
import textwrap
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TextIO

from dtwcheck.display.labels import (
    is_sayable,
    letters_under,
    printable,
    spelling,
    syllable_spelling,
)
from dtwcheck.display.palettes import DEFAULT_PALETTE, MARKS, WITHHELD_MARK, colours
from dtwcheck.result import LetterResult, ProsodyResult, Result, WordResult

_EMPHASIS = {"good": "", "fair": "4;", "bad": "1;4;", "silent": ""}  # 1 is bold, 4 underlined
_EXTRA = "[...]"  # stands where speech was heard that is not in the text
_EXTRA_NOTES = {
    "word": ("bad", "something was said that is not in the text."),
    "repeat": ("silent", "something was said again, which costs nothing."),
    "filler": ("silent", "there was a hesitation, which costs nothing."),
}


def wants_colour(stream: TextIO) -> bool:
    if os.environ.get("NO_COLOR"):
        return False
    if os.environ.get("FORCE_COLOR", "0") not in ("", "0"):
        return True
    if not stream.isatty() or os.environ.get("TERM") == "dumb":
        return False
    if sys.platform == "win32":
        from colorama import just_fix_windows_console

        just_fix_windows_console()
    return True


@dataclass(frozen=True)
class Painter:
    palette: str = DEFAULT_PALETTE
    colour: bool = True
    width: int = 80

    def report(self, result: Result) -> str:
        """Everything about one take: letters, legend, scores, tips and warnings."""
        warnings = [self._wrapped("Note: ", warning) for warning in result.warnings]
        if result.status != "ok":
            return "\n".join([self._wrapped("", result.message), *warnings])
        if result.message:
            warnings.insert(0, self._wrapped("Note: ", result.message))
        blocks = [
            [self.letters(result)],
            [self.legend(), *_scores(result)],
            [self._wrapped(*note) for note in _all_notes(result)],
            warnings,
        ]
        return "\n\n".join("\n".join(block) for block in blocks if block)

    def legend(self) -> str:
        keys = (self._painted(f"{mark} {grade}", grade) for grade, mark in MARKS.items())
        return "Key: " + "  ".join(keys)

    def letters(self, result: Result) -> str:
        """The words in colour, each line followed by its marks, and by those for its prosody."""
        words, entries, extra = result.words, _by_word(result.prosody), _extra_marks(result)
        if _runs_right_to_left(result.text):
            # Terminals differ in whether they reorder such text, so no line could match it.
            painted = " ".join(self._word(word) for word in words)
            marks = "  ".join(self._marks(word) for word in words)
            return f"{painted}\nIn reading order: {marks}"
        drawn = []
        for line in self._lines(words, extra):
            rows: dict[str, list[str]] = {"words": [], "marks": []}
            rows |= {one.kind: [] for at in line for one in entries[at]}
            for at in line:
                if at >= 0:
                    own = {"words": self._word(words[at]), "marks": self._marks(words[at])}
                    for name, row in rows.items():
                        row.append(own.get(name) or self._lane(words[at], entries[at], name))
                if grade := extra.get(at):
                    own = {"words": _EXTRA, "marks": MARKS[grade] * len(_EXTRA)}
                    for name, row in rows.items():
                        cell = own.get(name, " " * len(_EXTRA))
                        row.append(self._painted(cell, grade, emphasis=False))
            drawn += [" ".join(rows.pop(name)).rstrip() for name in ("words", "marks")]
            drawn += [f"{' '.join(row)}  {kind}" for kind, row in rows.items()]
        return "\n".join(drawn)

    def _lines(self, words: tuple[WordResult, ...], extra: dict[int, str]) -> Iterator[list[int]]:
        """The indices of each line's words, with -1 for extra speech before the first."""
        line = [-1] * (-1 in extra)
        used = len(line) * (len(_EXTRA) + 1)
        for at, word in enumerate(words):
            width = _columns(word.text) + (at in extra) * (len(_EXTRA) + 1)
            if line and used + width > self.width:
                yield line
                line, used = [], 0
            line.append(at)
            used += width + 1
        yield line

    def _word(self, word: WordResult) -> str:
        return "".join(self._painted(printable(each.text), each.grade) for each in word.letters)

    def _marks(self, word: WordResult) -> str:
        return self._under(word, [(_mark(word, letter), letter.grade) for letter in word.letters])

    def _lane(self, word: WordResult, entries: list[ProsodyResult], kind: str) -> str:
        """The marks of one kind of prosody, under the syllables that were judged."""
        marks = [(" ", "silent")] * len(word.letters)
        for entry in sorted(entries, key=lambda one: list(MARKS).index(one.grade)):
            for at in letters_under(word, entry) if entry.kind == kind else ():
                marks[at] = MARKS[entry.grade], entry.grade
        return self._under(word, marks)

    def _under(self, word: WordResult, marks: list[tuple[str, str]]) -> str:
        """A mark and its grade for each letter, repeated to the letter's width."""
        drawn, so_far, used = [], "", 0
        for letter, (mark, grade) in zip(word.letters, marks, strict=True):
            so_far += letter.text  # an accent or a joined emoji has no width of its own
            count = max(_columns(so_far) - used, 0)
            drawn.append(self._painted(mark * count, grade, emphasis=False))
            used += count
        return "".join(drawn)

    def _painted(self, text: str, grade: str, *, emphasis: bool = True) -> str:
        code = colours(self.palette)[grade].terminal
        if not self.colour or not text.strip():
            return text
        return f"\x1b[{_EMPHASIS[grade] if emphasis else ''}38;5;{code}m{text}\x1b[0m"

    def _wrapped(self, lead: str, text: str) -> str:
        return textwrap.fill(
            lead + printable(text),
            max(self.width, 20),
            subsequent_indent="  " if lead else "",
            break_long_words=False,
            break_on_hyphens=False,
        )


def _columns(text: str) -> int:
    text = printable(text)
    if text.isascii():
        return len(text)
    from wcwidth import wcswidth  # slow to load

    return int(wcswidth(text))


def _runs_right_to_left(text: str) -> bool:
    return any(unicodedata.bidirectional(char) in ("R", "AL") for char in text)


def _mark(word: WordResult, letter: LetterResult) -> str:
    if letter.grade == "silent" and not is_sayable(letter.text):
        return " "
    if letter.phones and all(word.phones[index].withheld for index in letter.phones):
        return WITHHELD_MARK
    return MARKS[letter.grade]


def _scores(result: Result) -> Iterator[str]:
    yield f"Score: {result.score} of 100"
    if result.completeness is not None and result.completeness < 100:
        yield f"Completeness: {result.completeness}%"
    if (fluency := result.fluency) and fluency.score is not None:
        pauses = f"{fluency.pauses} pause{'' if fluency.pauses == 1 else 's'}"
        rate = f"{fluency.syllables_per_second:.1f} syllables a second"
        yield f"Fluency: {fluency.score} of 100 ({rate}, {pauses})"
    if fluency and fluency.words_correct_per_minute is not None:
        yield f"Words correct per minute: {fluency.words_correct_per_minute}"


def _by_word(entries: Iterable[ProsodyResult]) -> dict[int, list[ProsodyResult]]:
    grouped = defaultdict(list)
    for entry in entries:
        grouped[entry.word].append(entry)
    return grouped


def _extra_marks(result: Result) -> dict[int, str]:
    """The worst grade of the extra speech after each word."""
    in_order = sorted(result.extra, key=lambda one: one.kind == "word")
    return {one.after: _EXTRA_NOTES[one.kind][0] for one in in_order}


def _all_notes(result: Result) -> Iterator[tuple[str, str]]:
    """A mark and a remark for each fault, in the text's order."""
    entries = _by_word(one for one in result.prosody if one.grade != "good")
    for at in range(-1, len(result.words)):
        word = result.words[max(at, 0)]
        if at >= 0:
            yield from _notes(word)
        for entry in entries[at]:
            own = syllable_spelling(word, entry)
            place = f'"{word.text}"' if own == word.text else f'"{own}" in "{word.text}"'
            remark = f"The {entry.kind} on {place} is {entry.grade}. {entry.tip}"
            yield f"{MARKS[entry.grade]} ", remark
        for grade, remark in (_EXTRA_NOTES[one.kind] for one in result.extra if one.after == at):
            yield f"{MARKS[grade]} ", f'{"After" if at >= 0 else "Before"} "{word.text}", {remark}'


def _notes(word: WordResult) -> Iterator[tuple[str, str]]:
    """A mark and a remark for each thing that went wrong in a word."""
    if word.skipped:
        yield f"{MARKS['bad']} ", f'"{word.text}" was skipped.'
        return
    for index in range(-1, len(word.phones)):
        if index >= 0:
            phone = word.phones[index]
            place = f'{_named(word, index)} in "{word.text}"'
            if phone.withheld:
                yield f"{WITHHELD_MARK} ", f"{place} cannot be judged from this recording."
            elif phone.grade != "good":
                yield f"{MARKS[phone.grade]} ", f"{place} is {phone.grade}. {phone.tip}"
        for added in word.added:
            if added.after == index:
                where = f"After {_named(word, index)} in" if index >= 0 else "Before"
                yield f"{MARKS['bad']} ", f'{where} "{word.text}": {added.tip}'


def _named(word: WordResult, phone: int) -> str:
    letters = spelling(word, phone)
    return f'"{letters}"' if letters else f"sound {phone + 1}"
