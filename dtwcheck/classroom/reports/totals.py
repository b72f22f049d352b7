"""The running totals that reports and progress pages read."""

from collections import Counter
from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any, NamedTuple, TypeVar

from sqlalchemy import bindparam, delete, select, sql, update
from sqlalchemy.orm import Session, joinedload

from dtwcheck.classroom.lessons.examples import base_language, text_key
from dtwcheck.classroom.store.blobs import read_result
from dtwcheck.classroom.store.models import (
    Attempt,
    Base,
    ClassSound,
    Learner,
    LearnerDay,
    LearnerProsody,
    LearnerSound,
    LearnerText,
)
from dtwcheck.result import Result

_TROUBLE = {"good": 0.0, "fair": 0.5, "bad": 1.0}
_WEIGHT_OF_LATEST = 0.3
_WORDS_KEPT, _LONGEST_EXAMPLE = 5, 30
_TABLES = (LearnerDay, LearnerProsody, LearnerSound, LearnerText)

# What each attempt runs is built once: building a statement costs more than running it.
_LOCK = (
    update(Learner)
    .filter_by(id=bindparam("learner"))
    .values(attempts=Learner.attempts)
    .execution_options(synchronize_session=False)
)
_SOUNDS = select(LearnerSound).filter_by(learner_id=bindparam("learner"))
_ADD_TO_CLASS = sql.text(  # SQLAlchemy would compile an upsert of its own anew each time
    """INSERT INTO class_sounds (class_id, language, sound, example, count, good)
    VALUES (:class_id, :language, :sound, :example, :count, :good)
    ON CONFLICT (class_id, language, sound) DO UPDATE SET
        count = class_sounds.count + excluded.count,
        good = class_sounds.good + excluded.good,
        example = coalesce(nullif(class_sounds.example, ''), excluded.example)"""
)

Total = TypeVar("Total", bound=Base)


class Counted(NamedTuple):
    """The learner's totals that an attempt was counted in."""

    text: LearnerText | None = None
    sounds: Mapping[LearnerSound, bool] = {}  # with whether it was flagged at all


def add(db: Session, learner: Learner, attempt: Attempt, result: Result | None) -> Counted:
    """Count a new attempt in the learner's totals and the class's. Lock the learner first."""
    with db.no_autoflush:
        tally = _Tally(db, learner)
        counted = tally.count(attempt, result)
        tally.share_with_class()
    return counted


def rebuild(db: Session, learner: Learner) -> None:
    """Count a learner's attempts again, after some were corrected, moved or merged."""
    withdraw(db, learner)
    reviews = {_name_of(one): (one.review_step, one.review_due) for one in _reviewed(db, learner)}
    for table in _TABLES:
        db.execute(delete(table).filter_by(learner_id=learner.id))
    learner.attempts = learner.repeated = learner.first_total = learner.latest_total = 0
    tally = _Tally(db, learner, is_empty=True)
    query = select(Attempt).filter_by(learner_id=learner.id).order_by(Attempt.id)
    with db.no_autoflush:
        for attempt in db.scalars(query.options(joinedload(Attempt.entry))):
            tally.count(attempt, read_result(attempt.result) if attempt.result else None)
    tally.share_with_class()
    for one in _reviewed(db, learner):
        one.review_step, one.review_due = reviews.get(_name_of(one), (0, None))


def withdraw(db: Session, learner: Learner) -> None:
    """Take a learner's share out of the class's totals."""
    _change_by_learner(db, learner, -1)
    db.execute(delete(ClassSound).filter_by(class_id=learner.class_id, count=0))


def deposit(db: Session, learner: Learner) -> None:
    """Put a learner's share into the class's totals."""
    _change_by_learner(db, learner, 1)


def lock(db: Session, learner: Learner) -> None:
    """`lock_by_id`, for a learner who was read before and may have changed since."""
    lock_by_id(db, learner.id)
    db.refresh(learner)


def lock_by_id(db: Session, learner_id: int) -> None:
    """Make other changes to this learner wait for the commit, whichever servers they reach."""
    db.execute(_LOCK, {"learner": learner_id})


