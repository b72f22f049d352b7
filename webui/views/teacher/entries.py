"""The words, pairs and files in a teacher's lesson."""

from flask import Blueprint, abort, render_template, request, url_for
from flask.typing import ResponseReturnValue

from dtwcheck.classroom.lessons import lessons
from dtwcheck.classroom.lessons.packs.records import MediaKind
from dtwcheck.classroom.lessons.pronunciation import corrected, word_sounds
from dtwcheck.classroom.practice.playback import voices_for
from dtwcheck.classroom.reports import sound_labels
from dtwcheck.classroom.store.models import Entry
from dtwcheck.errors import DtwcheckError
from dtwcheck.text.languages import is_english
from dtwcheck.text.phones import PHONES
from dtwcheck.webui import access
from dtwcheck.webui.check_requests import required_upload, uploads
from dtwcheck.webui.context import db, field, go, notify, release, workers
from dtwcheck.webui.views.teacher.lessons import lesson_url

blueprint = Blueprint("editing", __name__, url_prefix="/teach")

_WARNINGS_SHOWN = 3


@blueprint.post("/lessons/<int:lesson_id>/entries")
def add(lesson_id: int) -> ResponseReturnValue:
    lesson = access.lesson(lesson_id, to_edit=True)
    entry = lessons.new_entry(lesson.language, field("text"), field("translation"), field("voice"))
    warnings: tuple[str, ...] = ()
    if recordings := uploads("audio"):
        entry.files = [lessons.new_file("recording", recordings[0])]
        warnings = _review(entry.text, lesson.language, entry.files[0].data)
    entry = lessons.add(db(), lesson, entry)
    warnings += lessons.unheard(entry)
    answer = go(lesson_url(lesson), f"Added “{entry.plain[:80]}”.")
    for warning in warnings[:_WARNINGS_SHOWN]:
        notify(warning, "warning")
    return answer


@blueprint.post("/lessons/<int:lesson_id>/pairs")
def add_pair(lesson_id: int) -> ResponseReturnValue:
    lesson = access.lesson(lesson_id, to_edit=True)
    frames = [line for line in field("sentences").splitlines() if line.strip()]
    lessons.add_pair(db(), lesson, field("first"), field("second"), frames)
    return go(lesson_url(lesson), "Added the pair.")


@blueprint.get("/entries/<int:entry_id>")
def page(entry_id: int) -> ResponseReturnValue:
    entry = access.entry(entry_id, to_edit=True)
    language = entry.lesson.language
    return render_template(
        "teach/entry.html",
        entry=entry,
        takes=[(one, _faults(entry, one.data)) for one in entry.of_kind("recording")],
        unheard=lessons.unheard(entry),
        words=word_sounds(entry.text, language) if is_english(language) else [],
        phones={phone: sound_labels.label("en", phone).name for phone in PHONES},
        voices=voices_for(language),
    )


@blueprint.post("/entries/<int:entry_id>")
def edit(entry_id: int) -> ResponseReturnValue:
    entry = access.entry(entry_id, to_edit=True)
    if entry.pair_id:
        abort(404)
    sounds_typed = request.form.getlist("sounds")
    text = corrected(entry.text, field("text"), sounds_typed, entry.lesson.language)
    lessons.edit(entry, entry.lesson.language, text, field("translation"), field("voice"))
    return go(_entry_url(entry), "Saved.")


@blueprint.post("/entries/<int:entry_id>/<any(up, down):way>")
def move(entry_id: int, way: str) -> ResponseReturnValue:
    entry = access.entry(entry_id, to_edit=True)
    lessons.move(entry, -1 if way == "up" else 1)
    return go(_lesson_page(entry))


@blueprint.post("/entries/<int:entry_id>/delete")
def delete(entry_id: int) -> ResponseReturnValue:
    entry = access.entry(entry_id, to_edit=True)
    location = lesson_url(entry.lesson)
    lessons.remove(db(), entry)
    return go(location, "Removed.")


@blueprint.post("/entries/<int:entry_id>/files/<any(recording, picture, video):kind>")
def attach(entry_id: int, kind: MediaKind) -> ResponseReturnValue:
    entry = access.entry(entry_id, to_edit=True)
    data = required_upload("audio" if kind == "recording" else "file")
    file = lessons.new_file(kind, data)
    if kind == "recording":
        _review(entry.text, entry.lesson.language, file.data)  # refuses one with no speech
    lessons.attach(entry, file)
    return go(_entry_url(entry), f"Added the {kind}.")


@blueprint.post("/files/<int:file_id>/delete")
def detach(file_id: int) -> ResponseReturnValue:
    file = access.file(file_id, to_edit=True)
    lessons.remove(db(), file)
    return go(url_for(".page", entry_id=file.entry_id), f"Removed the {file.kind}.")


def _review(text: str, language: str, recording: bytes) -> tuple[str, ...]:
    release()
    with workers().checker() as checker:
        return checker.review_reference(text, recording, language=language)


def _faults(entry: Entry, recording: bytes) -> tuple[str, ...]:
    try:
        return _review(entry.text, entry.lesson.language, recording)
    except DtwcheckError as cause:  # the text may have changed since it was recorded
        return (str(cause),)


def _entry_url(entry: Entry) -> str:
    return url_for(".page", entry_id=entry.id)


def _lesson_page(entry: Entry) -> str:
    page = max(entry.position - 1, 0) // lessons.PAGE
    return url_for("teaching.lesson_page", lesson_id=entry.lesson_id, page=page or None)
