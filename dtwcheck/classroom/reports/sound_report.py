"""A class's report, from running totals and a page at a time, and its CSV files."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from dtwcheck.classroom.accounts.rosters import LEARNERS_ON_A_PAGE, is_present, present
from dtwcheck.classroom.reports import sound_labels
from dtwcheck.classroom.store.blobs import read_result
from dtwcheck.classroom.store.models import (
    Attempt,
    ClassSound,
    Correction,
    Learner,
    LearnerSound,
    LearnerText,
    SchoolClass,
)
from dtwcheck.display.summary import sounds_graded
from dtwcheck.phrases import phrase
from dtwcheck.text.markup import parse

_ROWS_AT_ONCE = 500
_LEAST_SAID_TO_BE_HARDEST = 5

Cells = Sequence[object]


@dataclass(frozen=True)
class ReportRow:
    name: str
    learner: Learner | None  # None for the whole class
    attempts: int
    repeated: int  # texts that were said more than once
    first: int | None  # their mean first score
    latest: int | None
    sounds: list[tuple[int, int] | None]  # times good and times said, for each column
    texts: int = 0
    score: int | None = None  # the mean of each text's latest


@dataclass(frozen=True)
class HardestSound:
    label: sound_labels.SoundLabel
    good: int
    said: int
    learners: int


@dataclass(frozen=True)
class ClassReport:
    sounds: list[sound_labels.SoundLabel]  # the hardest first
    whole: ReportRow
    rows: list[ReportRow]
    learners: int
    repeaters: int  # the learners behind the class's first and latest score
    hardest: HardestSound | None
    pages: int


def class_report(db: Session, school_class: SchoolClass, page: int | None = 0) -> ClassReport:
    """A page of the class's report, or with `page` None all of it."""
    totals = db.scalars(select(ClassSound).filter_by(class_id=school_class.id)).all()
    columns = sorted(totals, key=lambda one: (one.good / one.count, one.language, one.sound))
    summed = (Learner.attempts, Learner.repeated, Learner.first_total, Learner.latest_total)
    sums = select(
        func.count(),
        func.count(func.nullif(Learner.repeated, 0)),
        *(func.coalesce(func.sum(column), 0) for column in summed),
    )
    count, repeaters, attempts, *scores = db.execute(sums.where(*is_present(school_class))).one()
    query = present(school_class)
    if page is not None:
        query = query.offset(page * LEARNERS_ON_A_PAGE).limit(LEARNERS_ON_A_PAGE)
    whole: list[tuple[int, int] | None] = [(one.good, one.count) for one in columns]
    return ClassReport(
        list(map(_label, columns)),
        ReportRow(phrase("Whole class"), None, attempts, *_means(*scores), whole),
        _learner_rows(db, db.scalars(query).all(), columns),
        count,
        repeaters,
        _hardest(db, school_class, columns),
        math.ceil(count / LEARNERS_ON_A_PAGE),
    )


def _learner_rows(
    db: Session, learners: Sequence[Learner], columns: list[ClassSound]
) -> list[ReportRow]:
    ids = [learner.id for learner in learners]
    own = LearnerSound.__table__.select().where(LearnerSound.learner_id.in_(ids))
    cells = {
        (one["learner_id"], one["language"], one["sound"]): (one["good"], one["count"])
        for one in db.execute(own).mappings()
    }
    texts = select(LearnerText.learner_id, func.count(), func.avg(LearnerText.latest_score))
    texts = texts.where(LearnerText.learner_id.in_(ids)).group_by(LearnerText.learner_id)
    scores = {whose: (count, round(mean)) for whose, count, mean in db.execute(texts)}
    return [
        ReportRow(
            learner.name,
            learner,
            learner.attempts,
            *_means(learner.repeated, learner.first_total, learner.latest_total),
            [cells.get((learner.id, one.language, one.sound)) for one in columns],
            *scores.get(learner.id, (0, None)),
        )
        for learner in learners
    ]


def _hardest(
    db: Session, school_class: SchoolClass, columns: list[ClassSound]
) -> HardestSound | None:
    """The sound that was good least often, of those said often enough to tell."""
    for one in columns:
        if one.count >= _LEAST_SAID_TO_BE_HARDEST and one.good < one.count:
            query = select(func.count()).select_from(LearnerSound)
            query = query.filter_by(language=one.language, sound=one.sound).join(Learner)
            learners = db.scalar(query.where(*is_present(school_class))) or 0
            return HardestSound(_label(one), one.good, one.count, learners)
    return None


def _label(total: ClassSound) -> sound_labels.SoundLabel:
    return sound_labels.label(total.language, total.sound, total.example)


def _means(count: int, first: int, latest: int) -> tuple[int, int | None, int | None]:
    return (count, round(first / count), round(latest / count)) if count else (0, None, None)


def summary_rows(db: Session, school_class: SchoolClass) -> Iterator[Cells]:
    """A row for each learner, in which every mean and share has its count beside it."""
    report = class_report(db, school_class, None)
    yield (
        *("learner", "attempts", "first score", "latest score"),
        *(f"% good: {sound.name}" for sound in report.sounds),
        *("school id", "score", "words said", "words said again"),
        *(f"times said: {sound.name}" for sound in report.sounds),
    )
    for row in report.rows:
        yield (
            *(row.name, row.attempts, row.first, row.latest),
            *(round(100 * cell[0] / cell[1]) if cell else None for cell in row.sounds),
            *(row.learner and row.learner.school_id, row.score, row.texts, row.repeated),
            *(cell[1] if cell else 0 for cell in row.sounds),
        )


def attempt_rows(db: Session, school_class: SchoolClass) -> Iterator[Cells]:
    yield (
        *("learner", "time", "exercise", "text", "score", "correct", "answer", "bad", "fair"),
        *("lesson", "school id", "prosody", "words correct per minute"),
        *("checked by teacher", "machine score", "comment"),
    )
    query = select(Learner.name, Learner.school_id, Attempt, Correction).join(Attempt.learner)
    query = query.outerjoin(Correction).where(*is_present(school_class))
    query = query.order_by(Learner.name_key, Attempt.id).execution_options(yield_per=_ROWS_AT_ONCE)
    for name, school_id, attempt, correction in db.execute(query):
        result = read_result(attempt.result or {"status": "ok"})
        when = datetime.fromtimestamp(attempt.created).isoformat(" ", "seconds")
        correct = {True: "yes", False: "no", None: ""}[attempt.correct]
        faults = (one for one in result.prosody if one.grade != "good")
        yield (
            *(name, when, attempt.exercise, parse(attempt.text)[0], attempt.score, correct),
            *(attempt.answer, sounds_graded(result, "bad"), sounds_graded(result, "fair")),
            *(attempt.lesson_title, school_id),
            "; ".join(f"{result.words[one.word].text}: {one.kind}" for one in faults),
            attempt.words_per_minute,
            "yes" if correction and correction.judged else "",
            correction.machine_score if correction else attempt.score,
            correction.comment if correction else "",
        )
