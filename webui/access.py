"""Fetch a row only if the caller may have it. What they may not have does not seem to exist."""

from typing import TypeVar

from flask import abort, g

from dtwcheck.classroom.store.models import Attempt, Base, Entry, File, Learner, Lesson, SchoolClass
from dtwcheck.webui.context import db

Model = TypeVar("Model", bound=Base)


def lesson(number: int, *, to_edit: bool = False) -> Lesson:
    found = _row(Lesson, number)
    if found.learner_id:  # someone's own words
        allowed = found.learner_id == g.learner.id and not to_edit
    elif g.teacher is None:
        allowed = found in g.learner.school_class.lessons
    else:
        allowed = found.teacher_id == g.teacher.id or (found.teacher_id is None and not to_edit)
    return found if allowed else abort(404)


def entry(number: int, *, to_edit: bool = False) -> Entry:
    found = _row(Entry, number)
    lesson(found.lesson_id, to_edit=to_edit)
    return found


def file(number: int, *, to_edit: bool = False) -> File:
    found = _row(File, number)
    entry(found.entry_id, to_edit=to_edit)
    return found


def school_class(number: int) -> SchoolClass:
    found = _row(SchoolClass, number)
    return found if g.teacher and found.teacher_id == g.teacher.id else abort(404)


def learner(number: int) -> Learner:
    """One of the teacher's own."""
    found = _row(Learner, number)
    school_class(found.class_id)
    return found


def attempt(number: int) -> Attempt:
    found = _row(Attempt, number)
    if found.learner_id != g.learner.id:
        learner(found.learner_id)
    return found


def _row(kind: type[Model], number: int) -> Model:
    found = db().get(kind, number) if number < 2**31 else None
    return found or abort(404)
