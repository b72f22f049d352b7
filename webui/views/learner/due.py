"""A learner's homework, their teacher's comments, and their classes."""

from flask import Blueprint, abort, g, render_template, request, url_for
from flask.typing import ResponseReturnValue

from dtwcheck.classroom.accounts import joining, rosters
from dtwcheck.classroom.homework import assignments, corrections, marks
from dtwcheck.classroom.practice.exercises import EXERCISES
from dtwcheck.classroom.practice.playback import playable
from dtwcheck.phrases import phrase
from dtwcheck.webui import access, auth
from dtwcheck.webui.context import db, field, go, store, wav

blueprint = Blueprint("due", __name__)


def first_page() -> str:
    """The address of what is due, or of the lessons if the learner has nothing to see there."""
    own = rosters.enrolments(db(), g.learner)
    has_news = (
        len(own) > 1
        or assignments.tasks_of(db(), own)
        or corrections.for_learner(db(), [one.id for one in own])
    )
    return url_for("due.page" if has_news else "learning.lessons_page")


@blueprint.get("/homework")
def page() -> ResponseReturnValue:
    own = rosters.enrolments(db(), g.learner)
    return render_template(
        "homework/due.html",
        tasks=assignments.tasks_of(db(), own),
        noted=corrections.for_learner(db(), [one.id for one in own]),
        enrolments=own,
    )


@blueprint.get("/homework/<int:homework_id>")
def steps(homework_id: int) -> ResponseReturnValue:
    homework = access.own_homework(homework_id)
    standing = marks.standing_of(db(), homework, g.learner.id)
    return render_template(
        "homework/steps.html", homework=homework, standing=standing, exercises=EXERCISES
    )


@blueprint.get("/attempts/<int:attempt_id>/comment")
def spoken_comment(attempt_id: int) -> ResponseReturnValue:
    correction = access.attempt(attempt_id).correction
    return wav(playable(correction and correction.voice or abort(404)))


@blueprint.post("/classes/switch")
def switch_class() -> ResponseReturnValue:
    own = {str(one.class_id): one for one in rosters.enrolments(db(), g.learner)}
    auth.switch_class(own.get(field("class")) or abort(404))
    return go(url_for("learning.lessons_page"))


@blueprint.post("/classes/join")
def join_another() -> ResponseReturnValue:
    if g.teacher:
        abort(404)
    given = (field("code"), field("pin"), request.remote_addr or "")
    joined = joining.join_another(store(), g.learner, *given)
    auth.switch_class(db().merge(joined))
    return go(url_for(".page"), phrase("You are now in this class too."))
