"""A class's report, from running totals and a page at a time, and its CSV files."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from dtwcheck.classroom.reports import sound_labels
from dtwcheck.classroom.store.blobs import read_result
from dtwcheck.classroom.store.models import Attempt, ClassSound, Learner, LearnerSound, SchoolClass
from dtwcheck.display.summary import sounds_graded
from dtwcheck.text.markup import parse

LEARNERS_ON_A_PAGE = 40
_ROWS_AT_ONCE = 500

Cells = Sequence[object]


@dataclass(frozen=True)
class ReportRow:
    name: str
    learner: Learner | None  # None for the whole class
    attempts: int
    first: int | None  # mean first and latest score of the texts said more than once
    latest: int | None
    sounds: list[tuple[int, int] | None]  # times good and times said, for each column


@dataclass(frozen=True)
class ClassReport:
    sounds: list[sound_labels.SoundLabel]  # the hardest first
    whole: ReportRow
    rows: list[ReportRow]
    learners: int
    pages: int


def class_report(db: Session, school_class: SchoolClass, page: int | None = 0) -> ClassReport:
    """With `page` None, every learner."""
    totals = db.scalars(select(ClassSound).filter_by(class_id=school_class.id)).all()
    columns = sorted(totals, key=lambda one: (one.good / one.count, one.language, one.sound))
    summed = (Learner.attempts, Learner.repeated, Learner.first_total, Learner.latest_total)
    sums = select(func.count(), *(func.coalesce(func.sum(column), 0) for column in summed))
    count, attempts, *scores = db.execute(sums.where(Learner.class_id == school_class.id)).one()
    query = select(Learner).filter_by(class_id=school_class.id).order_by(Learner.name_key)
    if page is not None:
        query = query.offset(page * LEARNERS_ON_A_PAGE).limit(LEARNERS_ON_A_PAGE)
    learners = db.scalars(query).all()
    own = LearnerSound.__table__.select().where(
        LearnerSound.learner_id.in_([learner.id for learner in learners])
    )
    cells = {
        (one["learner_id"], one["language"], one["sound"]): (one["good"], one["count"])
        for one in db.execute(own).mappings()
    }
    rows = [
        ReportRow(
            learner.name,
            learner,
            learner.attempts,
            *_means(learner.repeated, learner.first_total, learner.latest_total),
            [cells.get((learner.id, one.language, one.sound)) for one in columns],
        )
        for learner in learners
    ]
    return ClassReport(
        [sound_labels.label(one.language, one.sound) for one in columns],
        ReportRow(
            "Whole class", None, attempts, *_means(*scores), [(c.good, c.count) for c in columns]
        ),
        rows,
        count,
        math.ceil(count / LEARNERS_ON_A_PAGE),
    )


def _means(count: int, first: int, latest: int) -> tuple[int | None, int | None]:
    return (round(first / count), round(latest / count)) if count else (None, None)


def summary_rows(db: Session, school_class: SchoolClass) -> Iterator[Cells]:
    report = class_report(db, school_class, None)
    headings = [f"% good: {sound.name}" for sound in report.sounds]
    yield ("learner", "attempts", "first score", "latest score", *headings)
    for row in report.rows:
        shares = [round(100 * cell[0] / cell[1]) if cell else None for cell in row.sounds]
        yield (row.name, row.attempts, row.first, row.latest, *shares)


def attempt_rows(db: Session, school_class: SchoolClass) -> Iterator[Cells]:
    yield ("learner", "time", "exercise", "text", "score", "correct", "answer", "bad", "fair")
    query = select(Learner.name, Attempt).join(Attempt.learner)
    query = query.where(Learner.class_id == school_class.id).order_by(Learner.name_key, Attempt.id)
    for name, attempt in db.execute(query.execution_options(yield_per=_ROWS_AT_ONCE)):
        result = read_result(attempt.result or {"status": "ok"})
        when = datetime.fromtimestamp(attempt.created).isoformat(" ", "seconds")
        correct = {True: "yes", False: "no", None: ""}[attempt.correct]
        yield (
            *(name, when, attempt.exercise, parse(attempt.text)[0], attempt.score, correct),
            *(attempt.answer, sounds_graded(result, "bad"), sounds_graded(result, "fair")),
        )
