"""A learner's mark for a homework, worked out from the attempts that answer its steps."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from sqlalchemy import ColumnElement, bindparam, delete, insert, or_, select
from sqlalchemy.orm import Session

from dtwcheck.classroom.store.models import (
    Attempt,
    Correction,
    Homework,
    HomeworkAttempt,
    HomeworkLearner,
    Learner,
    Mark,
)

_SECONDS_TO_POLISH = 3600  # after finishing late; later practice leaves the mark alone
_STARTED = (
    select(Homework)
    .filter_by(class_id=bindparam("class"), lesson_id=bindparam("lesson"))
    .where(Homework.starts <= bindparam("day"))
)


class Try(NamedTuple):
    """What marking needs of an attempt."""

    attempt_id: int
    step: int
    created: float
    score: int | None
    correct: bool | None
    judged: float | None = None  # when the teacher gave her verdict
    words_per_minute: int | None = None

    @property
    def is_choice(self) -> bool:
        return self.score is None and self.correct is not None

    @property
    def points(self) -> int | None:
        """0 to 100; None if it was not understood. The wrong word earns 0, however well said."""
        if self.is_choice:
            return 100 * bool(self.correct)
        return 0 if self.correct is False else self.score


@dataclass(frozen=True)
class Standing:
    counted: dict[int, Try]  # by step: the attempt that gives its points
    passed: set[int]
    attempts: int
    score: int  # the mean over every step, with 0 for one not tried
    is_done: bool
    is_late: bool


def start_of(day: date) -> float:
    """Midnight on the server's clock, in seconds since 1970."""
    return datetime.combine(day, time.min).timestamp()


def standing(homework: Homework, tries: Sequence[Try]) -> Standing:
    """Mark one learner's attempts, given oldest first."""
    deadline, steps = start_of(homework.due + timedelta(days=1)), len(homework.steps)
    by_step: dict[int, list[Try]] = defaultdict(list)
    counted: dict[int, Try] = {}
    passed: set[int] = set()
    closes, is_late = float("inf"), False
    for one in tries:
        if one.created >= closes:
            break
        by_step[one.step].append(one)
        counted[one.step] = _counting(by_step[one.step])
        passed.discard(one.step)
        if _passes(homework, counted[one.step]):
            passed.add(one.step)
        is_late = one.created >= deadline
        if len(passed) < steps:
            closes = float("inf")
        elif closes == float("inf"):
            closes = one.created + _SECONDS_TO_POLISH if is_late else deadline
    total = sum(one.points or 0 for one in counted.values())
    attempts = sum(map(len, by_step.values()))
    score = round(total / steps) if steps else 0
    return Standing(counted, passed, attempts, score, 0 < steps == len(passed), is_late)


def _counting(tries: list[Try]) -> Try:
    """The attempt that gives a step its points: the best, or the first of a choice between two.

    The teacher's verdict on one replaces the machine's on all that were made before she gave it.
    """
    if tries[0].is_choice:
        return tries[0]
    judged = max((one.judged or 0 for one in tries), default=0)
    rivals = [one for one in tries if one.judged or one.created > judged]
    return max(rivals, key=lambda one: (-1 if one.points is None else one.points, one.attempt_id))


def _passes(homework: Homework, counted: Try) -> bool:
    """A choice cannot be bettered, so making it is enough."""
    if counted.points is None:
        return False
    return counted.is_choice or counted.points >= (homework.pass_score or 0)


def tries_of(db: Session, homework: Homework, *which: ColumnElement[bool]) -> dict[int, list[Try]]:
    """The attempts that answer a homework, by learner id and oldest first."""
    query = select(
        HomeworkAttempt.learner_id,
        *(Attempt.id, HomeworkAttempt.step, Attempt.created, Attempt.score, Attempt.correct),
        *(Correction.judged, Attempt.words_per_minute),
    )
    query = query.join(Attempt, Attempt.id == HomeworkAttempt.attempt_id).outerjoin(Correction)
    query = query.where(HomeworkAttempt.homework_id == homework.id, *which)
    found = defaultdict(list)
    for row in db.execute(query.order_by(Attempt.created, Attempt.id)):
        found[row.learner_id].append(Try._make(row[1:]))
    return found


def standing_of(db: Session, homework: Homework, learner_id: int) -> Standing:
    tries = tries_of(db, homework, HomeworkAttempt.learner_id == learner_id)
    return standing(homework, tries[learner_id])


