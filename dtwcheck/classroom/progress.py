"""How one learner is getting on, and what to practise next."""

from dataclasses import dataclass
from datetime import date

from sqlalchemy import select
from sqlalchemy.orm import Session, joinedload

from dtwcheck.classroom import lessons, sounds
from dtwcheck.classroom.models import Learner, LearnerDay, LearnerSound, LearnerText, Lesson
from dtwcheck.classroom.stored import base_language

_DAYS, _SOUNDS, _WORDS, _TEXTS = 30, 4, 8, 50
_TROUBLE_WORTH_PRACTICE = 0.25


@dataclass(frozen=True)
class WeakSound:
    label: sounds.SoundLabel
    total: LearnerSound
    lesson: Lesson | None  # one of theirs that teaches it


@dataclass(frozen=True)
class Progress:
    days: list[tuple[date, int]]  # the mean score of each of the latest days, oldest first
    sounds: list[WeakSound]
    words: list[LearnerText]  # to practise, the lowest score first
    texts: list[LearnerText]  # the latest first


def progress_of(db: Session, learner: Learner) -> Progress:
    offered = lessons.for_class(db, learner.school_class)
    own = {"learner_id": learner.id}
    days = select(LearnerDay).filter_by(**own).order_by(LearnerDay.day.desc()).limit(_DAYS)
    weak = select(LearnerSound).filter_by(**own)
    weak = weak.where(LearnerSound.trouble >= _TROUBLE_WORTH_PRACTICE)
    weak = weak.order_by(LearnerSound.trouble.desc(), LearnerSound.count.desc()).limit(_SOUNDS)
    texts = select(LearnerText).filter_by(**own)
    flawed = texts.filter_by(needs_work=True).order_by(LearnerText.latest_score)
    flawed = flawed.options(joinedload(LearnerText.entry))
    words = [one for one in db.scalars(flawed) if one.entry and one.entry.lesson in offered]
    return Progress(
        [(one.day, round(one.total / one.count)) for one in db.scalars(days)][::-1],
        [
            WeakSound(sounds.label(one.language, one.sound), one, _teaching(one, offered))
            for one in db.scalars(weak)
        ],
        words[:_WORDS],
        list(db.scalars(texts.order_by(LearnerText.latest.desc()).limit(_TEXTS))),
    )


def latest_scores(db: Session, learner: Learner) -> dict[str, int]:
    """By `Entry.text_key`."""
    query = select(LearnerText.text_key, LearnerText.latest_score).filter_by(learner_id=learner.id)
    return {row[0]: row[1] for row in db.execute(query)}


def _teaching(total: LearnerSound, offered: list[Lesson]) -> Lesson | None:
    for lesson in offered:
        taught = [sound["phone"] for sound in lesson.sounds]
        if base_language(lesson.language) == total.language and total.sound in taught:
            return lesson
    return None
