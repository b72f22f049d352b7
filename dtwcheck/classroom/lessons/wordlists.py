"""Read a pasted or saved list of words into entries, naming each problem by its row."""

from collections.abc import Iterator
from dataclasses import dataclass

from sqlalchemy import select
from sqlalchemy.orm import Session

from dtwcheck.classroom.inputs import InputError
from dtwcheck.classroom.lessons import lessons
from dtwcheck.classroom.lessons.packs.manifest import MAX_ENTRIES
from dtwcheck.classroom.lessons.pronunciation import with_sounds
from dtwcheck.classroom.store.models import Entry, Lesson
from dtwcheck.errors import DtwcheckError
from dtwcheck.files import Source
from dtwcheck.tables import Row, Table, read_table

_ALIASES = {
    **dict.fromkeys(("word", "words", "sentence", "sentences", "phrase"), "text"),
    **dict.fromkeys(("meaning", "translations"), "translation"),
    "sounds": "pronunciation",
}


@dataclass(frozen=True)
class Listed:
    row: int
    text: str
    entry: Entry | None = None  # None for a problem, or a word that is there already
    problem: str = ""


def read_list(source: Source, encoding: str | None = None) -> Table:
    table = read_table(
        source,
        required=("text",),
        optional=("translation", "pronunciation", "voice"),
        aliases=_ALIASES,
        headerless=True,
        encoding=encoding,
        max_rows=MAX_ENTRIES,
    )
    if not len(table):
        raise InputError("The list has no rows below its header. Add a row for each word.")
    return table


def texts_in(db: Session, lesson: Lesson) -> set[str]:
    return set(db.scalars(select(Entry.text).filter_by(lesson_id=lesson.id, pair_id=None)))


def review(table: Table, language: str, present: set[str]) -> Iterator[Listed]:
    """Saves nothing: hand the entries to `lessons.append`."""
    seen = set(present)
    for row in table:
        try:
            entry = _entry(row, language)
        except DtwcheckError as cause:
            yield Listed(row.number, row["text"], problem=str(cause))
        else:
            yield Listed(row.number, entry.plain, None if entry.text in seen else entry)
            seen.add(entry.text)


def _entry(row: Row, language: str) -> Entry:
    if row.problem:
        raise InputError(row.problem)
    text = row["text"]
    if row["pronunciation"]:
        if len(text.split()) > 1:
            raise InputError(
                "The pronunciation column is for one word. In a sentence, write [read]{R EH1 D}."
            )
        text = with_sounds(text, [row["pronunciation"]], language)
    return lessons.new_entry(language, text, row["translation"], row["voice"])
