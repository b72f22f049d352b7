"""The gradebook: learners by homework, read from their marks, and its downloads."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import IO, NamedTuple

from sqlalchemy import Integer, cast, func, or_, select
from sqlalchemy.orm import Session

from dtwcheck.classroom.accounts import rosters
from dtwcheck.classroom.accounts.rosters import LEARNERS_ON_A_PAGE
from dtwcheck.classroom.store.models import Homework, HomeworkLearner, Learner, Mark, SchoolClass
from dtwcheck.phrases import phrase


class Cell(NamedTuple):
    """One learner in one homework."""

    state: str  # done, partly, not_started or not_set
    score: int | None = None
    passed: int = 0
    attempts: int = 0
    is_late: bool = False
    words_per_minute: int | None = None

    @property
    def status(self) -> str:
        if self.state == "done":
            return phrase("Done late") if self.is_late else phrase("Done")
        if self.state == "partly":
            return phrase("Partly, late") if self.is_late else phrase("Partly")
        return phrase("Not started") if self.state == "not_started" else phrase("Not set")


@dataclass(frozen=True)
class Column:
    homework: Homework
    learners: int  # that it was set for
    started: int
    done: int


@dataclass(frozen=True)
class Gradebook:
    columns: list[Column]  # the latest due first
    rows: list[tuple[Learner, list[Cell]]]
    learners: int
    pages: int


def gradebook(
    db: Session, school_class: SchoolClass, page: int | None = 0, only: Homework | None = None
) -> Gradebook:
    """A page of the gradebook, or with `page` None all of it. It reads no attempt."""
    set_work = select(Homework).filter_by(class_id=school_class.id)
    homework = [only] if only else db.scalars(set_work.order_by(Homework.due, Homework.id)).all()
    ids = [one.id for one in homework]
    size = rosters.size(db, school_class)
    query = rosters.present(school_class)
    if page is not None:
        query = query.offset(page * LEARNERS_ON_A_PAGE).limit(LEARNERS_ON_A_PAGE)
    learners = db.scalars(query).all()
    shown = [learner.id for learner in learners]
    own = Mark.__table__.select().where(Mark.learner_id.in_(shown), Mark.homework_id.in_(ids))
    marks = {(mark.learner_id, mark.homework_id): mark for mark in db.execute(own)}
    pairs = select(HomeworkLearner.learner_id, HomeworkLearner.homework_id).join(Learner)
    pairs = pairs.where(HomeworkLearner.homework_id.in_(ids), *rosters.is_present(school_class))
    named = {(learner_id, homework_id) for learner_id, homework_id in db.execute(pairs)}

    def cell(learner: Learner, one: Homework) -> Cell:
        if not (one.for_everyone or (learner.id, one.id) in named):
            return Cell("not_set")
        if (mark := marks.get((learner.id, one.id))) is None:
            return Cell("not_started")
        return Cell(
            "done" if mark.is_done else "partly",
            mark.score if mark.tried else None,
            *(mark.passed, mark.attempts, mark.is_late, mark.words_per_minute),
        )

    sizes, counts = Counter(one for _learner, one in named), _counts(db, school_class, ids)
    return Gradebook(
        [
            Column(one, size if one.for_everyone else sizes[one.id], *counts.get(one.id, (0, 0)))
            for one in reversed(homework)
        ],
        [(learner, [cell(learner, one) for one in reversed(homework)]) for learner in learners],
        size,
        -(-size // LEARNERS_ON_A_PAGE),
    )


def _counts(db: Session, school_class: SchoolClass, ids: list[int]) -> dict[int, tuple[int, int]]:
    """How many learners have started and done each homework."""
    is_named = select(HomeworkLearner).filter_by(
        homework_id=Mark.homework_id, learner_id=Mark.learner_id
    )
    query = select(Mark.homework_id, func.count(), func.sum(cast(Mark.is_done, Integer)))
    query = query.join(Learner).join(Homework, Homework.id == Mark.homework_id)
    query = query.where(Mark.homework_id.in_(ids), *rosters.is_present(school_class))
    query = query.where(or_(Homework.for_everyone, is_named.exists())).group_by(Mark.homework_id)
    return {one: (started, done) for one, started, done in db.execute(query)}


def rows(book: Gradebook, translated: Callable[[str], str]) -> Iterator[Sequence[object]]:
    """A header, then a row for each learner: every score, and after them every status."""
    titles, status = _titles(book), translated(phrase("status"))
    statuses = [f"{title}: {status}" for title in titles]
    yield (translated(phrase("Learner")), translated(phrase("School ID")), *titles, *statuses)
    for learner, cells in book.rows:
        scores = [cell.score for cell in reversed(cells)]
        yield (
            learner.name,
            learner.school_id,
            *scores,
            *(translated(cell.status) for cell in reversed(cells)),
        )


def canvas_rows(book: Gradebook) -> Iterator[Sequence[object]]:
    """The layout that Canvas imports, which takes every other column for an assignment."""
    titles = _titles(book)
    yield ("Student", "ID", "SIS User ID", "SIS Login ID", "Section", *titles)
    yield ("Points Possible", "", "", "", "", *[100] * len(titles))
    for learner, cells in book.rows:
        yield (learner.name, "", learner.school_id, "", "", *(one.score for one in cells[::-1]))


def write_workbook(table: Iterable[Sequence[object]], file: IO[bytes]) -> None:
    from openpyxl import Workbook
    from openpyxl.styles import Alignment, Font

    workbook = Workbook()
    sheet = workbook.worksheets[0]
    sheet.title, sheet.freeze_panes = "Gradebook", "C2"
    for row in table:
        sheet.append(row)
    for cells in sheet.iter_rows():
        for cell in cells:
            if isinstance(cell.value, str):  # so that =1+1 is no formula, and 007 keeps its zeros
                cell.data_type, cell.number_format = "s", "@"
    for heading in sheet[1]:
        heading.font, heading.alignment = Font(bold=True), Alignment(wrap_text=True)
        sheet.column_dimensions[heading.column_letter].width = 26 if heading.column == 1 else 16
    workbook.save(file)


def _titles(book: Gradebook) -> list[str]:
    """The columns' names, oldest first. A title that comes again is numbered."""
    titles: list[str] = []
    for column in reversed(book.columns):
        title, number = column.homework.title, 1
        while title in titles:
            title = f"{column.homework.title} ({(number := number + 1)})"
        titles.append(title)
    return titles
