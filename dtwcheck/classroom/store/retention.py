"""How long learners' recordings are kept."""

import time

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from dtwcheck.classroom.accounts import lockouts
from dtwcheck.classroom.store.database import wipe_deleted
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
    return len(db.scalars(expired.returning(AttemptAudio.attempt_id)).all())


def sweep(db: Session) -> None:
    lockouts.forget_old(db)
    if sum(drop_expired(db, one) for one in db.scalars(select(SchoolClass)).all()):
        wipe_deleted(db)
