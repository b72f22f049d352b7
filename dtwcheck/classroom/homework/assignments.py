"""Set homework, and list what a learner has been set."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from typing import Any

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from dtwcheck.classroom import inputs
from dtwcheck.classroom.homework import marks
from dtwcheck.classroom.inputs import InputError, about
from dtwcheck.classroom.practice.exercises import EXERCISES, Exercise
from dtwcheck.classroom.store.models import Entry, Homework, HomeworkLearner, Learner, Lesson, Mark
from dtwcheck.limits import MAX_TITLE
from dtwcheck.phrases import phrase

_YEARS = range(2000, 2200)
_LONGEST_STEP_TEXT = 80


@dataclass(frozen=True)
class Plan:
    """A homework as its form gives it."""

    title: str
    exercises: Collection[str]
    starts: str  # as 2031-09-30
    due: str
    pass_score: str | None = None  # None if it is enough to try each step
    learner_ids: Collection[int] | None = None  # None for the whole class


@dataclass(frozen=True)
class Task:
    """A homework as one learner stands in it."""

    homework: Homework
    mark: Mark | None

    @property
    def is_done(self) -> bool:
        return bool(self.mark and self.mark.is_done)

    @property
    def is_overdue(self) -> bool:
        return not self.is_done and self.homework.due < date.today()


def settable(lesson: Lesson) -> list[Exercise]:
    """The exercises that a lesson has and that are marked."""
    return [one for one in EXERCISES.values() if one.mark and one.steps(lesson)]


def save(db: Session, homework: Homework, plan: Plan) -> Homework:
    """Set a new homework or change one, and mark what has been done for it already.

    Its steps are the lesson's as it is now: words added later do not move anybody's mark.
    """
    with about("title"):
        title = inputs.line(plan.title, phrase("title"), MAX_TITLE)
    starts, due = _day(plan.starts, "starts"), _day(plan.due, "due")
    if due < starts:
        raise InputError(phrase("It is due before it starts. Choose a later day."), field="due")
    homework.title, homework.starts, homework.due = title, starts, due
    homework.pass_score = None if plan.pass_score is None else _pass_score(plan.pass_score)
    homework.for_everyone = plan.learner_ids is None
    with db.no_autoflush:
        if lesson := homework.lesson_id and db.get(Lesson, homework.lesson_id):
            homework.steps = _steps(lesson, plan.exercises, homework.steps or [])
    db.add(homework)
    db.flush()
    _name_learners(db, homework, plan.learner_ids)
    marks.relink(db, homework)
    return homework


def remove(db: Session, homework: Homework) -> None:
    """Delete a homework and its marks. Learners keep their attempts."""
    db.execute(delete(Homework).filter_by(id=homework.id))


def named_learners(db: Session, homework: Homework) -> set[int]:
    return set(db.scalars(select(HomeworkLearner.learner_id).filter_by(homework_id=homework.id)))


def tasks_of(db: Session, learners: Sequence[Learner]) -> list[Task]:
    """The homework that has started for these learners, the soonest due first."""
    tasks = []
    for learner in learners:
        own = (Mark.homework_id == Homework.id) & (Mark.learner_id == learner.id)
        query = select(Homework, Mark).outerjoin(Mark, own)
        query = query.where(marks.is_for(learner), Homework.starts <= date.today())
        tasks += [Task(homework, mark) for homework, mark in db.execute(query)]
    return sorted(tasks, key=lambda task: (task.homework.due, task.homework.id))


def is_open_to(db: Session, learner: Learner, **which: int) -> bool:
    """Whether some such homework has been set for the learner and has started."""
    query = select(Homework.id).where(marks.is_for(learner), Homework.starts <= date.today())
    return db.scalar(query.filter_by(**which).limit(1)) is not None


def _steps(
    lesson: Lesson, names: Collection[str], earlier: list[dict[str, Any]]
) -> list[dict[str, Any]]:
    """An exercise that was set before keeps the steps that it had."""
    steps = []
    for exercise in settable(lesson):
        if exercise.name in names:
            steps += [step for step in earlier if step["exercise"] == exercise.name] or [
                {
                    "exercise": exercise.name,
                    "entries": [entry.id for entry in entries],
                    "text": _shown(exercise, entries)[:_LONGEST_STEP_TEXT],
                }
                for entries in exercise.steps(lesson)
            ]
    if not steps:
        raise InputError(phrase("Tick at least one exercise."), field="exercise")
    return steps


def _shown(exercise: Exercise, entries: Sequence[Entry]) -> str:
    """A step in a few words, which must not give a game's answer away."""
    if exercise.name == "translate":
        return entries[0].translation
    pair = entries[0].pair
    return " / ".join(entry.plain for entry in (pair.words if pair else entries))


def _name_learners(db: Session, homework: Homework, ids: Collection[int] | None) -> None:
    db.execute(delete(HomeworkLearner).filter_by(homework_id=homework.id))
    if ids is None:
        return
    chosen = set(db.scalars(select(Learner.id).filter_by(class_id=homework.class_id))) & set(ids)
    if not chosen:
        raise InputError(
            phrase("Tick at least one learner, or choose the whole class."), field="who"
        )
    db.add_all(HomeworkLearner(homework_id=homework.id, learner_id=one) for one in chosen)


def _day(typed: str, field: str) -> date:
    with suppress(ValueError):
        if (day := date.fromisoformat(typed.strip())).year in _YEARS:
            return day
    raise InputError(phrase("Choose a day from the calendar."), field=field)


def _pass_score(typed: str) -> int:
    with about("pass_score"):
        return inputs.score(typed)
