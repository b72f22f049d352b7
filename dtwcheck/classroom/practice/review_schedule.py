"""When a weak word or sound comes back: tomorrow, then at growing intervals while it stays good."""

from datetime import date, timedelta

from dtwcheck.classroom.reports.totals import Counted
from dtwcheck.classroom.store.models import Attempt, LearnerSound, LearnerText

INTERVALS = (1, 3, 7, 14, 30)  # days
WEAK_SOUND = 0.25  # of trouble: one slip among good takes does not make a sound weak


def note(attempt: Attempt, counted: Counted) -> None:
    """Move the attempt's text and sounds along, once it has been added to the totals."""
    today = date.fromtimestamp(attempt.created)
    if text := counted.text:
        _move(text, today, is_weak=text.needs_work or attempt.correct is False)
    for one, is_flagged in counted.sounds.items():
        if not is_flagged or one.trouble >= WEAK_SOUND or one.review_due:
            _move(one, today, is_weak=is_flagged)


def _move(row: LearnerText | LearnerSound, today: date, *, is_weak: bool) -> None:
    """A good take before the day that it is due proves little, and moves nothing."""
    if is_weak:
        row.review_step = 0
    elif row.review_due and row.review_due <= today:
        row.review_step += 1
    else:
        return
    is_learnt = row.review_step >= len(INTERVALS)
    row.review_due = None if is_learnt else today + timedelta(INTERVALS[row.review_step])
