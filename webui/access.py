"""Fetch a row only if the caller may have it. What they may not have does not seem to exist."""

from collections.abc import Callable, Iterator
from typing import TypeVar

from flask import abort, g

from dtwcheck.classroom.accounts import classes, rosters
from dtwcheck.classroom.homework import assignments
from dtwcheck.classroom.store.models import (
    Attempt,
    Base,
    Entry,
    File,
    Homework,
    Learner,
    Lesson,
    SchoolClass,
)
from dtwcheck.webui import auth
from dtwcheck.webui.context import db

Model = TypeVar("Model", bound=Base)


def lesson(number: int, *, to_edit: bool = False) -> Lesson:
    found = _row(Lesson, number)
    if found.learner_id:  # someone's own words
        allowed = not to_edit and _as_whichever(lambda one: one.id == found.learner_id)
    elif g.teacher is None:
        allowed = not to_edit and _as_whichever(lambda one: _may_practise(one, found))
    else:
        allowed = found.teacher_id == g.teacher.id or (
            not to_edit and found in classes.lessons_offered(db(), g.teacher)
        )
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
    is_theirs = g.teacher and (found.teacher_id == g.teacher.id or g.teacher in found.co_teachers)
    return found if is_theirs else abort(404)


def joinable_class(number: int) -> SchoolClass:
    """One of the teacher's classes, but not her own practice."""
    found = school_class(number)
    return found if found.code else abort(404)


def homework(number: int) -> Homework:
    """Homework of one of the teacher's classes."""
    found = _row(Homework, number)
    school_class(found.class_id)
    return found


def own_homework(number: int) -> Homework:
    """Homework that has been set for the learner, and has started."""
    found = _row(Homework, number)
    is_set = _as_whichever(lambda one: assignments.is_open_to(db(), one, id=number))
    return found if is_set else abort(404)


def learner(number: int) -> Learner:
    """A learner in one of the teacher's classes."""
    found = _row(Learner, number)
    school_class(found.class_id)
    return found


def attempt(number: int) -> Attempt:
    found = _row(Attempt, number)
    if found.learner not in _enrolments():
        learner(found.learner_id)
    return found


def _enrolments() -> Iterator[Learner]:
    yield g.learner
    if g.teacher is None:
        yield from (one for one in rosters.enrolments(db(), g.learner) if one is not g.learner)


def _as_whichever(is_allowed: Callable[[Learner], bool]) -> bool:
    """Whether the learner is allowed in any of their classes, which then becomes current."""
    if found := next(filter(is_allowed, _enrolments()), None):
        auth.switch_class(found)
    return found is not None


def _may_practise(one: Learner, wanted: Lesson) -> bool:
    is_given = wanted in one.school_class.lessons
    return is_given or assignments.is_open_to(db(), one, lesson_id=wanted.id)


def _row(kind: type[Model], number: int) -> Model:
    found = db().get(kind, number) if 0 < number < 2**31 else None
    return found or abort(404)
