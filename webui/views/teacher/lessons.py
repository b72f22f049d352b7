"""A teacher's lessons: making, assigning, importing and exporting them."""

import io
from dataclasses import replace

from flask import Blueprint, g, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue

from dtwcheck.classroom import inputs
from dtwcheck.classroom.accounts import classes, rosters
from dtwcheck.classroom.lessons import anki, import_export, lessons, packs
from dtwcheck.classroom.lessons.pronunciation import read_as
from dtwcheck.classroom.practice.playback import voices_for
from dtwcheck.classroom.store.models import Lesson
from dtwcheck.limits import MAX_TITLE
from dtwcheck.phrases import phrase
from dtwcheck.webui import access
from dtwcheck.webui.check_requests import required_upload
from dtwcheck.webui.context import db, field, go, in_worker, number, release

blueprint = Blueprint("teaching", __name__, url_prefix="/teach")


def lesson_url(lesson: Lesson) -> str:
    return url_for("teaching.lesson_page", lesson_id=lesson.id)


@blueprint.get("")
def home() -> ResponseReturnValue:
    own = [(one, rosters.size(db(), one)) for one in classes.of_teacher(db(), g.teacher)]
    offered = classes.lessons_offered(db(), g.teacher)
    return render_template(
        "teach/home.html",
        classes=own,
        archived=classes.of_teacher(db(), g.teacher, archived=True),
        lessons=offered,
        sizes=lessons.sizes(db(), offered),
    )


@blueprint.post("/lessons")
def create() -> ResponseReturnValue:
    lesson = lessons.new_lesson(g.teacher, field("title"), field("language"))
    return go(lesson_url(lessons.save(db(), lesson)))


@blueprint.post("/lessons/import")
def import_zip() -> ResponseReturnValue:
    pack = in_worker(packs.read_pack, required_upload("file"))
    return go(
        lesson_url(import_export.import_lesson(db(), g.teacher, pack)),
        phrase("The lesson is imported."),
    )


@blueprint.get("/lessons/<int:lesson_id>")
def lesson_page(lesson_id: int) -> ResponseReturnValue:
    lesson, page = access.lesson(lesson_id), number("page")
    entries = lessons.page_of_entries(db(), lesson, page)
    return render_template(
        "teach/lesson.html",
        lesson=lesson,
        entries=entries,
        readings={entry.id: read_as(entry.text, lesson.language) for entry in entries},
        unheard={entry.id for entry in entries if lessons.unheard(entry)},
        page=page,
        pages=-(-lessons.sizes(db(), [lesson])[lesson.id] // lessons.PAGE),
        classes=[one for one in classes.of_teacher(db(), g.teacher) if one.code],
        voices=voices_for(lesson.language),
    )


@blueprint.post("/lessons/<int:lesson_id>")
def describe(lesson_id: int) -> ResponseReturnValue:
    lesson = access.lesson(lesson_id, to_edit=True)
    lessons.describe(lesson, field("title"), field("description"))
    with inputs.about("language"):
        lessons.change_language(db(), lesson, field("language") or lesson.language)
    return go(lesson_url(lesson), phrase("Saved."))


@blueprint.post("/lessons/<int:lesson_id>/classes")
def assign(lesson_id: int) -> ResponseReturnValue:
    lesson, chosen = access.lesson(lesson_id), request.form.getlist("class", type=int)
    for one in classes.of_teacher(db(), g.teacher):
        others = [each for each in one.lessons if each is not lesson]
        one.lessons = [*others, lesson] if one.id in chosen else others
    return go(lesson_url(lesson), phrase("Saved. The ticked classes can see this lesson."))


@blueprint.post("/lessons/<int:lesson_id>/copy")
def copy(lesson_id: int) -> ResponseReturnValue:
    pack = import_export.as_pack(access.lesson(lesson_id))
    pack = replace(pack, title=f"{pack.title[: MAX_TITLE - 7]} (copy)")
    return go(
        lesson_url(import_export.import_lesson(db(), g.teacher, pack)),
        phrase("This copy is yours."),
    )


@blueprint.post("/lessons/<int:lesson_id>/delete")
def delete(lesson_id: int) -> ResponseReturnValue:
    lessons.remove(db(), access.lesson(lesson_id, to_edit=True))
    return go(url_for(".home"), phrase("The lesson is deleted."))


@blueprint.get("/lessons/<int:lesson_id>/export")
def export(lesson_id: int) -> ResponseReturnValue:
    lesson = access.lesson(lesson_id)
    packed = io.BytesIO(packs.write_pack(import_export.as_pack(lesson)))
    return send_file(packed, "application/zip", True, f"{packs.file_stem(lesson.title)}.zip")


@blueprint.get("/lessons/<int:lesson_id>/export/anki")
def export_deck(lesson_id: int) -> ResponseReturnValue:
    pack = import_export.as_pack(access.lesson(lesson_id))
    release()
    deck = io.BytesIO(anki.write_deck(pack))
    return send_file(deck, "application/octet-stream", True, f"{packs.file_stem(pack.title)}.apkg")
