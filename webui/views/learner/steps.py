"""One step of an exercise or of the daily review, and the summary after the last."""

import random
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from flask import g, render_template, url_for

from dtwcheck.classroom.practice import attempts
from dtwcheck.classroom.practice.bookmarks import Step
from dtwcheck.classroom.practice.summaries import summarise
from dtwcheck.classroom.reports.progress import latest_scores
from dtwcheck.classroom.store.models import Attempt, Entry
from dtwcheck.webui.context import db
from dtwcheck.webui.views.learner.progress import as_shown

_NEARBY = 30  # steps listed either side of the present one
_ONE_SITTING = 12 * 3600  # seconds for which a step opens on its last result


@dataclass(frozen=True)
class Walk:
    """A row of steps, and the addresses around them."""

    title: str  # translated, as is `back_title`
    steps: Sequence[Step]
    url_of: Callable[[Step], str]
    summary_url: str
    back_title: str
    back_url: str


def step_page(walk: Walk, at: int, template: str, exercise: str) -> str:
    entries = walk.steps[at]
    earlier = attempts.latest_at(db(), g.learner.id, exercise, entries, time.time() - _ONE_SITTING)
    return render_template(
        f"exercises/{template}.html",
        walk=walk,
        script=template,
        lesson=entries[0].lesson,
        at=at,
        nearby=walk.steps[max(at - _NEARBY, 0) : at + _NEARBY],
        entries=entries,
        drawn=random.choice(entries),
        answer_url=lambda entry: url_for("learning.answer", entry_id=entry.id, name=exercise),
        scores=latest_scores(db(), g.learner),
        earlier=earlier and _reply_again(earlier),
        earlier_entry=earlier and earlier.entry_id,
    )


def summary_page(walk: Walk, exercises: Sequence[str], since: float = 0, **more: Any) -> str:
    summary = summarise(db(), g.learner.id, exercises, walk.steps, since)
    return render_template("learn/summary.html", walk=walk, summary=summary, **more)


def _reply_again(attempt: Attempt) -> dict[str, Any] | None:
    """The reply that a kept attempt got when it was sent."""
    if attempt.result is None:
        return None
    result, recordings = as_shown(attempt)
    return {
        "result": result,
        "text": attempt.text,
        "correct": attempt.correct,
        "answer": attempt.answer,
        "comment": _comment(attempt.entry, attempt.text),
        "recordings": recordings,
    }


def _comment(entry: Entry | None, text: str) -> str:
    wrong = entry.wrong if entry else []
    return next((one["comment"] for one in wrong if one["text"] == text), "")
