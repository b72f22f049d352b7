"""Today's review of weak words and sounds, and the daily goal."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from sqlalchemy import func, select
from sqlalchemy.orm import Session, contains_eager

from dtwcheck.classroom.lessons.examples import base_language
from dtwcheck.classroom.practice.review_schedule import WEAK_SOUND
from dtwcheck.classroom.store.models import (
    Attempt,
    Entry,
    LearnerDay,
    LearnerSound,
    LearnerText,
    Lesson,
)

GOAL = 5  # different words or sentences a day
MOST_STEPS = 8
_MOST_SOUNDS = 3
_ATTEMPTS_SEARCHED = 150
_SPOKEN = ("words", "pairs")


@dataclass(frozen=True)
class Day:
    said: int  # different texts that were scored today
    run: int  # days in a row with practice, up to today or yesterday
    goal: int = GOAL


def midnight(today: date) -> float:
    return datetime.combine(today, time()).timestamp()


def day_of(db: Session, learner_id: int, today: date) -> Day:
    texts = select(func.count()).select_from(LearnerText).filter_by(learner_id=learner_id)
    said = db.scalar(texts.where(LearnerText.latest >= midnight(today))) or 0
    days = set(db.scalars(select(LearnerDay.day).filter_by(learner_id=learner_id)))
    last, run = today if today in days else today - timedelta(1), 0
    while last - timedelta(run) in days:
        run += 1
    return Day(said, run)


def due(db: Session, learner_id: int, offered: Sequence[Lesson], today: date) -> list[Entry]:
    """The texts that are due, the weakest first, then a text for each sound that is due.

    What was weak before there was a schedule has no date, and is due at once.
    """
    lessons = [lesson.id for lesson in offered]
    is_due = (LearnerText.review_due <= today) | (
        LearnerText.review_due.is_(None) & LearnerText.needs_work
    )
    query = select(Entry).join(LearnerText, LearnerText.entry_id == Entry.id)
    query = query.where(LearnerText.learner_id == learner_id, is_due, Entry.lesson_id.in_(lessons))
    query = query.order_by(LearnerText.latest_score, Entry.id)
    texts = list(db.scalars(query.limit(MOST_STEPS)))
    for_sounds = [one for one in _for_sounds(db, learner_id, lessons, today) if one not in texts]
    return texts[: MOST_STEPS - len(for_sounds)] + for_sounds


def _for_sounds(db: Session, learner_id: int, lessons: list[int], today: date) -> list[Entry]:
    """For each sound that is due, the text with it that the learner said last."""
    is_due = (LearnerSound.review_due <= today) | (
        LearnerSound.review_due.is_(None) & (LearnerSound.trouble >= WEAK_SOUND)
    )
    sounds = select(LearnerSound).filter_by(learner_id=learner_id).where(is_due)
    sounds = sounds.order_by(LearnerSound.trouble.desc())
    wanted = {(one.language, one.sound) for one in db.scalars(sounds.limit(_MOST_SOUNDS))}
    if not wanted:
        return []
    query = select(Attempt).join(Attempt.entry).options(contains_eager(Attempt.entry))
    query = query.where(Attempt.learner_id == learner_id, Attempt.exercise.in_(_SPOKEN))
    query = query.where(Entry.lesson_id.in_(lessons), Attempt.score.is_not(None))
    found: list[Entry] = []
    for attempt in db.scalars(query.order_by(Attempt.id.desc()).limit(_ATTEMPTS_SEARCHED)):
        language = base_language(attempt.language)
        words = (attempt.result or {}).get("words", ())
        own = {(language, one["phone"] or one["ipa"]) for word in words for one in word["phones"]}
        if own & wanted and attempt.entry:
            found.append(attempt.entry)
            wanted -= own
    return list(dict.fromkeys(found))
