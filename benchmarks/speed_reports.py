"""The speed of a large class's gradebook and report."""

from collections.abc import Iterator
from contextlib import closing
from datetime import date
from functools import partial
from pathlib import Path

from sqlalchemy import insert
from sqlalchemy.orm import Session

from benchmarks.corpus import Corpus
from benchmarks.served_school import Server
from benchmarks.timing import Line, race, shown
from dtwcheck.classroom.store.database import Store
from dtwcheck.classroom.store.models import (
    Attempt,
    ClassSound,
    Homework,
    Learner,
    LearnerSound,
    LearnerText,
    Mark,
)
from dtwcheck.text.phones import PHONES


def class_report(_: Corpus, __: Path) -> Iterator[Line]:
    with closing(Server()) as server:
        teacher, paths = server.teacher("Teacher B"), []
        for learners, attempts in ((90, 20_000), (900, 200_000)):
            number = teacher.make("/teach/classes", name=f"Class of {learners}")
            with closing(Store()) as store, store.transaction() as db:
                _fill(db, number, learners, attempts)
            paths.append(f"/teach/classes/{number}")
        for name, ending in (("Gradebook of 20 homeworks", ""), ("Class report", "/sounds")):
            pages = {path: partial(teacher.get, path + ending) for path in paths}
            small, large = race(pages, 15).values()
            yield Line(
                f"{name}, 900 learners and 200,000 attempts",
                shown(large),
                "a tenth of each",
                shown(small),
                f"{large / small:.1f}× the time",
                "3×",
                large / small <= 3,
            )


def _fill(db: Session, class_id: int, size: int, attempts: int) -> None:
    """Written straight to the tables, with the running totals that real attempts leave."""
    totals = {"attempts": attempts // size, "repeated": 5, "first_total": 300, "latest_total": 400}
    learners = [
        Learner(class_id=class_id, name=f"Learner {at}", name_key=f"learner {at}", **totals)
        for at in range(size)
    ]
    db.add_all(learners)
    db.flush()
    sounds = [{"language": "en", "sound": phone, "count": 20, "good": 9} for phone in PHONES]
    own = [sound | {"learner_id": one.id, "trouble": 0.2} for one in learners for sound in sounds]
    db.execute(insert(LearnerSound), own)
    summed = {"class_id": class_id, "count": 20 * size, "good": 9 * size}
    db.execute(insert(ClassSound), [sound | summed for sound in sounds])
    said = {"exercise": "words", "text": "ship", "language": "en", "score": 80}
    rows = [said | {"learner_id": learners[at % size].id} for at in range(attempts)]
    db.execute(insert(Attempt), rows)
    texts = [{"text_key": str(at), "text": "ship", "count": 2, "latest": 0} for at in range(100)]
    scores = {"first_score": 60, "latest_score": 80, "needs_work": False}
    own = [text | scores | {"learner_id": one.id} for one in learners for text in texts]
    db.execute(insert(LearnerText), own)
    steps = [{"exercise": "words", "entries": [0], "text": "ship"}] * 10
    plan = {"starts": date.today(), "due": date.today(), "for_everyone": True, "steps": steps}
    homework = [Homework(class_id=class_id, title=f"Week {at}", **plan) for at in range(20)]
    db.add_all(homework)
    db.flush()
    mark = {"tried": 10, "passed": 10, "attempts": 11, "score": 80, "is_done": True}
    marks = [
        mark | {"is_late": False, "learner_id": learner.id, "homework_id": one.id}
        for learner in learners
        for one in homework
    ]
    db.execute(insert(Mark), marks)