def is_for(learner: Learner) -> ColumnElement[bool]:
    """The condition that a homework was set for this learner."""
    named = select(HomeworkLearner.homework_id).filter_by(learner_id=learner.id)
    is_theirs = or_(Homework.for_everyone, Homework.id.in_(named))
    return (Homework.class_id == learner.class_id) & is_theirs


def count_attempt(db: Session, attempt: Attempt, lesson_id: int) -> None:
    """Link a new attempt to each homework that it answers, and bring those marks up to date."""
    day = date.fromtimestamp(attempt.created)
    which = {"class": attempt.learner.class_id, "lesson": lesson_id, "day": day}
    for homework in db.scalars(_STARTED, which).all():
        if (step := _steps_of(homework).get((attempt.exercise, attempt.entry_id))) is not None:
            link = {"learner_id": attempt.learner_id, "attempt_id": attempt.id, "step": step}
            db.add(HomeworkAttempt(homework_id=homework.id, **link))
            update(db, homework, attempt.learner_id)


def count_again(db: Session, attempt: Attempt) -> None:
    """Bring up to date the marks that rest on an attempt which has been corrected."""
    query = select(Homework).join(HomeworkAttempt).where(HomeworkAttempt.attempt_id == attempt.id)
    for homework in db.scalars(query).all():
        update(db, homework, attempt.learner_id)


def relink(db: Session, homework: Homework, learner_id: int | None = None) -> None:
    """Find a homework's attempts afresh, for one learner or the class, and mark them."""
    if learner_id is None:  # an attempt that is being saved now must be seen, or see the homework
        everyone = select(Learner.id).filter_by(class_id=homework.class_id).order_by(Learner.id)
        db.execute(everyone.with_for_update())
    if homework.lesson_id is not None:  # else the links are all that is left to go by
        own = {"homework_id": homework.id} | ({"learner_id": learner_id} if learner_id else {})
        db.execute(delete(HomeworkAttempt).filter_by(**own))
        steps = _steps_of(homework)
        query = select(Attempt.id, Attempt.learner_id, Attempt.exercise, Attempt.entry_id)
        query = query.join(Learner).where(
            Learner.id == learner_id if learner_id else Learner.class_id == homework.class_id,
            Attempt.entry_id.in_({entry for _, entry in steps}),
            Attempt.created >= start_of(homework.starts),
        )
        links = [
            {"homework_id": homework.id, "learner_id": whose, "attempt_id": number}
            | {"step": steps[exercise, entry]}
            for number, whose, exercise, entry in db.execute(query)
            if (exercise, entry) in steps
        ]
        if links:
            db.execute(insert(HomeworkAttempt), links)
    update(db, homework, learner_id)


def update(db: Session, homework: Homework, learner_id: int | None = None) -> None:
    """Write the marks of one learner or of the class."""
    own = {"homework_id": homework.id} | ({"learner_id": learner_id} if learner_id else {})
    db.execute(delete(Mark).filter_by(**own))
    which = [HomeworkAttempt.learner_id == learner_id] if learner_id else []
    for whose, tries in tries_of(db, homework, *which).items():
        found = standing(homework, tries)
        speeds = [one.words_per_minute for one in found.counted.values() if one.words_per_minute]
        mark = Mark(
            homework_id=homework.id,
            learner_id=whose,
            tried=sum(one.points is not None for one in found.counted.values()),
            passed=len(found.passed),
            attempts=found.attempts,
            score=found.score,
            is_done=found.is_done,
            is_late=found.is_late,
            words_per_minute=round(sum(speeds) / len(speeds)) if speeds else None,
        )
        db.add(mark)
    db.flush()


def drop_steps(db: Session, lesson_id: int, entry_ids: set[int]) -> None:
    """Take words that are leaving a lesson out of its homework, which nobody could then finish."""
    for homework in db.scalars(select(Homework).filter_by(lesson_id=lesson_id)).all():
        kept = [step for step in homework.steps if entry_ids.isdisjoint(step["entries"])]
        if kept and kept != homework.steps:
            homework.steps = kept
            relink(db, homework)


def _steps_of(homework: Homework) -> dict[tuple[str, int | None], int]:
    """Each step's number, by its exercise and by any of its entries."""
    return {
        (step["exercise"], entry): number
        for number, step in enumerate(homework.steps)
        for entry in step["entries"]
    }
