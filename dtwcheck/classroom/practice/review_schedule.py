"""When a weak word or sound comes back: tomorrow, then at growing intervals while it stays good."""

from datetime import date, timedelta

from sqlalchemy import select
from sqlalchemy.orm import Session

from dtwcheck.classroom.lessons.examples import base_language, text_key
from dtwcheck.classroom.store.models import Attempt, LearnerSound, LearnerText
from dtwcheck.result import Result

INTERVALS = (1, 3, 7, 14, 30)  # days
WEAK_SOUND = 0.25  # of trouble: one slip among good takes does not make a sound weak


def note(db: Session, attempt: Attempt, result: Result) -> None:
    """Move the attempt's text and sounds along, once it has been added to the totals."""
    today = date.fromtimestamp(attempt.created)
    own = {"learner_id": attempt.learner_id}
    text = db.get(LearnerText, own | {"text_key": text_key(attempt.text, attempt.language)})
    if text and text.latest == attempt.created:
        _move(text, today, is_weak=text.needs_work or attempt.correct is False)
    judged = [
        (phone.phone or phone.ipa, phone.grade)
        for word in result.words
        for phone in word.phones
        if not (word.skipped or phone.withheld)
    ]
    flagged = {sound for sound, grade in judged if grade != "good"}
    query = select(LearnerSound).filter_by(**own, language=base_language(attempt.language))
    for one in db.scalars(query.where(LearnerSound.sound.in_({sound for sound, _ in judged}))):
        if one.sound not in flagged or one.trouble >= WEAK_SOUND or one.review_due:
            _move(one, today, is_weak=one.sound in flagged)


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
