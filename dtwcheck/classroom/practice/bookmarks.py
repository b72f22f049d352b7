"""Where a learner left each exercise of a lesson, and which exercises they have finished."""

import time
from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import select
from sqlalchemy.orm import Session

from dtwcheck.classroom.practice.exercises import EXERCISES, Exercise
from dtwcheck.classroom.store.database import upsert
from dtwcheck.classroom.store.models import Attempt, Bookmark, Entry, Lesson

Step = Sequence[Entry]
# A take that was not understood is kept, but its step has not been done.
IS_MARKED = Attempt.score.is_not(None) | Attempt.correct.is_not(None)


@dataclass(frozen=True)
class Standing:
    """How far a learner has come in one exercise."""

    exercise: Exercise
    steps: int
    tried: int
    is_done: bool
    left_at: int | None  # the step to go on from
    updated: float


def mark(db: Session, learner_id: int, entry: Entry, exercise: str) -> None:
    """Note the step that is being shown. Showing it again writes nothing."""
    key = {"learner_id": learner_id, "lesson_id": entry.lesson_id, "exercise": exercise}
    if (old := db.get(Bookmark, key)) and old.entry_id == entry.id:
        return
    place = {"entry_id": entry.id, "updated": time.time()}
    insert = upsert(db, Bookmark).values(**key, **place)
    db.execute(insert.on_conflict_do_update(index_elements=list(key), set_=place))


def close(db: Session, learner_id: int, exercise: str, last: Step) -> None:
    """Note that the exercise was followed to its end, so that it next opens at its start."""
    key = {"learner_id": learner_id, "lesson_id": last[0].lesson_id, "exercise": exercise}
    if (old := db.get(Bookmark, key)) and old.entry_id == last[0].id:
        old.entry_id, old.finished = None, True


def left_at(db: Session, learner_id: int, exercise: str, steps: Sequence[Step]) -> int | None:
    key = {"learner_id": learner_id, "lesson_id": steps[0][0].lesson_id, "exercise": exercise}
    found = db.get(Bookmark, key)
    return step_with(steps, found.entry_id) if found else None


def step_with(steps: Sequence[Step], entry_id: int | None) -> int | None:
    return next((at for at, step in enumerate(steps) for one in step if one.id == entry_id), None)


def latest(db: Session, learner_id: int, lessons: Sequence[Lesson]) -> Bookmark | None:
    """The exercise that was last left unfinished."""
    query = select(Bookmark).filter_by(learner_id=learner_id).where(Bookmark.entry_id.is_not(None))
    query = query.where(Bookmark.lesson_id.in_([lesson.id for lesson in lessons]))
    return db.scalars(query.order_by(Bookmark.updated.desc()).limit(1)).first()


def standings(db: Session, learner_id: int, lesson: Lesson) -> list[Standing]:
    """One for each exercise of the lesson. A marked one is done once every step is tried."""
    query = select(Attempt.exercise, Attempt.entry_id).join(Entry).distinct()
    query = query.where(Attempt.learner_id == learner_id, Entry.lesson_id == lesson.id, IS_MARKED)
    answered = {(row[0], row[1]) for row in db.execute(query)}
    own = select(Bookmark).filter_by(learner_id=learner_id, lesson_id=lesson.id)
    marks = {one.exercise: one for one in db.scalars(own)}
    found = []
    for name, exercise in EXERCISES.items():
        if not (steps := exercise.steps(lesson)):
            continue
        tried = sum(any((name, one.id) in answered for one in step) for step in steps)
        place = marks.get(name) or Bookmark(updated=0.0, finished=False)
        is_done = tried == len(steps) if exercise.mark else place.finished
        at = step_with(steps, place.entry_id)
        found.append(Standing(exercise, len(steps), tried, is_done, at, place.updated))
    return found
