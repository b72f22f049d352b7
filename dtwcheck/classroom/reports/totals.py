"""Keep the running totals that reports and progress pages read."""

from collections import Counter
from datetime import date

from sqlalchemy import delete, select, update
from sqlalchemy.orm import Session

from dtwcheck.classroom.lessons.examples import base_language, text_key
from dtwcheck.classroom.store.database import upsert
from dtwcheck.classroom.store.models import (
    Attempt,
    ClassSound,
    Learner,
    LearnerDay,
    LearnerSound,
    LearnerText,
)
from dtwcheck.result import Result

_TROUBLE = {"good": 0.0, "fair": 0.5, "bad": 1.0}
_WEIGHT_OF_LATEST = 0.3


def add(
    db: Session,
    learner: Learner,
    attempt: Attempt,
    result: Result | None,
    *,
    is_set_text: bool = True,
) -> None:
    """Only a text that was set is offered for practice later: a game's wrong answer is not."""
    _lock(db, learner)
    learner.attempts += 1
    learner.last_attempt = attempt.created
    if result is None or result.score is None:
        return
    key = {"learner_id": learner.id, "day": date.fromtimestamp(attempt.created)}
    day = db.get(LearnerDay, key) or LearnerDay(**key, count=0, total=0)
    day.count += 1
    day.total += result.score
    db.add(day)
    if is_set_text:
        _add_text(db, learner, attempt, result, result.score)
    _add_sounds(db, learner, base_language(attempt.language), result)


def withdraw(db: Session, learner: Learner) -> None:
    """Take a learner's share out of the class's totals."""
    _lock(db, learner)
    own = db.scalars(select(LearnerSound).filter_by(learner_id=learner.id))
    _change_class(db, learner, [(one.language, one.sound, -one.count, -one.good) for one in own])
    db.execute(delete(ClassSound).filter_by(class_id=learner.class_id, count=0))


def _lock(db: Session, learner: Learner) -> None:
    """One learner's attempts are added in turn, whichever servers they reach."""
    db.execute(update(Learner).filter_by(id=learner.id).values(attempts=Learner.attempts))
    db.refresh(learner)


def _add_text(db: Session, learner: Learner, attempt: Attempt, result: Result, score: int) -> None:
    key = {"learner_id": learner.id, "text_key": text_key(attempt.text, attempt.language)}
    text = db.get(LearnerText, key) or LearnerText(**key, count=0, first_score=score)
    if text.count == 1:
        learner.repeated += 1
        learner.first_total += text.first_score
        learner.latest_total += score
    elif text.count > 1:
        learner.latest_total += score - text.latest_score
    text.count += 1
    text.text, text.entry_id = result.text, attempt.entry_id
    text.latest_score, text.latest = score, attempt.created
    text.needs_work = any(
        word.added or any(phone.grade != "good" for phone in word.phones) for word in result.words
    )
    db.add(text)


def _add_sounds(db: Session, learner: Learner, language: str, result: Result) -> None:
    """A word that was left out says nothing about its sounds."""
    graded = [
        (phone.phone or phone.ipa, phone.grade)
        for word in result.words
        for phone in word.phones
        if not (word.skipped or phone.withheld)
    ]
    key = {"learner_id": learner.id, "language": language}
    known = {one.sound: one for one in db.scalars(select(LearnerSound).filter_by(**key))}
    for sound, grade in graded:
        if sound not in known:
            known[sound] = LearnerSound(**key, sound=sound, count=0, good=0, trouble=0.0)
            db.add(known[sound])
        total = known[sound]
        total.count += 1
        total.good += grade == "good"
        weight = max(1 / total.count, _WEIGHT_OF_LATEST)
        total.trouble += weight * (_TROUBLE[grade] - total.trouble)
    counts = Counter(sound for sound, _ in graded)
    good = Counter(sound for sound, grade in graded if grade == "good")
    _change_class(db, learner, [(language, one, n, good[one]) for one, n in counts.items()])


def _change_class(db: Session, learner: Learner, changes: list[tuple[str, str, int, int]]) -> None:
    if not changes:
        return
    insert = upsert(db, ClassSound)
    sums = {
        "count": ClassSound.count + insert.excluded["count"],
        "good": ClassSound.good + insert.excluded["good"],
    }
    names = ("language", "sound", "count", "good")
    # In order, so that two learners' transactions cannot deadlock.
    rows = [
        dict(zip(names, one, strict=True), class_id=learner.class_id) for one in sorted(changes)
    ]
    db.execute(
        insert.on_conflict_do_update(index_elements=["class_id", "language", "sound"], set_=sums),
        rows,
    )
