"""The daily review. Its steps are in its address, so they stay put while they are answered."""

from datetime import date

from flask import Blueprint, abort, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from dtwcheck.classroom.practice import bookmarks, daily_review, own_words
from dtwcheck.classroom.practice.exercises import EXERCISES
from dtwcheck.classroom.store.models import Entry
from dtwcheck.phrases import phrase
from dtwcheck.webui.context import db, number
from dtwcheck.webui.language import translated
from dtwcheck.webui.views.learner.steps import Walk, step_page, summary_page

blueprint = Blueprint("review", __name__)


@blueprint.app_template_global()
def today() -> dict[str, object]:
    """What learn/today.html shows: the goal, the review, and where the learner left off."""
    offered = own_words.open_to(db(), g.learner)
    left = bookmarks.latest(db(), g.learner.id, offered)
    return {
        "day": daily_review.day_of(db(), g.learner.id, date.today()),
        "due": daily_review.due(db(), g.learner.id, offered, date.today()),
        "own": [lesson for lesson in offered if lesson.learner_id],
        "left": left
        and (next(one for one in offered if one.id == left.lesson_id), EXERCISES[left.exercise]),
    }


@blueprint.get("/review")
def step() -> ResponseReturnValue:
    if walk := _walk():
        at = bookmarks.step_with(walk.steps, number("entry")) or 0
        return step_page(walk, at, "words", "pairs" if walk.steps[at][0].pair_id else "words")
    offered = own_words.open_to(db(), g.learner)
    if due := daily_review.due(db(), g.learner.id, offered, date.today()):
        return redirect(url_for(".step", of=".".join(str(entry.id) for entry in due)))
    return render_template("learn/nothing_to_review.html")


@blueprint.get("/review/summary")
def summary() -> ResponseReturnValue:
    since = daily_review.midnight(date.today())
    return summary_page(_walk() or abort(404), ("words", "pairs"), since, is_marked=True)


def _walk() -> Walk | None:
    """`?of=` lists the entries. Any that is gone, or not the learner's to see, is left out."""
    listed = request.args.get("of", "")
    numbers = [int(one) for one in listed.split(".") if one.isdecimal() and len(one) < 10]
    offered = own_words.open_to(db(), g.learner)
    entries = (db().get(Entry, one) for one in numbers[: daily_review.MOST_STEPS])
    steps = [[entry] for entry in entries if entry and entry.lesson in offered]
    if not steps:
        return None
    return Walk(
        translated(phrase("Today's review")),
        steps,
        lambda step: url_for("review.step", of=listed, entry=step[0].id),
        url_for("review.summary", of=listed),
        translated(phrase("Lessons")),
        url_for("learning.lessons_page"),
    )
