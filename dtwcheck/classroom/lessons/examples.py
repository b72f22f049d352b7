"""Find what a teacher has stored for a text. SQLAlchemy is loaded only for another database."""

import os
import sqlite3
import unicodedata
from collections.abc import Mapping, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, field
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import TYPE_CHECKING, Any

from dtwcheck.classroom.lessons.pronunciation import marked_like
from dtwcheck.classroom.store.location import NoStoreError, StoreError, configured_url, default_file
from dtwcheck.errors import VoiceError
from dtwcheck.options import Options
from dtwcheck.synthesis.voices import find_voice
from dtwcheck.text import languages, markup

if TYPE_CHECKING:
    from sqlalchemy.orm import Session

    from dtwcheck.classroom.store.database import Store

MAX_TAKES = 8

# The newest entry that a teacher has given a recording, a voice or a pronunciation. A check runs
# this before any migration, so migrations must keep these columns.
_QUERY = """
SELECT entries.text, entries.voice, files.data
FROM entries LEFT JOIN files
  ON files.entry_id = entries.id AND files.kind = 'recording' AND NOT files.from_starter
WHERE entries.id = (
  SELECT entries.id FROM entries
  JOIN lessons ON lessons.id = entries.lesson_id
  LEFT JOIN files ON files.entry_id = entries.id AND files.kind = 'recording'
  WHERE entries.text_key = :key AND lessons.teacher_id IS NOT NULL
    AND (:teacher = 0 OR lessons.teacher_id = :teacher)
    AND (:class = 0 OR lessons.id IN (SELECT lesson_id FROM assignments WHERE class_id = :class))
    AND (NOT files.from_starter
      OR files.id IS NULL AND (entries.voice IS NOT NULL OR entries.text LIKE '%]{%'))
  ORDER BY files.id IS NULL, entries.id DESC LIMIT 1
)
ORDER BY files.id
"""


@dataclass(frozen=True)
class Example:
    """What a take is held against: recordings if there are any, else a voice."""

    text: str
    recordings: list[bytes] = field(default_factory=list)
    voice: str | None = None

    @property
    def options(self) -> dict[str, Any]:
        """For `Checker.check`."""
        return {"reference": self.recordings or None} | (
            {"voice": self.voice} if self.voice else {}
        )


def text_key(text: str, language: str) -> str:
    """The same for texts that differ only in case, spacing, markup, region or end punctuation."""
    plain = unicodedata.normalize("NFC", markup.parse(text)[0]).casefold().replace("’", "'")
    words = filter(None, (word.strip('.,;:!?¡¿…"“”«»。！？؟') for word in plain.split()))
    spelt = f"{base_language(language)} {' '.join(words)}"
    return sha256(spelt.encode(errors="replace")).hexdigest()[:32]


def base_language(language: str) -> str:
    tag = languages.normalise(language)
    return "en" if languages.is_english(tag) else tag.partition("-")[0]


def usable_voice(name: str | None, language: str) -> str | None:
    """A lesson may come from a computer with other voices; then the usual one speaks."""
    try:
        if name:
            find_voice(name, language)
    except VoiceError:
        return None
    return name


def stored_example(
    text: str,
    options: Mapping[str, Any],
    db: "Session | None" = None,
    *,
    teacher_id: int = 0,
    class_id: int = 0,
) -> Example:
    """For a check with no reference of its own. Naming a voice or the gop method opts out."""
    if options.get("voice") or options.get("method") == "gop":
        return Example(text)
    language = options.get("language") or Options.language
    values = {"key": text_key(text, language), "teacher": teacher_id, "class": class_id}
    rows = _in_session(db, values) if db else _in_own_database(values)
    if not rows:
        return Example(text)
    marked, voice, _ = rows[0]
    # A recording of "You like cats." has the wrong tune for "You like cats?".
    same_tune = {text.rstrip()[-1:], marked.rstrip()[-1:]} != {".", "?"}
    recordings = [bytes(data) for _, _, data in rows if data and same_tune]
    return Example(marked_like(text, marked), recordings, usable_voice(voice, language))


def _in_own_database(values: dict[str, Any]) -> Sequence[Any]:
    if url := configured_url():
        with suppress(NoStoreError), _store(url).transaction() as db:
            return _in_session(db, values)
        return []
    path = default_file()
    if not os.access(path, os.F_OK):
        return []
    try:
        return _in_file(path, values)
    except sqlite3.Error as cause:
        if "no such table" in str(cause):  # it is being made at this moment
            return []
        raise StoreError(
            f"Cannot look for a stored reference in {path}: {cause}. Restore a backup, "
            "or check with --reference or --voice."
        ) from None


def _in_file(path: Path, values: dict[str, Any]) -> Sequence[Any]:
    def read(how: str) -> Sequence[Any]:
        with closing(sqlite3.connect(f"{path.absolute().as_uri()}?{how}", uri=True)) as connection:
            return connection.execute(_QUERY, values).fetchall()

    try:
        return read("mode=rw")  # a read-only connection would leave its log files behind
    except sqlite3.OperationalError:  # no room or no right to make those files
        return read("immutable=1")


def _in_session(db: "Session", values: dict[str, Any]) -> Sequence[Any]:
    from sqlalchemy import text

    return db.execute(text(_QUERY), values).all()


@cache
def _store(url: str) -> "Store":
    from dtwcheck.classroom.store.database import Store

    return Store(url, create=False)
