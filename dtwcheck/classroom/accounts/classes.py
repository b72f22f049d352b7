"""Classes: their settings, lessons and teachers."""

from collections.abc import Collection
from datetime import timedelta

from sqlalchemy import ColumnElement, delete, or_, select
from sqlalchemy.orm import Session

from dtwcheck.classroom import inputs
from dtwcheck.classroom.accounts import rosters
from dtwcheck.classroom.inputs import InputError, about
from dtwcheck.classroom.store import retention
from dtwcheck.classroom.store.database import Store, take_turn, wipe_after_commit
from dtwcheck.classroom.store.models import (
    ClassLesson,
    CoTeacher,
    Homework,
    Learner,
    Lesson,
    SchoolClass,
    Teacher,
)
from dtwcheck.display.palettes import colours
from dtwcheck.limits import MAX_KEEP_DAYS, MAX_NAME
from dtwcheck.options import Options
from dtwcheck.phrases import phrase

USUAL_KEEP_DAYS = 90
_SCHOOL_YEAR = timedelta(weeks=52)  # keeps the day of the week
_NOT_INHERITED = {"id", "teacher_id", "name", "code", "is_archived"}


def create(db: Session, teacher: Teacher, name: str) -> SchoolClass:
    made = SchoolClass(teacher_id=teacher.id, name=_name(name), keep_days=USUAL_KEEP_DAYS)
    renew_code(made)
    db.add(made)
    db.flush()
    return made


def renew_code(school_class: SchoolClass) -> None:
    school_class.code = inputs.new_code(8)


def is_taught_by(teacher_id: int) -> ColumnElement[bool]:
    """The condition that a class is this teacher's own, or one that she co-teaches."""
    shared = select(CoTeacher.class_id).filter_by(teacher_id=teacher_id)
    return or_(SchoolClass.teacher_id == teacher_id, SchoolClass.id.in_(shared))


def of_teacher(db: Session, teacher: Teacher, *, archived: bool = False) -> list[SchoolClass]:
    query = select(SchoolClass).where(is_taught_by(teacher.id)).filter_by(is_archived=archived)
    return list(db.scalars(query.order_by(SchoolClass.code.is_(None), SchoolClass.name)))


def configure(
    db: Session,
    school_class: SchoolClass,
    *,
    name: str,
    strictness: str,
    palette: str,
    keep_days: str,
    is_open: bool,
) -> None:
    """Save a class's settings. `keep_days` is as typed: empty keeps audio until it is deleted."""
    colours(palette)
    days = keep_days.strip()
    if days and not (days.isdecimal() and len(days) < 9 and int(days) <= MAX_KEEP_DAYS):
        raise InputError(
            phrase("Keep recordings for 0 to {most} days, or leave it empty.", most=MAX_KEEP_DAYS),
            field="keep_days",
        )
    school_class.name = _name(name)
    school_class.strictness = Options(strictness=strictness).strictness
    school_class.palette, school_class.is_open = palette, is_open
    school_class.keep_days = int(days) if days else None
    if retention.drop_expired(db, school_class):
        wipe_after_commit(db)


def is_offered_to(teacher_id: int) -> ColumnElement[bool]:
    """The condition that a teacher may open a lesson, copy it and give it to a class.

    Besides her own and the starter course, that is one that a colleague shares with the school
    or uses in a class that she teaches.
    """
    taught = select(SchoolClass.id).where(is_taught_by(teacher_id))
    return or_(
        Lesson.teacher_id == teacher_id,
        Lesson.starter_key.is_not(None),
        Lesson.is_shared,
        Lesson.id.in_(select(ClassLesson.lesson_id).where(ClassLesson.class_id.in_(taught))),
        Lesson.id.in_(select(Homework.lesson_id).where(Homework.class_id.in_(taught))),
    )


def lessons_offered(db: Session, teacher: Teacher) -> list[Lesson]:
    """Her own lessons, then colleagues', then the starter course."""
    return sorted(
        db.scalars(select(Lesson).where(is_offered_to(teacher.id))),
        key=lambda one: (one.starter_key or "", one.teacher_id != teacher.id, one.id),
    )


def give_lessons(
    db: Session, teacher: Teacher, school_class: SchoolClass, lesson_ids: Collection[int]
) -> None:
    """Set the lessons that a class may practise freely."""
    school_class.lessons = [one for one in lessons_offered(db, teacher) if one.id in lesson_ids]


def set_co_teachers(db: Session, school_class: SchoolClass, teacher_ids: Collection[int]) -> None:
    query = select(Teacher).where(Teacher.name_key.is_not(None))
    others = db.scalars(query.where(Teacher.id != school_class.teacher_id))
    school_class.co_teachers = [one for one in others if one.id in teacher_ids]


def start_next(
    db: Session,
    teacher: Teacher,
    old: SchoolClass,
    name: str,
    *,
    with_learners: bool,
    with_homework: bool,
) -> SchoolClass:
    """Archive a class, and make another with its settings, lessons and teachers but no results.

    Learners keep their sign-in. Homework for the whole class comes again 52 weeks later.
    """
    new = create(db, teacher, name)
    for column in set(SchoolClass.__table__.columns.keys()) - _NOT_INHERITED:
        setattr(new, column, getattr(old, column))
    new.lessons = list(old.lessons)
    set_co_teachers(db, new, {old.teacher_id, *(one.id for one in old.co_teachers)})
    if with_learners:
        for learner in db.scalars(rosters.present(old)).all():
            rosters.enrol_again(db, learner, new)
    if with_homework:
        query = select(Homework).filter_by(class_id=old.id, for_everyone=True)
        db.add_all(
            Homework(
                class_id=new.id,
                lesson_id=one.lesson_id,
                title=one.title,
                starts=one.starts + _SCHOOL_YEAR,
                due=one.due + _SCHOOL_YEAR,
                pass_score=one.pass_score,
                for_everyone=True,
                steps=one.steps,
            )
            for one in db.scalars(query.where(Homework.lesson_id.is_not(None))).all()
        )
    old.is_archived = True
    return new


def delete_class(db: Session, school_class: SchoolClass) -> None:
    db.execute(delete(SchoolClass).filter_by(id=school_class.id))
    wipe_after_commit(db)


def own_learner(db: Session, teacher_id: int) -> Learner | None:
    """The learner as whom a teacher practises, in a class of one that nobody can join."""
    return db.scalar(select(Learner).join(SchoolClass).filter_by(teacher_id=teacher_id, code=None))


def start_own_practice(store: Store, teacher_id: int) -> None:
    with store.transaction() as db:
        take_turn(db.connection())
        if not own_learner(db, teacher_id):
            own = db.scalar(select(SchoolClass).filter_by(teacher_id=teacher_id, code=None))
            own = own or SchoolClass(teacher_id=teacher_id, name=phrase("My own practice"))
            db.add(Learner(school_class=own, name=phrase("Me"), name_key="me"))


def _name(typed: str) -> str:
    with about("name"):
        return inputs.line(typed, phrase("class's name"), MAX_NAME)
