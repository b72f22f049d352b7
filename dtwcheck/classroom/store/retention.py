"""How long learners' recordings are kept."""

import time

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from dtwcheck.classroom.accounts import lockouts
from dtwcheck.classroom.store.database import delete_rows, wipe_after_commit
from dtwcheck.classroom.store.models import AttemptAudio, SchoolClass

_SHORTEST = 3600  # seconds; even with 0 days, a learner can hear the take just made


def kept_since(school_class: SchoolClass) -> float:
    if school_class.keep_days is None:
        return 0.0
    return time.time() - max(school_class.keep_days * 24 * 3600, _SHORTEST)


def drop_expired(db: Session, school_class: SchoolClass) -> int:
    expired = delete(AttemptAudio).where(
        AttemptAudio.class_id == school_class.id, AttemptAudio.created < kept_since(school_class)
    )
    return delete_rows(db, expired)


def sweep(db: Session) -> None:
    lockouts.forget_old(db)
    for school_class in db.scalars(select(SchoolClass)).all():
        drop_expired(db, school_class)
    wipe_after_commit(db)  # always: another process may have deleted while the log was in use
