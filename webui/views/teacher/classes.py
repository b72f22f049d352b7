"""A teacher's classes: their settings, lessons, teachers and report on sounds."""

import io
from typing import Literal
from urllib.parse import urlsplit

import segno
from flask import Blueprint, Response, abort, current_app, g, render_template, request, url_for
from flask.typing import ResponseReturnValue

from dtwcheck.classroom.accounts import classes, teachers
from dtwcheck.classroom.practice import habits, sound_sets
from dtwcheck.classroom.reports import prosody_report, sound_report
from dtwcheck.classroom.store.models import SchoolClass
from dtwcheck.phrases import phrase
from dtwcheck.webui import access
from dtwcheck.webui.context import db, field, go, number
from dtwcheck.webui.downloads import csv_download
from dtwcheck.webui.serving.addresses import is_loopback
from dtwcheck.webui.translations.catalogue import languages

blueprint = Blueprint("classes", __name__, url_prefix="/teach/classes")


@blueprint.post("")
def create() -> ResponseReturnValue:
    return go(_settings_url(classes.create(db(), g.teacher, field("name"))))


@blueprint.get("/<int:class_id>/sounds")
def report(class_id: int) -> ResponseReturnValue:
    school_class, page = access.school_class(class_id), number("page")
    return render_template(
        "teach/report.html",
        school_class=school_class,
        report=sound_report.class_report(db(), school_class, page),
        page=page,
        prosody_faults=prosody_report.of_class(db(), school_class),
        shared_habits=habits.shared_by(db(), school_class),
    )


@blueprint.get("/<int:class_id>/<any(summary, attempts):which>.csv")
def export(class_id: int, which: Literal["summary", "attempts"]) -> ResponseReturnValue:
    school_class = access.school_class(class_id)
    rows = sound_report.summary_rows if which == "summary" else sound_report.attempt_rows
    return csv_download(school_class.name, f"-{which}.csv", rows(db(), school_class))


@blueprint.get("/<int:class_id>/settings")
def settings(class_id: int) -> ResponseReturnValue:
    school_class = access.school_class(class_id)
    return render_template(
        "teach/class.html",
        school_class=school_class,
        lessons=classes.lessons_offered(db(), g.teacher),
        address=_address(),
        sound_sets=sound_sets.choices(school_class),
        colleagues=[one for one in teachers.with_accounts(db()) if one is not school_class.teacher],
    )


@blueprint.post("/<int:class_id>/settings")
def configure(class_id: int) -> ResponseReturnValue:
    school_class = access.school_class(class_id)
    typed = {name: field(name) for name in ("name", "strictness", "palette", "keep_days")}
    classes.configure(db(), school_class, **typed, is_open=bool(field("is_open")))
    sound_sets.choose(school_class, field("sound_set") or school_class.sound_set)
    language = field("page_language")
    school_class.page_language = language if language in languages() else None
    return go(_settings_url(school_class), phrase("Saved."))


@blueprint.post("/<int:class_id>/lessons")
def assign(class_id: int) -> ResponseReturnValue:
    school_class = access.school_class(class_id)
    classes.give_lessons(db(), g.teacher, school_class, request.form.getlist("lesson", type=int))
    return go(_settings_url(school_class), phrase("Saved. The class can see the ticked lessons."))


@blueprint.post("/<int:class_id>/teachers")
def co_teachers(class_id: int) -> ResponseReturnValue:
    school_class = _owned(access.joinable_class(class_id))
    classes.set_co_teachers(db(), school_class, request.form.getlist("teacher", type=int))
    return go(_settings_url(school_class), phrase("Saved."))


@blueprint.get("/<int:class_id>/code.svg")
def qr_code(class_id: int) -> ResponseReturnValue:
    link = _address() + url_for("signing.join", code=access.joinable_class(class_id).code)
    segno.make_qr(link).save(picture := io.BytesIO(), "svg", scale=6, light="white")
    return Response(picture.getvalue(), mimetype="image/svg+xml")


@blueprint.post("/<int:class_id>/code")
def renew_code(class_id: int) -> ResponseReturnValue:
    classes.renew_code(school_class := access.joinable_class(class_id))
    return go(_settings_url(school_class), phrase("The old code no longer works."))


@blueprint.post("/<int:class_id>/<any(archive, restore):change>")
def archive(class_id: int, change: str) -> ResponseReturnValue:
    school_class = _owned(access.joinable_class(class_id))
    school_class.is_archived = change == "archive"
    return go(_settings_url(school_class), phrase("Saved."))


@blueprint.post("/<int:class_id>/next")
def start_next(class_id: int) -> ResponseReturnValue:
    old = _owned(access.joinable_class(class_id))
    carried = {name: bool(field(name)) for name in ("with_learners", "with_homework")}
    new = classes.start_next(db(), g.teacher, old, field("name"), **carried)
    return go(_settings_url(new), phrase("This is the new class. The old one is archived."))


@blueprint.post("/<int:class_id>/delete")
def delete(class_id: int) -> ResponseReturnValue:
    classes.delete_class(db(), _owned(access.school_class(class_id)))
    return go(url_for("teaching.home"), phrase("The class is deleted, with all its recordings."))


def _owned(school_class: SchoolClass) -> SchoolClass:
    if school_class.teacher_id != g.teacher.id:
        abort(403, phrase("Only the teacher who made the class can do that."))
    return school_class


def _address() -> str:
    """The server's address for learners. A teacher at the server may have typed localhost."""
    typed = request.host_url.rstrip("/")
    is_local = is_loopback(urlsplit(typed).hostname or "")
    return str(current_app.config.get("ADDRESS", typed)) if is_local else typed


def _settings_url(school_class: SchoolClass) -> str:
    return url_for("classes.settings", class_id=school_class.id)
