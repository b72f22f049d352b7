"""Read a pasted or saved list of words into entries, naming each problem by its row."""

import html
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from sqlalchemy import select
from sqlalchemy.orm import Session

from dtwcheck.classroom.inputs import InputError
from dtwcheck.classroom.lessons import lessons
from dtwcheck.classroom.lessons.list_headings import is_heading
from dtwcheck.classroom.lessons.list_layout import ROLES, SEPARATORS, Layout, cut_by, guess_layout
from dtwcheck.classroom.lessons.packs.manifest import MAX_ENTRIES
from dtwcheck.classroom.lessons.pronunciation import with_sounds, word_sounds
from dtwcheck.classroom.store.models import Entry, Lesson
from dtwcheck.errors import DtwcheckError, OptionError
from dtwcheck.files import Source
from dtwcheck.phrases import phrase
from dtwcheck.tables import Row, Table
from dtwcheck.tables.columns import left_out, read_sheets
from dtwcheck.tables.records import Record, Sheet, opening, too_many_rows
from dtwcheck.text.notation import without_numbering

_INLINE_TAG = re.compile(
    r"(?is)<(rt|rp|style)\b[^<>]*>.*?</\1>|<!--.*?-->"
    r"|</?(?:a|b|i|u|s|em|strong|span|font|sub|sup|small|big|mark|ruby|rb)(?:\s[^<>]*)?>"
)
_BLOCK_TAG = re.compile(
    r"(?i)</?(?:br|p|div|li|ul|ol|hr|img|h[1-6]|table|tr|td)(?:\s[^<>]*)?/?>|\[sound:[^\]]*\]"
)
_ENTITY = re.compile(r"&(?:\w+|#x?[0-9a-fA-F]+);")
_BOLD = re.compile(r"\*\*(\S.*?)\*\*")
_CLOZE = re.compile(r"\{\{c\d+::(.*?)(?:::.*?)?\}\}")
_BETWEEN_SLASHES = re.compile(r"/[^/]+/|\[[^\[\]]+\]")


@dataclass(frozen=True)
class ListChoices:
    """What a teacher may say of a list. Whatever she leaves out is guessed."""

    encoding: str | None = None
    sheet: str = ""
    separator: str = ""
    roles: Sequence[str] = ()
    has_header: bool | None = None


@dataclass(frozen=True)
class Listed:
    sheet: str  # "" unless the list has several
    row: int
    entry: Entry | None = None  # None for a problem, or a word that is there already
    problem: str = ""
    text: str = ""  # of a row with a problem

    @property
    def key(self) -> str:
        return f"{self.row} {self.sheet}"

    @property
    def complaint(self) -> str:
        if self.sheet:
            return phrase(
                "Sheet “{sheet}”, row {row}: {problem_phrase}",
                sheet=self.sheet,
                row=self.row,
                problem_phrase=self.problem,
            )
        return phrase("Row {row}: {problem_phrase}", row=self.row, problem_phrase=self.problem)


@dataclass(frozen=True)
class WordList:
    tables: dict[str, Table]  # by sheet
    layout: Layout  # of the first
    first_rows: list[Record]  # of the first, from the top
    sheets: list[str]  # all that the file has
    notes: list[str]

    def __len__(self) -> int:
        return sum(map(len, self.tables.values()))


def read_list(source: Source, language: str, choices: ListChoices) -> WordList:
    """Every sheet is read, but for those with no header where another has one."""
    every = read_sheets(source, choices.encoding)
    sheets = [sheet for sheet in every if choices.sheet in ("", sheet.name)]
    if not sheets:
        raise InputError(phrase("The list has no sheet “{sheet}”.", sheet=choices.sheet[:40]))
    _check(choices)
    guesses = [(sheet, guess_layout(sheet, language, choices.separator)) for sheet in sheets]
    guesses = [guess for guess in guesses if guess[1].header] or guesses
    laid_out = [(sheet, _chosen(sheet, layout, choices)) for sheet, layout in guesses]
    tables = {sheet.name: _table(sheet, layout) for sheet, layout in laid_out}
    notes = [left_out(sheet) for sheet in sheets if sheet.name not in tables]
    if len(tables) > 1:
        notes.append(phrase("These sheets were read: {sheets}.", sheets=", ".join(tables)))
    first, layout = laid_out[0]
    rows = opening(cut_by(first, layout.separator))
    if choices.has_header is None and not layout.header and len(rows) > 1:
        notes += [
            phrase(
                "The first row, “{cell}”, was read as a word. "
                "If it is a heading, the list has no column of words.",
                cell=cell,
            )
            for cell, role in zip(rows[0][1], layout.roles, strict=False)
            if role == "text" and is_heading(cell)
        ]
    found = WordList(tables, layout, rows, [sheet.name for sheet in every], notes)
    if len(found) > MAX_ENTRIES:
        raise too_many_rows(MAX_ENTRIES)
    if not len(found):
        raise InputError(phrase("The list has no rows below its header. Add a row for each word."))
    return found


