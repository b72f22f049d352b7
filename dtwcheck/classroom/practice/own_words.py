"""My words: the texts that a learner keeps, as a lesson of their own in each language."""

from datetime import date

from sqlalchemy import select, update
from sqlalchemy.orm import Session

from dtwcheck.classroom.homework import marks
from dtwcheck.classroom.inputs import InputError
from dtwcheck.classroom.lessons import lessons
from dtwcheck.classroom.store.models import Entry, Homework, Learner, Lesson
from dtwcheck.phrases import phrase
from dtwcheck.text import languages

TITLE = phrase("My words")


def lessons_of(db: Session, learner_id: int) -> list[Lesson]:
    return list(db.scalars(select(Lesson).filter_by(learner_id=learner_id).order_by(Lesson.id)))


def open_to(db: Session, learner: Learner) -> list[Lesson]:
    """Every lesson that a learner may practise: their own, their class's and their homework's."""
    is_set = marks.is_for(learner) & (Homework.starts <= date.today())
    set_as_homework = db.scalars(select(Lesson).join(Homework).where(is_set))
    of_class = lessons.for_class(db, learner.school_class)
    return list(dict.fromkeys([*lessons_of(db, learner.id), *of_class, *set_as_homework]))


def keep(db: Session, learner_id: int, language: str, entry: Entry) -> Entry:
    """Add a new entry. Keeping a text twice gives the entry that is there."""
    # A write first, so that two presses at once cannot make two lessons.
    db.execute(update(Learner).filter_by(id=learner_id).values(attempts=Learner.attempts))
    own = {"learner_id": learner_id, "language": languages.normalise(language)}
    lesson = db.scalars(select(Lesson).filter_by(**own)).first()
    kept = lessons.add(db, lesson or lessons.save(db, Lesson(**own, title=TITLE)), entry)
    if unheard := lessons.unheard(kept):
        raise InputError(unheard[0])
    return kept


def forget(db: Session, entry: Entry) -> bool:
    """Remove an entry, and its lesson with the last. Returns whether the lesson is still there."""
    has_others = len(entry.lesson.entries) > 1
    lessons.remove(db, entry if has_others else entry.lesson)
    return has_others
