"""A new release's starter lessons reach a database that an earlier one made."""

import shutil
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from sqlalchemy import select

from dtwcheck.classroom.lessons import import_export, packs, starter_course
from dtwcheck.classroom.startup import open_store
from dtwcheck.classroom.store.database import Store
from dtwcheck.classroom.store.models import Attempt, Entry, Lesson, Teacher

RELEASED = Path(__file__).parents[1] / "fixtures" / "database-0001.db"


def starters(db):
    query = select(Lesson).where(Lesson.starter_key.is_not(None)).order_by(Lesson.starter_key)
    return list(db.scalars(query))


def ship(monkeypatch, pack, edition):
    monkeypatch.setattr(packs, "starter_lessons", lambda: (pack,))
    monkeypatch.setattr(starter_course, "edition", lambda: edition)


def test_changed_lessons_arrive_and_copies_and_ids_stay(tmp_path, monkeypatch):
    old = packs.starter_lessons()[0]
    ship(monkeypatch, old, "first")
    with closing(open_store(tmp_path / "s.db")) as store, store.transaction() as db:
        copy_id = import_export.import_lesson(db, db.scalar(select(Teacher)), old).id
        ids = {e.text: e.id for e in db.scalars(select(Entry).where(Entry.lesson_id != copy_id))}
    again = packs.Media("again.mp3", "audio/mpeg", lambda: b"said again")
    first, *rest = old.pairs
    new = replace(
        old,
        title="Renamed",
        items=(packs.Item("zebra"), replace(old.items[1], recordings=(again,)), *old.items[2:]),
        pairs=(replace(first, recordings=(again, again), sentences=()), *rest[1:]),
    )
    ship(monkeypatch, new, "second")
    with closing(open_store(tmp_path / "s.db")) as store, store.transaction() as db:
        (lesson,) = starters(db)
        assert import_export.as_pack(lesson) == new
        assert import_export.as_pack(db.get(Lesson, copy_id)) == old
        kept = [*lesson.entries[1:], *(entry for pair in lesson.pairs for entry in pair.entries)]
        assert [entry.id for entry in kept] == [ids[entry.text] for entry in kept]


def test_the_released_database_gets_todays_course_and_keeps_its_attempts(tmp_path):
    def attempts(db):
        return [(a.id, a.entry_id, a.score, a.result) for a in db.scalars(select(Attempt))]

    shutil.copy(RELEASED, path := tmp_path / "old.db")
    with closing(Store(path)) as store, store.transaction() as db:
        before = attempts(db)
    with closing(open_store(path)) as store, store.transaction() as db:
        assert before and attempts(db) == before
        today = {lesson.starter_key: import_export.as_pack(lesson) for lesson in starters(db)}
        assert all(today[pack.key] == pack for pack in packs.starter_lessons())
