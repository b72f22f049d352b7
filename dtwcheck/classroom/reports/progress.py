"""How one learner is getting on, and what to practise next."""

from dataclasses import dataclass
from datetime import date, datetime

from sqlalchemy import select
from sqlalchemy.orm import Session, joinedload

from dtwcheck.classroom.lessons.examples import base_language
from dtwcheck.classroom.practice import own_words
from dtwcheck.classroom.reports import sound_labels
from dtwcheck.classroom.store.models import (
    Attempt,
    Learner,
    LearnerDay,
    LearnerSound,
    LearnerText,
    Lesson,
)

_BARS, _SOUNDS, _WORDS, _TEXTS = 30, 3, 8, 50
_TROUBLE_WORTH_PRACTICE = 0.25


@dataclass(frozen=True)
class WeakSound:
    label: sound_labels.SoundLabel
    total: LearnerSound
    lesson: Lesson | None  # one of theirs that teaches it


@dataclass(frozen=True)
class LearnerProgress:
    bars: list[tuple[date, int]]  # scores by day or by moment, oldest first
    by_day: bool  # else by attempt, until there is a second day to compare
    sounds: list[WeakSound]
    words: list[LearnerText]  # to practise, the lowest score first
    texts: list[LearnerText]  # the latest first


def progress_of(db: Session, learner: Learner) -> LearnerProgress:
    offered = own_words.open_to(db, learner)
    own = {"learner_id": learner.id}
    weak = select(LearnerSound).filter_by(**own)
    weak = weak.where(LearnerSound.trouble >= _TROUBLE_WORTH_PRACTICE)
    weak = weak.order_by(LearnerSound.trouble.desc(), LearnerSound.count.desc()).limit(_SOUNDS)
    texts = select(LearnerText).filter_by(**own)
    flawed = texts.filter_by(needs_work=True).order_by(LearnerText.latest_score)
    flawed = flawed.options(joinedload(LearnerText.entry))
    words = [one for one in db.scalars(flawed) if one.entry and one.entry.lesson in offered]
    return LearnerProgress(
        *_bars(db, learner),
        [
            WeakSound(
                sound_labels.label(one.language, one.sound, one.example),
                one,
                _teaching(one, offered),
            )
            for one in db.scalars(weak)
        ],
        words[:_WORDS],
        list(db.scalars(texts.order_by(LearnerText.latest.desc()).limit(_TEXTS))),
    )


def reading_speeds(db: Session, learner: Learner) -> list[tuple[date, int]]:
    """The day and the words correct per minute of the latest passages read, oldest first."""
    query = select(Attempt.created, Attempt.words_per_minute).filter_by(learner_id=learner.id)
    query = query.where(Attempt.words_per_minute.is_not(None)).order_by(Attempt.id.desc())
    rows = db.execute(query.limit(_BARS)).all()[::-1]
    return [(date.fromtimestamp(when), speed or 0) for when, speed in rows]


def latest_scores(db: Session, learner: Learner) -> dict[str, int]:
    """A learner's latest score for each text, by `Entry.text_key`."""
    query = select(LearnerText.text_key, LearnerText.latest_score).filter_by(learner_id=learner.id)
    return {row[0]: row[1] for row in db.execute(query)}


def _bars(db: Session, learner: Learner) -> tuple[list[tuple[date, int]], bool]:
    query = select(LearnerDay).filter_by(learner_id=learner.id).order_by(LearnerDay.day.desc())
    days = db.scalars(query.limit(_BARS)).all()[::-1]
    if len(days) > 1:
        return [(one.day, round(one.total / one.count)) for one in days], True
    scored = select(Attempt.created, Attempt.score).filter_by(learner_id=learner.id)
    scored = scored.where(Attempt.score.is_not(None)).order_by(Attempt.id.desc()).limit(_BARS)
    rows = db.execute(scored).all()[::-1]
    return [(datetime.fromtimestamp(when), score or 0) for when, score in rows], False


def _teaching(total: LearnerSound, offered: list[Lesson]) -> Lesson | None:
    for lesson in offered:
        taught = [sound["phone"] for sound in lesson.sounds]
        if base_language(lesson.language) == total.language and total.sound in taught:
            return lesson
    return None
