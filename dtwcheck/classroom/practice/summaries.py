"""What a learner made of some steps: the summary that ends an exercise or a review."""

from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import select
from sqlalchemy.orm import Session, load_only

from dtwcheck.classroom.practice.bookmarks import IS_MARKED, Step
from dtwcheck.classroom.store.models import Attempt, Entry

_MOST_IMPROVED = 5
_LEAST_GAIN = 5  # points: two takes that are alike differ by less


@dataclass(frozen=True)
class StepOutcome:
    step: Step
    first: Attempt | None = None  # at the same entry as `latest`
    latest: Attempt | None = None

    @property
    def gain(self) -> int:
        if not (self.first and self.latest) or self.latest.correct is False:
            return 0
        if self.first.score is not None and self.latest.score is not None:
            return self.latest.score - self.first.score
        return 100 if self.first.correct is False and self.latest.correct else 0


@dataclass(frozen=True)
class Summary:
    outcomes: list[StepOutcome]
    untried: list[Step]
    improved: list[StepOutcome]  # the most first
    average: int | None  # of the latest scores
    right: int | None  # steps last answered rightly, where answers are right or wrong


def summarise(
    db: Session, learner_id: int, exercises: Sequence[str], steps: Sequence[Step], since: float = 0
) -> Summary:
    """A step counts as tried if it was since `since`; it is compared with the first try ever."""
    lessons = {step[0].lesson_id for step in steps}
    query = select(Attempt).join(Entry).where(Entry.lesson_id.in_(lessons), IS_MARKED)
    query = query.where(Attempt.learner_id == learner_id, Attempt.exercise.in_(exercises))
    columns = (Attempt.entry_id, Attempt.created, Attempt.score, Attempt.correct)
    by_entry: dict[int | None, list[Attempt]] = {}
    for attempt in db.scalars(query.options(load_only(*columns)).order_by(Attempt.id)):
        by_entry.setdefault(attempt.entry_id, []).append(attempt)
    outcomes = []
    for step in steps:
        runs = [by_entry[entry.id] for entry in step if entry.id in by_entry]
        run = max(runs, key=lambda tries: tries[-1].id, default=None)
        is_tried = run and run[-1].created >= since
        outcomes.append(
            StepOutcome(step, run[0], run[-1]) if run and is_tried else StepOutcome(step)
        )
    latest = [one.latest for one in outcomes if one.latest]
    scores = [one.score for one in latest if one.score is not None]
    verdicts = [one.correct for one in latest if one.correct is not None]
    better = sorted((one for one in outcomes if one.gain >= _LEAST_GAIN), key=lambda one: -one.gain)
    return Summary(
        outcomes,
        [one.step for one in outcomes if not one.latest],
        better[:_MOST_IMPROVED],
        round(sum(scores) / len(scores)) if scores else None,
        sum(verdicts) if verdicts else None,
    )
