"""A teacher's classes: their reports, settings and learners."""

import io
import tempfile
from typing import Literal
from urllib.parse import urlsplit

import segno
from flask import (
    Blueprint,
    Response,
    abort,
    current_app,
    g,
    render_template,
    request,
    send_file,
    url_for,
)
from flask.typing import ResponseReturnValue

from dtwcheck.classroom.accounts import classes
from dtwcheck.classroom.lessons import lessons, packs
from dtwcheck.classroom.practice import habits, sound_sets
from dtwcheck.classroom.reports import sound_report
from dtwcheck.classroom.store.models import SchoolClass
from dtwcheck.tables import write_rows
from dtwcheck.webui import access
from dtwcheck.webui.check_requests import typed_or_uploaded
from dtwcheck.webui.context import db, field, go, number
from dtwcheck.webui.serving.addresses import is_loopback
from dtwcheck.webui.views.learner.habits import refreshed
from dtwcheck.webui.views.learner.progress import progress_page

blueprint = Blueprint("classes", __name__, url_prefix="/teach")


@blueprint.post("/classes")
def create() -> ResponseReturnValue:
    return go(_url("settings", classes.create(db(), g.teacher, field("name"))))


@blueprint.get("/classes/<int:class_id>")
def report(class_id: int) -> ResponseReturnValue:
    school_class, page = access.school_class(class_id), number("page")
    found = sound_report.class_report(db(), school_class, page)
    return render_template(
        "teach/report.html",
        school_class=school_class,
        report=found,
        page=page,
        shared_habits=habits.shared_by(db(), school_class),
    )


@blueprint.get("/classes/<int:class_id>/<any(summary, attempts):which>.csv")
def export(class_id: int, which: Literal["summary", "attempts"]) -> ResponseReturnValue:
    school_class = access.school_class(class_id)
    rows = sound_report.summary_rows if which == "summary" else sound_report.attempt_rows
    file = tempfile.TemporaryFile()  # noqa: SIM115 - closed once it has been sent
    with open(file.fileno(), "w", encoding="utf-8-sig", newline="", closefd=False) as text:
        write_rows(text, rows(db(), school_class))
    file.seek(0)
    return send_file(file, "text/csv", True, f"{packs.file_stem(school_class.name)}-{which}.csv")


@blueprint.get("/classes/<int:class_id>/settings")
def settings(class_id: int) -> ResponseReturnValue:
    school_class, offered = access.school_class(class_id), lessons.visible_to(db(), g.teacher.id)
    return render_template(
        "teach/class.html",
        school_class=school_class,
        lessons=offered,
        address=_address(),
        sound_sets=sound_sets.choices(school_class),
    )


@blueprint.post("/classes/<int:class_id>/settings")
def configure(class_id: int) -> ResponseReturnValue:
    school_class = access.school_class(class_id)
    typed = {name: field(name) for name in ("name", "strictness", "palette", "keep_days")}
    classes.configure(db(), school_class, **typed, is_open=bool(field("is_open")))
    sound_sets.choose(school_class, field("sound_set") or school_class.sound_set)
    return go(_url("settings", school_class), "Saved.")


@blueprint.post("/classes/<int:class_id>/lessons")
def assign(class_id: int) -> ResponseReturnValue:
    school_class = access.school_class(class_id)
    classes.assign(db(), school_class, request.form.getlist("lesson", type=int))
    return go(_url("settings", school_class), "Saved. The class can see the ticked lessons.")


@blueprint.get("/classes/<int:class_id>/code.svg")
def qr_code(class_id: int) -> ResponseReturnValue:
    link = _address() + url_for("signing.join", code=_joinable(class_id).code)
    segno.make_qr(link).save(picture := io.BytesIO(), "svg", scale=6, light="white")
    return Response(picture.getvalue(), mimetype="image/svg+xml")


@blueprint.post("/classes/<int:class_id>/code")
def renew_code(class_id: int) -> ResponseReturnValue:
    classes.renew_code(school_class := _joinable(class_id))
    return go(_url("settings", school_class), "The old code no longer works.")


@blueprint.post("/classes/<int:class_id>/learners")
def add_learners(class_id: int) -> ResponseReturnValue:
    school_class = _joinable(class_id)
    return _show_pins(school_class, classes.add_listed(db(), school_class, typed_or_uploaded()))


@blueprint.post("/classes/<int:class_id>/delete")
def delete(class_id: int) -> ResponseReturnValue:
    classes.delete_class(db(), access.school_class(class_id))
    return go(url_for("teaching.home"), "The class is deleted, with all its recordings.")


@blueprint.post("/learners/<int:learner_id>/habits")
def learner_habits(learner_id: int) -> ResponseReturnValue:
    return refreshed(access.learner(learner_id))


@blueprint.get("/learners/<int:learner_id>")
def learner_page(learner_id: int) -> ResponseReturnValue:
    learner = access.learner(learner_id)
    g.palette = learner.school_class.palette
    return progress_page("teach/learner.html", learner)


@blueprint.post("/learners/<int:learner_id>/pin")
def reset_pin(learner_id: int) -> ResponseReturnValue:
    learner = access.learner(learner_id)
    return _show_pins(_joinable(learner.class_id), {learner.name: classes.reset_pin(db(), learner)})


@blueprint.post("/learners/<int:learner_id>/delete")
def delete_learner(learner_id: int) -> ResponseReturnValue:
    learner = access.learner(learner_id)
    location, notice = _url("report", learner.school_class), f"Deleted {learner.name}."
    classes.delete_learner(db(), learner)
    return go(location, f"{notice} All their attempts and recordings are gone.")


def _address() -> str:
    """A teacher at the server itself may have typed localhost, which is no use to a class."""
    typed = request.host_url.rstrip("/")
    is_local = is_loopback(urlsplit(typed).hostname or "")
    return str(current_app.config.get("ADDRESS", typed)) if is_local else typed


def _joinable(class_id: int) -> SchoolClass:
    school_class = access.school_class(class_id)
    return school_class if school_class.code else abort(404)


def _url(page: str, school_class: SchoolClass) -> str:
    return url_for(f"classes.{page}", class_id=school_class.id)


def _show_pins(school_class: SchoolClass, pins: dict[str, str]) -> str:
    advice = "Give each learner their own." if pins else "Everyone on that list is in the class."
    shown = {"title": "New PINs", "advice": advice, "secrets": pins}
    return render_template("teach/secrets.html", **shown, back=_url("report", school_class))