class _Tally:
    """One learner's totals while attempts are added to them."""

    def __init__(self, db: Session, learner: Learner, *, is_empty: bool = False) -> None:
        self._db, self._learner, self._is_empty = db, learner, is_empty
        self._rows: dict[tuple[Any, ...], Any] = {}
        self._said: Counter[LearnerSound] = Counter()
        self._good: Counter[LearnerSound] = Counter()
        for one in _sounds_of(db, learner):
            self._rows[LearnerSound, one.language, one.sound] = one

    def count(self, attempt: Attempt, result: Result | None) -> Counted:
        self._learner.attempts += 1
        self._learner.last_attempt = attempt.created
        if result is None or attempt.score is None:
            return Counted()
        day = self._row(LearnerDay, {"day": date.fromtimestamp(attempt.created)}, total=0)
        day.count += 1
        day.total += attempt.score
        text = None
        # A game's other answers are not offered for practice later.
        if attempt.exercise != "translate" or (
            attempt.entry and attempt.entry.text == attempt.text
        ):
            text = self._count_text(attempt, result, attempt.score)
        self._count_prosody(result)
        return Counted(text, self._count_sounds(base_language(attempt.language), result))

    def share_with_class(self) -> None:
        changes = [(one, count, self._good[one]) for one, count in self._said.items()]
        _change_class(self._db, self._learner, changes)

    def _row(self, table: type[Total], key: dict[str, Any], **start: Any) -> Total:
        if (name := (table, *key.values())) not in self._rows:
            key = key | {"learner_id": self._learner.id}
            is_new = self._is_empty or table is LearnerSound
            row = None if is_new else self._db.get(table, key)
            self._rows[name] = row or table(**key, count=0, **start)
            self._db.add(self._rows[name])
        found: Total = self._rows[name]
        return found

    def _count_text(self, attempt: Attempt, result: Result, score: int) -> LearnerText:
        learner, key = self._learner, {"text_key": text_key(attempt.text, attempt.language)}
        text = self._row(LearnerText, key, first_score=score)
        if text.count == 1:
            learner.repeated += 1
            learner.first_total += text.first_score
            learner.latest_total += score
        elif text.count > 1:
            learner.latest_total += score - text.latest_score
        text.count += 1
        text.text, text.entry_id = result.text or attempt.text, attempt.entry_id
        text.latest_score, text.latest = score, attempt.created
        grades = [phone.grade for word in result.words for phone in word.phones]
        grades += [one.grade for one in result.prosody]
        text.needs_work = set(grades) != {"good"} or any(word.added for word in result.words)
        return text

    def _count_sounds(self, language: str, result: Result) -> dict[LearnerSound, bool]:
        flagged: dict[LearnerSound, bool] = {}
        for word in result.words:
            for phone in word.phones:
                if word.skipped or phone.withheld:  # neither says anything about the sound
                    continue
                key = {"language": language, "sound": phone.phone or phone.ipa}
                total = self._row(LearnerSound, key, good=0, trouble=0.0)
                total.count += 1
                total.good += phone.grade == "good"
                total.example = total.example or word.text[:_LONGEST_EXAMPLE]
                weight = max(1 / total.count, _WEIGHT_OF_LATEST)
                total.trouble += weight * (_TROUBLE[phone.grade] - total.trouble)
                self._said[total] += 1
                self._good[total] += phone.grade == "good"
                flagged[total] = flagged.get(total, False) or phone.grade != "good"
        return flagged

    def _count_prosody(self, result: Result) -> None:
        for one in result.prosody:
            key = {"kind": one.kind, "expected": one.expected, "heard": one.heard}
            total = self._row(LearnerProsody, key, flagged=0, words=[])
            total.count += 1
            if one.grade != "good":
                total.flagged += 1
                word = result.words[one.word].text[:_LONGEST_EXAMPLE]
                total.words = list(dict.fromkeys([word, *total.words]))[:_WORDS_KEPT]


def _sounds_of(db: Session, learner: Learner) -> Sequence[LearnerSound]:
    return db.scalars(_SOUNDS, {"learner": learner.id}).all()


def _reviewed(db: Session, learner: Learner) -> list[LearnerSound | LearnerText]:
    texts = db.scalars(select(LearnerText).filter_by(learner_id=learner.id))
    return [*_sounds_of(db, learner), *texts]


def _name_of(total: LearnerSound | LearnerText) -> object:
    return total.text_key if isinstance(total, LearnerText) else (total.language, total.sound)


def _change_by_learner(db: Session, learner: Learner, sign: int) -> None:
    lock(db, learner)
    own = _sounds_of(db, learner)
    _change_class(db, learner, [(one, sign * one.count, sign * one.good) for one in own])


def _change_class(
    db: Session, learner: Learner, changes: list[tuple[LearnerSound, int, int]]
) -> None:
    """Add to the times said and good of each sound. An archived learner has no share."""
    if learner.is_archived or not changes:
        return
    rows = [
        {"class_id": learner.class_id, "language": one.language, "sound": one.sound}
        | {"example": one.example, "count": count, "good": good}
        # In order, so that two learners' transactions cannot deadlock.
        for one, count, good in sorted(changes, key=lambda each: (each[0].language, each[0].sound))
    ]
    db.execute(_ADD_TO_CLASS, rows)