def texts_in(db: Session, lesson: Lesson) -> set[str]:
    return set(db.scalars(select(Entry.text).filter_by(lesson_id=lesson.id, pair_id=None)))


def review(
    words: WordList, language: str, present: set[str], corrections: Mapping[str, str] | None = None
) -> Iterator[Listed]:
    """Saves nothing: hand the entries to `lessons.append`.

    `corrections` has pronunciations by `Listed.key`, which take the place of the list's own.
    """
    seen = set(present)
    for name, table in words.tables.items():
        for row in table:
            listed = Listed(name if len(words.tables) > 1 else "", row.number)
            try:
                entry = _entry(row, language, (corrections or {}).get(listed.key, ""))
            except DtwcheckError as cause:
                yield replace(listed, problem=str(cause), text=_plain(row["text"]))
            else:
                yield replace(listed, entry=None if entry.text in seen else entry)
                seen.add(entry.text)


def pronounced(text: str, pronunciation: str, language: str) -> str:
    """The text marked up with what a list or a teacher gives as the sounds of all of it."""
    ways = _BETWEEN_SLASHES.findall(pronunciation)
    pronunciation = " | ".join(f"/{way[1:-1]}/" for way in ways) or pronunciation
    count = len(word_sounds(text, language))
    if count == 1:
        return with_sounds(text, [pronunciation], language)
    pieces = ways[0][1:-1].split() if ways else pronunciation.split()
    if len(pieces) != count or (not ways and pronunciation.isupper()):
        raise InputError(
            phrase(
                "The pronunciation does not have a part for each word. "
                "Put a blank between the words, as in /ˈaɪs kriːm/."
            )
        )
    return with_sounds(text, [f"/{piece}/" if ways else piece for piece in pieces], language)


def _check(choices: ListChoices) -> None:
    named = list(filter(None, choices.roles))
    if choices.separator not in ("", *SEPARATORS) or not set(named) <= set(ROLES):
        raise OptionError(
            f"The columns are {', '.join(ROLES)}, and the separators {', '.join(SEPARATORS)}."
        )
    if choices.roles and ("text" not in named or len(set(named)) < len(named)):
        raise InputError(phrase("Choose one column for the words, and use no choice twice."))


def _chosen(sheet: Sheet, layout: Layout, choices: ListChoices) -> Layout:
    header = layout.header
    if choices.has_header is not None and choices.has_header != bool(header):
        header = opening(cut_by(sheet, layout.separator))[0][0] if choices.has_header else 0
    roles = (*choices.roles, *[""] * (len(layout.roles) - len(choices.roles)))
    return Layout(layout.separator, header, roles if choices.roles else layout.roles)


def _table(sheet: Sheet, layout: Layout) -> Table:
    cut = cut_by(sheet, layout.separator)
    headings = dict(opening(cut)).get(layout.header, [])
    # Only in a text file can a stray delimiter make a row too long.
    width = max(len(layout.roles), len(headings), len(opening(cut)[0][1]) if sheet.name else 0)
    places = {role: at for at, role in enumerate(layout.roles) if role}
    return Table(cut, (layout.header, (headings + [""] * width)[:width]), places, ROLES)


def _entry(row: Row, language: str, correction: str) -> Entry:
    if row.problem:
        raise InputError(row.problem)
    text = without_numbering(_plain(row["text"]), language)
    if text and (pronunciation := correction.strip() or _plain(row["pronunciation"])):
        text = pronounced(text, pronunciation, language)
    return lessons.new_entry(language, text, _plain(row["translation"]), row["voice"])


def _plain(cell: str) -> str:
    """Less the HTML, Markdown's bold and the other markup of a flash card."""
    text = _BLOCK_TAG.sub(" ", _INLINE_TAG.sub("", _CLOZE.sub(r"\1", _BOLD.sub(r"\1", cell))))
    return " ".join(_ENTITY.sub(lambda entity: html.unescape(entity[0]), text).split())
