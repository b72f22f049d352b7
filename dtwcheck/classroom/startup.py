"""Open the store, adding the cookie key, the first teacher and the starter course if missing."""

import secrets
from pathlib import Path

from sqlalchemy import select
from sqlalchemy.orm import Session

from dtwcheck.classroom.lessons import import_export, packs
from dtwcheck.classroom.store.database import Store, take_turn
from dtwcheck.classroom.store.models import Lesson, Setting, Teacher

_COOKIE_KEY = "cookie key"


def open_store(url: str | Path | None = None, *, create: bool = True) -> Store:
    store = Store(url, create=create)
    try:
        with store.transaction() as db:
            if db.get(Setting, _COOKIE_KEY) is None or _missing_lessons(db):
                take_turn(db.connection())
                _furnish(db)
    except BaseException:
        store.close()
        raise
    return store


def cookie_key(db: Session) -> str:
    return db.get_one(Setting, _COOKIE_KEY).value


def _furnish(db: Session) -> None:
    if db.get(Setting, _COOKIE_KEY) is None:
        db.add_all([Setting(name=_COOKIE_KEY, value=secrets.token_hex(32)), Teacher()])
    for pack in _missing_lessons(db):
        import_export.put(db, Lesson(starter_key=pack.key), pack)


def _missing_lessons(db: Session) -> list[packs.LessonPack]:
    present = set(db.scalars(select(Lesson.starter_key)))
    return [pack for pack in packs.starter_lessons() if pack.key not in present]
