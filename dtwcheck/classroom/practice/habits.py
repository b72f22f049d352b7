"""Keep each learner's error patterns, and find those that a class shares."""

import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass

from sqlalchemy import ColumnElement, delete, func, or_, select
from sqlalchemy.orm import Session

from dtwcheck.classroom.store.blobs import read_result
from dtwcheck.classroom.store.database import Store
from dtwcheck.classroom.store.models import (
    Attempt,
    AttemptAudio,
    Correction,
    Habit,
    Learner,
    Review,
    SchoolClass,
)
from dtwcheck.classroom.store.retention import kept_since
from dtwcheck.diagnosis.findings import Rule
from dtwcheck.diagnosis.observation import observe
from dtwcheck.diagnosis.pipeline import diagnose, main_language
from dtwcheck.errors import DtwcheckError

_LATEST_TAKES = 100
_KEPT, _SHARED, _NAMES = 10, 5, 8


@dataclass(frozen=True)
class SharedHabit:
    rule: Rule
    count: int  # of learners
    learners: Sequence[Learner]  # those who do it most often


def latest_review(db: Session, learner: Learner) -> Review | None:
    """A learner's latest review, unless a recording behind it is past its time."""
    query = select(Review).filter_by(learner_id=learner.id)
    return db.scalar(query.where(_is_kept(learner.school_class)))


def is_due(review: Review | None, learner: Learner) -> bool:
    return learner.attempts != (review.attempts if review else 0)


def learners_due(db: Session, quiet_seconds: float) -> list[int]:
    """The ids of learners who have new attempts and have since stopped practising."""
    query = select(Learner.id).outerjoin(Review, Review.learner_id == Learner.id)
    query = query.where(Learner.attempts != func.coalesce(Review.attempts, 0))
    query = query.where(Learner.last_attempt < time.time() - quiet_seconds)
    return list(db.scalars(query.order_by(Learner.last_attempt.desc())))


def review(store: Store, learner_id: int, pause: Callable[[], None]) -> None:
    """Diagnose the learner's latest recordings. No connection is held during the slow parts."""
    with store.transaction() as db:
        learner = db.get(Learner, learner_id)
        if learner is None or not is_due(latest_review(db, learner), learner):
            return
        rows = _latest_takes(db, learner)
    takes, used, main = [], [], main_language(language for _, language, _ in rows)
    for attempt_id, language, created in rows:
        pause()
        if main_language([language]) != main:
            continue
        with store.transaction() as db:
            query = select(Attempt.result, AttemptAudio.flac, Correction.judged)
            query = query.select_from(Attempt).join(AttemptAudio).outerjoin(Correction)
            stored = db.execute(query.where(Attempt.id == attempt_id)).first()
        if stored and stored.result:
            with suppress(DtwcheckError):
                take = observe(read_result(stored.result), stored.flac, language)
                takes.append(take.trusting_grades() if stored.judged else take)
                used.append((created, attempt_id))
    habits = [
        Habit(
            rank=rank,
            **pattern.rule._asdict(),
            count=pattern.count,
            chances=pattern.chances,
            examples=[
                {"attempt": used[one.take][1], "word": one.word, "text": one.bare}
                for one in pattern.examples
            ],
        )
        for rank, pattern in enumerate(diagnose(takes, pause).patterns[:_KEPT])
    ]
    made = Review(learner_id=learner_id, attempts=learner.attempts, takes=len(takes), habits=habits)
    if used:
        made.since, made.oldest_id = min(used)
    with store.transaction() as db:
        db.execute(delete(Review).filter_by(learner_id=learner_id))
        db.add(made)


def shared_by(db: Session, school_class: SchoolClass) -> list[SharedHabit]:
    """The habits that two learners or more have, the commonest first. It reads no attempt."""
    own = (
        select(Habit.language, Habit.phone, Habit.heard)
        .select_from(Habit)
        .join(Review)
        .join(Learner)
    )
    own = own.where(
        Learner.class_id == school_class.id, ~Learner.is_archived, _is_kept(school_class)
    )
    swap, count = (Habit.language, Habit.phone, Habit.heard), func.count()
    # A neighbour is named only if it is the same for everybody.
    sides = [
        aggregate(func.coalesce(side, ""))
        for side in (Habit.left, Habit.right)
        for aggregate in (func.min, func.max)
    ]
    common = own.add_columns(count, *sides).group_by(*swap).having(count > 1)
    common = common.order_by(count.desc(), func.sum(Habit.count).desc(), *swap).limit(_SHARED)
    shared = []
    for language, phone, heard, learners, *ends in db.execute(common).all():
        left, right = (low if low and low == high else None for low, high in (ends[:2], ends[2:]))
        named = own.add_columns(Learner).where(
            Habit.language == language, Habit.phone == phone, Habit.heard == heard
        )
        named = named.order_by(Habit.count.desc(), Learner.name_key).limit(_NAMES)
        most = [row[-1] for row in db.execute(named)]
        shared.append(SharedHabit(Rule(phone, heard, left, right, language), learners, most))
    return shared


def _is_kept(school_class: SchoolClass) -> ColumnElement[bool]:
    return or_(Review.since.is_(None), Review.since >= kept_since(school_class))


def _latest_takes(db: Session, learner: Learner) -> list[tuple[int, str, float]]:
    query = select(Attempt.id, Attempt.language, AttemptAudio.created).join(AttemptAudio)
    query = query.where(Attempt.learner_id == learner.id, Attempt.score.is_not(None))
    query = query.where(AttemptAudio.created >= kept_since(learner.school_class))
    query = query.order_by(Attempt.id.desc()).limit(_LATEST_TAKES)
    return [(row.id, row.language, row.created) for row in db.execute(query)]
