"""Open the store, adding the cookie key, the first teacher and the current starter course."""

import secrets
from pathlib import Path

from sqlalchemy.orm import Session

from dtwcheck.classroom.lessons import starter_course
from dtwcheck.classroom.store.database import Store, take_turn
from dtwcheck.classroom.store.models import Setting, Teacher

_COOKIE_KEY = "cookie key"


def open_store(url: str | Path | None = None, *, create: bool = True) -> Store:
    store = Store(url, create=create)
    try:
        with store.transaction() as db:
            if db.get(Setting, _COOKIE_KEY) is None or not starter_course.is_current(db):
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
    if not starter_course.is_current(db):
        starter_course.bring_up_to_date(db)
