"""Save and list learners' attempts."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import median

from sqlalchemy import bindparam, select
from sqlalchemy.orm import Session, joinedload

from dtwcheck.audio.decode import Recording
from dtwcheck.classroom.homework import marks
from dtwcheck.classroom.inputs import InputError
from dtwcheck.classroom.practice import review_schedule
from dtwcheck.classroom.reports import totals
from dtwcheck.classroom.store.blobs import flac_bytes, pack_heatmap
from dtwcheck.classroom.store.database import Store
from dtwcheck.classroom.store.models import Attempt, AttemptAudio, Entry, Learner
from dtwcheck.classroom.store.retention import kept_since
from dtwcheck.phrases import phrase
from dtwcheck.result import Result

PAGE = 25
_PITCHES_KEPT, _LEAST_PITCHES = 20, 5
_SENT_BEFORE = select(Attempt).filter_by(learner_id=bindparam("learner"), take_key=bindparam("key"))
_WHO_AND_WHAT = (
    select(Learner, Entry)
    .join(Entry, Entry.id == bindparam("entry"))
    .where(Learner.id == bindparam("learner"))
    .options(joinedload(Entry.lesson))
)


@dataclass(frozen=True)
class Outcome:
    result: Result | None = None
    recording: Recording | None = None
    correct: bool | None = None
    answer: str = ""
    text: str = ""  # what was checked, where that need not be the entry's text
    comment: str = ""
    flac: bytes | None = None  # the recording and the heatmap as they are stored; see `packed`
    heatmap: bytes | None = None

    def packed(self) -> "Outcome":
        """With the slow part of saving done."""
        if self.recording is None:
            return self
        drawn = self.result and self.result.heatmap
        heatmap = pack_heatmap(drawn) if drawn else None
        return replace(self, recording=None, flac=flac_bytes(self.recording), heatmap=heatmap)


def submit(
    store: Store, learner_id: int, exercise: str, entry_id: int, outcome: Outcome, key: str = ""
) -> Attempt:
    """Save a marked answer, in a transaction of its own. One sent again under `key` counts once."""
    with store.transaction() as db:
        totals.lock_by_id(db, learner_id)  # so two copies of one answer are looked for in turn
        if key and (earlier := db.scalar(_SENT_BEFORE, {"learner": learner_id, "key": key})):
            return earlier
        found = db.execute(_WHO_AND_WHAT, {"learner": learner_id, "entry": entry_id}).first()
        if found is None:
            raise InputError(phrase("This was removed a moment ago. Open the lesson again."))
        learner, entry = found
        return _record(db, learner, exercise, entry, outcome, key)


def _record(
    db: Session, learner: Learner, exercise: str, entry: Entry, outcome: Outcome, key: str
) -> Attempt:
    result = outcome.result
    attempt = Attempt(
        learner_id=learner.id,
        entry_id=entry.id,
        exercise=exercise,
        lesson_title=entry.lesson.title,
        text=outcome.text or entry.text,
        language=entry.lesson.language,
        created=time.time(),
        score=result.score if result else None,
        correct=outcome.correct,
        answer=outcome.answer,
        take_key=key or None,
        result=result.to_dict() if result else None,
    )
    if exercise == "passage" and result and result.fluency:
        attempt.words_per_minute = result.fluency.words_correct_per_minute
    db.add(attempt)
    db.flush()
    marks.count_attempt(db, attempt, entry.lesson_id)
    review_schedule.note(attempt, totals.add(db, learner, attempt, result))
    if result and result.pitch and result.pitch.usual_hz:
        learner.pitches = [*learner.pitches, result.pitch.usual_hz][-_PITCHES_KEPT:]
    if (packed := outcome.packed()).flac:
        whose = {"attempt_id": attempt.id, "class_id": learner.class_id}
        db.add(AttemptAudio(**whose, flac=packed.flac, heatmap=packed.heatmap))
    return attempt


def usual_pitch(learner: Learner) -> float | None:
    """The middle of a learner's voice in hertz, once enough takes have shown it."""
    return median(learner.pitches) if len(learner.pitches) >= _LEAST_PITCHES else None


def latest(db: Session, learner: Learner, before: int | None = None) -> list[Attempt]:
    """One page of a learner's attempts, newest first."""
    query = select(Attempt).filter_by(learner_id=learner.id)
    if before:
        query = query.where(Attempt.id < before)
    return list(db.scalars(query.order_by(Attempt.id.desc()).limit(PAGE)))


def latest_at(
    db: Session, learner_id: int, exercise: str, entries: Sequence[Entry], since: float
) -> Attempt | None:
    """The newest attempt at any of the entries, if it was made since then."""
    query = select(Attempt).filter_by(learner_id=learner_id, exercise=exercise)
    query = query.where(Attempt.entry_id.in_([one.id for one in entries]), Attempt.created >= since)
    return db.scalar(query.order_by(Attempt.id.desc()).limit(1))


def audio_of(db: Session, learner: Learner, attempts: Sequence[Attempt]) -> dict[int, AttemptAudio]:
    """The audio that is not yet past its time, by attempt id."""
    query = select(AttemptAudio).where(
        AttemptAudio.attempt_id.in_([attempt.id for attempt in attempts]),
        AttemptAudio.created >= kept_since(learner.school_class),
    )
    return {audio.attempt_id: audio for audio in db.scalars(query)}
