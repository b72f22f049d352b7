"""Keep the database's starter lessons the same as those that this release ships.

An entry that stays keeps its id, so attempts, homework and bookmarks still point to it. Teachers'
copies are lessons of their own and are not touched.
"""

from collections.abc import Iterator
from dataclasses import asdict
from functools import cache
from hashlib import sha256

from sqlalchemy import select
from sqlalchemy.orm import Session

from dtwcheck.classroom.homework import marks
from dtwcheck.classroom.lessons import import_export, lessons, packs
from dtwcheck.classroom.store.models import Entry, Lesson, Pair, Setting

_SETTING = "starter course"
_COPIED = ("text", "frame", "translation", "accepted", "wrong", "voice", "position")


def is_current(db: Session) -> bool:
    stored = db.get(Setting, _SETTING)
    return stored is not None and stored.value == edition()


def bring_up_to_date(db: Session) -> None:
    """A lesson that is no longer shipped stays, since a class may be using it."""
    starters = db.scalars(select(Lesson).where(Lesson.starter_key.is_not(None)))
    present = {lesson.starter_key: lesson for lesson in starters}
    for pack in packs.starter_lessons():
        if pack.key in present:
            _update(db, present[pack.key], pack)
        else:
            import_export.put(db, Lesson(starter_key=pack.key), pack)
    db.merge(Setting(name=_SETTING, value=edition()))


@cache
def edition() -> str:
    """A digest of every file of the course."""
    digest = sha256()
    for path in sorted(packs.STARTER_FOLDER.glob("[0-9]*/*")):
        digest.update(f"{path.parent.name}/{path.name}".encode() + path.read_bytes())
    return digest.hexdigest()


def _update(db: Session, lesson: Lesson, pack: packs.LessonPack) -> None:
    lesson.title, lesson.language, lesson.description = pack.title, pack.language, pack.description
    lesson.sounds = [asdict(sound) for sound in pack.sounds]
    old = {entry.text_key: entry for entry in lesson.entries}
    stale: list[Entry | Pair] = [e for e in lesson.entries if old[e.text_key] is not e]
    for position, new in enumerate(import_export.item_entries(pack), 1):
        new.position = position
        if kept := old.pop(new.text_key, None):
            _copy(new, kept)
        else:
            new.lesson_id = lesson.id
            db.add(new)
    old_pairs = {_words(pair.entries): pair for pair in lesson.pairs}
    for halves in import_export.pair_entries(pack):
        if pair := old_pairs.pop(_words(halves), None):
            merged = list(_merged(pair, halves))
            gone = {one.id for one in pair.entries if one not in merged}
            pair.entries = merged
            marks.drop_steps(db, lesson.id, gone)
        else:
            lessons.put_pair(db, lesson, halves)
    db.flush()
    for part in [*stale, *old.values(), *old_pairs.values()]:
        lessons.remove(db, part)


def _words(halves: list[Entry]) -> tuple[str, str]:
    return halves[0].text_key, halves[1].text_key


def _merged(pair: Pair, halves: list[Entry]) -> Iterator[Entry]:
    old = {(entry.text_key, entry.position % 2): entry for entry in pair.entries}
    for position, new in enumerate(halves):
        new.position, new.lesson_id = position, pair.lesson_id
        kept = old.pop((new.text_key, position % 2), None)
        yield _copy(new, kept) if kept else new


def _copy(new: Entry, kept: Entry) -> Entry:
    for name in _COPIED:
        setattr(kept, name, getattr(new, name))
    if [(f.kind, f.data) for f in kept.files] != [(f.kind, f.data) for f in new.files]:
        kept.files, new.files = list(new.files), []
    return kept
