"""The learners in a class: adding, renaming, moving, merging, archiving and deleting them."""

import secrets
from collections.abc import Mapping
from typing import Any

from sqlalchemy import ColumnElement, Select, delete, func, select, update
from sqlalchemy.orm import Session

from dtwcheck.classroom import inputs
from dtwcheck.classroom.accounts import lockouts
from dtwcheck.classroom.homework import marks
from dtwcheck.classroom.inputs import InputError, about
from dtwcheck.classroom.reports import totals
from dtwcheck.classroom.store.database import wipe_after_commit
from dtwcheck.classroom.store.models import (
    Attempt,
    AttemptAudio,
    Homework,
    HomeworkAttempt,
    HomeworkLearner,
    Learner,
    Lesson,
    Review,
    SchoolClass,
    new_stamp,
)
from dtwcheck.limits import MAX_NAME
from dtwcheck.phrases import phrase

MAX_LEARNERS = 2000
LEARNERS_ON_A_PAGE = 40
_LONGEST_SCHOOL_ID = 254  # it may be an e-mail address


def is_present(school_class: SchoolClass) -> tuple[ColumnElement[bool], ...]:
    """The conditions that a learner is in a class and not archived."""
    return Learner.class_id == school_class.id, ~Learner.is_archived


def present(school_class: SchoolClass) -> Select[Any]:
    return select(Learner).where(*is_present(school_class)).order_by(Learner.name_key)


def everyone(db: Session, school_class: SchoolClass) -> list[Learner]:
    """The class's learners by name, archived ones too."""
    query = select(Learner).filter_by(class_id=school_class.id).order_by(Learner.name_key)
    return list(db.scalars(query))


def size(db: Session, school_class: SchoolClass) -> int:
    return db.scalar(select(func.count()).where(*is_present(school_class))) or 0


def enrolments(db: Session, learner: Learner) -> list[Learner]:
    """The same person in each class that they can sign in to."""
    query = select(Learner).filter_by(person=learner.person, is_archived=False).join(SchoolClass)
    return list(db.scalars(query.where(~SchoolClass.is_archived).order_by(SchoolClass.name)))


def subject(learner: Learner) -> str:
    """What guesses at a learner's PIN are counted against, in all of their classes."""
    return f"learner {learner.person}"


def new_pin() -> str:
    return f"{secrets.randbelow(10**4):04}"


def enrol(db: Session, school_class: SchoolClass, hashes: Mapping[str, str]) -> list[Learner]:
    """Add new learners, given each one's name and the hash of their PIN."""
    _make_room(db, school_class, len(hashes))
    learners = [
        Learner(class_id=school_class.id, name=name, name_key=inputs.name_key(name), pin_hash=pin)
        for name, pin in hashes.items()
    ]
    db.add_all(learners)
    db.flush()
    return learners


def enrol_again(db: Session, learner: Learner, school_class: SchoolClass) -> Learner:
    """Put a learner in one more class, with the sign-in that they have."""
    _refuse_if_there(db, learner, school_class)
    _make_room(db, school_class, 1)
    same = ("name", "name_key", "pin_hash", "stamp", "person", "school_id", "page_language")
    again = Learner(class_id=school_class.id, **{name: getattr(learner, name) for name in same})
    db.add(again)
    db.flush()
    return again


def describe(db: Session, learner: Learner, name: str, school_id: str) -> None:
    """Rename a learner in this class, and set their school ID."""
    with about("name"):
        name = inputs.line(name, phrase("name"), MAX_NAME)
    others = select(Learner).filter_by(class_id=learner.class_id).where(Learner.id != learner.id)
    if db.scalar(others.filter_by(name_key=inputs.name_key(name))):
        raise InputError(
            phrase("Another learner has that name. Add an initial, or merge the two."), field="name"
        )
    with about("school_id"):
        school_id = tidy_school_id(school_id)
        if school_id and (other := db.scalar(others.filter_by(school_id=school_id))):
            raise InputError(phrase("{name} has that ID already. Check both.", name=other.name))
    learner.name, learner.name_key, learner.school_id = name, inputs.name_key(name), school_id


