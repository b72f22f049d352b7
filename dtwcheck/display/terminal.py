"""Paint a result as text, with a mark under each letter for those who see no colour."""

import os
import sys
import textwrap
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TextIO

from dtwcheck.display.labels import is_sayable, printable, spelling
from dtwcheck.display.palettes import DEFAULT_PALETTE, MARKS, WITHHELD_MARK, colours
from dtwcheck.result import LetterResult, Result, WordResult

_EMPHASIS = {"good": "", "fair": "4;", "bad": "1;4;", "silent": ""}  # 1 is bold, 4 underlined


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
            [self._wrapped(*note) for word in result.words for note in _notes(word)],
            warnings,
        ]
        return "\n\n".join("\n".join(block) for block in blocks if block)

    def legend(self) -> str:
        keys = (self._painted(f"{mark} {grade}", grade) for grade, mark in MARKS.items())
        return "Key: " + "  ".join(keys)

    def letters(self, result: Result) -> str:
        """The words in colour, each line followed by a line of marks."""
        if _runs_right_to_left(result.text):
            # Terminals differ in whether they reorder such text, so no line could match it.
            words = " ".join(self._word(word) for word in result.words)
            marks = "  ".join(self._marks(word) for word in result.words)
            return f"{words}\nIn reading order: {marks}"
        return "\n".join(
            " ".join(map(draw, line)).rstrip()
            for line in self._lines(result.words)
            for draw in (self._word, self._marks)
        )

    def _lines(self, words: tuple[WordResult, ...]) -> Iterator[list[WordResult]]:
        line: list[WordResult] = []
        used = 0
        for word in words:
            if line and used + _columns(word.text) > self.width:
                yield line
                line, used = [], 0
            line.append(word)
            used += _columns(word.text) + 1
        yield line

    def _word(self, word: WordResult) -> str:
        return "".join(self._painted(printable(each.text), each.grade) for each in word.letters)

    def _marks(self, word: WordResult) -> str:
        marks, so_far, used = [], "", 0
        for letter in word.letters:
            so_far += letter.text  # an accent or a joined emoji has no width of its own
            count = max(_columns(so_far) - used, 0)
            marks.append(self._painted(_mark(word, letter) * count, letter.grade, emphasis=False))
            used += count
        return "".join(marks)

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
