"""The card of a learner's error patterns."""

from flask import current_app, g, render_template, url_for
from flask.typing import ResponseReturnValue

from dtwcheck.classroom.lessons import lessons
from dtwcheck.classroom.practice import habits
from dtwcheck.classroom.practice.drills import drill_for
from dtwcheck.classroom.store.models import Learner
from dtwcheck.diagnosis.findings import FEWEST_TAKES, Rule
from dtwcheck.diagnosis.habit_sentences import habit, habit_parts
from dtwcheck.phrases import phrase
from dtwcheck.scoring.tips import how_to_say
from dtwcheck.webui.context import db
from dtwcheck.webui.language import chosen, translated

_SHOWN = 3


def worded(rule: Rule, subject: str) -> str:
    """A habit as a clause. Other languages get a label, as their verbs agree with the subject."""
    if chosen() == "en":
        return habit(rule, subject)
    return " · ".join(map(translated, habit_parts(rule)))


def card(learner: Learner) -> str:
    """The HTML of a learner's habits as last found. Its script asks `refreshed` for newer."""
    review, own = habits.latest_review(db(), learner), learner.id == g.learner.id
    offered = lessons.for_class(db(), learner.school_class)
    shown = [
        {
            "found": one,
            "wording": worded(one.rule, "You" if own else "They"),
            "advice": how_to_say(one.phone, one.language)
            if one.phone
            else phrase("Say only the word's own sounds."),
            "drill": drill_for(db(), one.rule, offered),
        }
        for one in (review.habits[:_SHOWN] if review else ())
    ]
    refresh = (
        url_for("reviewing.own_habits")
        if own
        else url_for("learners.habits", learner_id=learner.id)
    )
    return render_template(
        "learn/habits.html",
        review=review,
        habits=shown,
        own=own,
        fewest=FEWEST_TAKES,
        refresh=refresh if habits.is_due(review, learner) else None,
    )


def refreshed(learner: Learner) -> ResponseReturnValue:
    """The card, or null while the newest attempts are still being listened to."""
    if habits.is_due(habits.latest_review(db(), learner), learner):
        current_app.extensions["habit_finder"].ask_for(learner.id)
        return {"card": None}
    return {"card": card(learner)}