def tidy_school_id(typed: str) -> str:
    return inputs.line(typed, phrase("school ID"), _LONGEST_SCHOOL_ID, required=False)


def reset_pin(db: Session, learner: Learner) -> str:
    """Give a learner a random PIN, in each of their classes, and sign them out."""
    pin = new_pin()
    changed = {"pin_hash": lockouts.hashed(pin), "stamp": new_stamp()}
    db.execute(update(Learner).filter_by(person=learner.person).values(changed))
    lockouts.forget(db, subject(learner))
    return pin


def set_archived(db: Session, learner: Learner, is_archived: bool) -> None:
    """An archived learner keeps everything, but is in no report and cannot sign in to the class."""
    totals.withdraw(db, learner)
    learner.is_archived = is_archived
    totals.deposit(db, learner)


def move(db: Session, learner: Learner, school_class: SchoolClass) -> None:
    """Move a learner to another class, with all their attempts."""
    _refuse_if_there(db, learner, school_class)
    _make_room(db, school_class, 1)
    totals.withdraw(db, learner)
    learner.school_class = school_class
    totals.deposit(db, learner)
    own = select(Attempt.id).filter_by(learner_id=learner.id)
    audio = update(AttemptAudio).where(AttemptAudio.attempt_id.in_(own))
    db.execute(audio.values(class_id=school_class.id))
    _mark_again(db, learner)


def merge(db: Session, spare: Learner, kept: Learner) -> None:
    """Give one learner's work to another in the class, whose name and PIN then serve for both."""
    if spare.id == kept.id or spare.class_id != kept.class_id:
        raise InputError(phrase("Choose another learner in this class."), field="into")
    totals.withdraw(db, spare)
    totals.lock(db, kept)
    for table in (Attempt, HomeworkAttempt, Lesson):
        db.execute(update(table).filter_by(learner_id=spare.id).values(learner_id=kept.id))
    already = select(HomeworkLearner.homework_id).filter_by(learner_id=kept.id)
    named = update(HomeworkLearner).filter_by(learner_id=spare.id).values(learner_id=kept.id)
    db.execute(named.where(HomeworkLearner.homework_id.not_in(db.scalars(already).all())))
    kept.school_id = kept.school_id or spare.school_id
    taken = db.scalars(select(Learner.class_id).filter_by(person=kept.person)).all()
    elsewhere = update(Learner).filter_by(person=spare.person).where(Learner.class_id.not_in(taken))
    db.execute(elsewhere.values(person=kept.person, pin_hash=kept.pin_hash, stamp=kept.stamp))
    db.execute(delete(Learner).filter_by(id=spare.id))
    db.execute(delete(Review).filter_by(learner_id=kept.id))
    totals.rebuild(db, kept)
    _mark_again(db, kept)
    wipe_after_commit(db)


def delete_learner(db: Session, learner: Learner) -> None:
    """Delete a learner from one class, with every attempt and recording made in it."""
    totals.withdraw(db, learner)
    db.execute(delete(Learner).filter_by(id=learner.id))
    wipe_after_commit(db)


def _mark_again(db: Session, learner: Learner) -> None:
    for homework in db.scalars(select(Homework).filter_by(class_id=learner.class_id)).all():
        marks.relink(db, homework, learner.id)


def _refuse_if_there(db: Session, learner: Learner, school_class: SchoolClass) -> None:
    is_same = (Learner.person == learner.person) | (Learner.name_key == learner.name_key)
    if there := db.scalar(select(Learner).filter_by(class_id=school_class.id).where(is_same)):
        raise InputError(
            phrase(
                "That class has {name} already. If that is someone else, rename one first.",
                name=there.name,
            ),
            field="class",
        )


def _make_room(db: Session, school_class: SchoolClass, count: int) -> None:
    if size(db, school_class) + count > MAX_LEARNERS:
        raise InputError(
            phrase(
                "A class holds at most {most} learners. Start another.", most=f"{MAX_LEARNERS:,}"
            )
        )
