"""The takes that a teacher listens through, with those the machine is least sure of first."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from sqlalchemy import func, select
from sqlalchemy.orm import Session, joinedload

from dtwcheck.classroom.homework import marks
from dtwcheck.classroom.store.models import (
    Attempt,
    AttemptAudio,
    Correction,
    Entry,
    Homework,
    HomeworkAttempt,
    HomeworkLearner,
    Learner,
    LearnerText,
    SchoolClass,
)
from dtwcheck.classroom.store.retention import kept_since
from dtwcheck.scoring.bands import BANDS

TAKES_ON_A_PAGE = 40
_WORDS_LISTED = 60
_EDGES = BANDS[:2, 0].tolist()  # the lowest scores of a good and a fair sound


@dataclass(frozen=True)
class Playlist:
    takes: list[Attempt]
    audible: set[int]  # the attempts whose recording is still kept
    pages: int


def of_learner(db: Session, homework: Homework, learner_id: int) -> list[int]:
    """The attempts that count towards one learner's mark."""
    return [one.attempt_id for one in marks.standing_of(db, homework, learner_id).counted.values()]


def of_step(db: Session, homework: Homework, step: int) -> list[int]:
    """Each learner's attempt that counts for one step."""
    present = select(Learner.id).filter_by(class_id=homework.class_id, is_archived=False)
    if not homework.for_everyone:
        present = present.join(HomeworkLearner).filter_by(homework_id=homework.id)
    tries = marks.tries_of(db, homework, HomeworkAttempt.learner_id.in_(present))
    counted = (marks.standing(homework, own).counted.get(step) for own in tries.values())
    return [one.attempt_id for one in counted if one]


def of_entry(db: Session, school_class: SchoolClass, entry_id: int) -> list[int]:
    """Each learner's latest take of a word, whether or not it was homework."""
    query = select(func.max(Attempt.id)).join(Learner).group_by(Attempt.learner_id)
    query = query.where(Attempt.entry_id == entry_id, Attempt.result.is_not(None))
    return list(db.scalars(query.where(Learner.class_id == school_class.id, ~Learner.is_archived)))


def words_said(db: Session, school_class: SchoolClass) -> list[tuple[Entry, int]]:
    """The words that the class said most lately, each with how many learners have said it."""
    query = select(LearnerText.entry_id, func.count()).join(Learner).group_by(LearnerText.entry_id)
    query = query.where(Learner.class_id == school_class.id, ~Learner.is_archived)
    query = query.where(LearnerText.entry_id.is_not(None))
    rows = db.execute(query.order_by(func.max(LearnerText.latest).desc()).limit(_WORDS_LISTED))
    return [(db.get_one(Entry, entry_id), count) for entry_id, count in rows.all()]


def playlist(db: Session, school_class: SchoolClass, ids: Collection[int], page: int) -> Playlist:
    """One page of these attempts. The order is the machine's, so that judging does not move it."""
    query = select(Attempt).where(Attempt.id.in_(ids), Attempt.result.is_not(None))
    machine = joinedload(Attempt.correction).undefer(Correction.machine_result)
    takes = sorted(
        db.scalars(query.options(joinedload(Attempt.learner), machine)),
        key=lambda one: (certainty(machine_result(one)), one.id),
    )
    kept = select(AttemptAudio.attempt_id).where(
        AttemptAudio.attempt_id.in_(ids), AttemptAudio.created >= kept_since(school_class)
    )
    shown = takes[page * TAKES_ON_A_PAGE :][:TAKES_ON_A_PAGE]
    return Playlist(shown, set(db.scalars(kept)), -(-len(takes) // TAKES_ON_A_PAGE))


def machine_result(attempt: Attempt) -> dict[str, Any]:
    return attempt.correction.machine_result if attempt.correction else attempt.result or {}


def certainty(result: dict[str, Any]) -> float:
    """How many points the most doubtful sound is from another colour; -1 if it was not scored.

    A warning about the recording halves it.
    """
    margins = [
        0 if phone.get("withheld") else abs(phone["score"] - edge)
        for word in result.get("words", ())
        for phone in word["phones"]
        for edge in _EDGES
    ]
    return float(min(margins)) / (2 if result["warnings"] else 1) if margins else -1.0
