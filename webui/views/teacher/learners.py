"""A class's roster, and each learner's page for their teacher."""

from flask import Blueprint, abort, g, render_template, request, url_for
from flask.typing import ResponseReturnValue

from dtwcheck.classroom.accounts import class_lists, classes, rosters
from dtwcheck.classroom.homework import assignments
from dtwcheck.classroom.inputs import about
from dtwcheck.classroom.store.models import Learner, SchoolClass
from dtwcheck.phrases import phrase
from dtwcheck.webui import access
from dtwcheck.webui.check_requests import typed_or_uploaded
from dtwcheck.webui.context import db, field, go, notify
from dtwcheck.webui.views.learner.habits import refreshed
from dtwcheck.webui.views.learner.progress import progress_page

blueprint = Blueprint("learners", __name__, url_prefix="/teach")


@blueprint.get("/classes/<int:class_id>/learners")
def roster(class_id: int) -> ResponseReturnValue:
    school_class = access.joinable_class(class_id)
    learners = rosters.everyone(db(), school_class)
    return render_template("teach/roster.html", school_class=school_class, learners=learners)


@blueprint.post("/classes/<int:class_id>/learners")
def add_listed(class_id: int) -> ResponseReturnValue:
    school_class, are_new = access.joinable_class(class_id), bool(field("alike_are_new"))
    with about("file" if request.files.get("file") else "pasted"):
        pins = class_lists.add_listed(
            db(),
            school_class,
            typed_or_uploaded(),
            alike_are_new=are_new,
            note=lambda remark: notify(remark, "warning"),
        )
    return _show_pins(school_class, pins)


@blueprint.get("/learners/<int:learner_id>")
def page(learner_id: int) -> ResponseReturnValue:
    learner = access.learner(learner_id)
    g.palette = learner.school_class.palette
    others = classes.of_teacher(db(), g.teacher)
    return progress_page(
        "teach/learner.html",
        learner,
        tasks=assignments.tasks_of(db(), [learner]),
        classmates=[one for one in rosters.everyone(db(), learner.school_class) if one != learner],
        other_classes=[one for one in others if one.code and one.id != learner.class_id],
    )


@blueprint.post("/learners/<int:learner_id>/habits")
def habits(learner_id: int) -> ResponseReturnValue:
    return refreshed(access.learner(learner_id))


@blueprint.post("/learners/<int:learner_id>")
def describe(learner_id: int) -> ResponseReturnValue:
    learner = _enrolled(learner_id)
    rosters.describe(db(), learner, field("name"), field("school_id"))
    return go(_url(learner), phrase("Saved."))


@blueprint.post("/learners/<int:learner_id>/pin")
def reset_pin(learner_id: int) -> ResponseReturnValue:
    learner = _enrolled(learner_id)
    return _show_pins(learner.school_class, {learner.name: rosters.reset_pin(db(), learner)})


@blueprint.post("/learners/<int:learner_id>/class")
def change_class(learner_id: int) -> ResponseReturnValue:
    learner, other = _enrolled(learner_id), access.joinable_class(_chosen("class"))
    if field("how") == "also":
        learner = rosters.enrol_again(db(), learner, other)
    else:
        rosters.move(db(), learner, other)
    return go(_url(learner), phrase("They are now in this class, with the same name and PIN."))


@blueprint.post("/learners/<int:learner_id>/merge")
def merge(learner_id: int) -> ResponseReturnValue:
    spare, kept = _enrolled(learner_id), _enrolled(_chosen("into"))
    rosters.merge(db(), spare, kept)
    return go(_url(kept), phrase("Merged. They sign in with this name and its PIN."))


@blueprint.post("/learners/<int:learner_id>/<any(archive, restore):change>")
def archive(learner_id: int, change: str) -> ResponseReturnValue:
    learner = _enrolled(learner_id)
    rosters.set_archived(db(), learner, change == "archive")
    return go(_url(learner), phrase("Saved."))


@blueprint.post("/learners/<int:learner_id>/delete")
def delete(learner_id: int) -> ResponseReturnValue:
    learner = access.learner(learner_id)
    location = url_for("gradebook.page", class_id=learner.class_id)
    rosters.delete_learner(db(), learner)
    return go(location, phrase("The learner is deleted, with all their attempts and recordings."))


def _enrolled(learner_id: int) -> Learner:
    """One of the teacher's learners, but not the teacher practising."""
    learner = access.learner(learner_id)
    access.joinable_class(learner.class_id)
    return learner


def _chosen(name: str) -> int:
    return request.form.get(name, type=int) or abort(404)


def _url(learner: Learner) -> str:
    return url_for("learners.page", learner_id=learner.id)


def _show_pins(school_class: SchoolClass, pins: dict[str, str]) -> str:
    advice = phrase("Give each learner their own.")
    return render_template(
        "teach/secrets.html",
        title=phrase("New PINs"),
        advice=advice if pins else phrase("Everyone on that list is in the class."),
        secrets=pins,
        back=url_for("learners.roster", class_id=school_class.id),
    )
