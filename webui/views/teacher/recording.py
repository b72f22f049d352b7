"""Recording a lesson's words one after another, on one screen."""

from flask import Blueprint, render_template, url_for
from flask.typing import ResponseReturnValue

from dtwcheck.classroom.lessons import lessons
from dtwcheck.webui import access
from dtwcheck.webui.check_requests import required_upload
from dtwcheck.webui.context import in_worker, number
from dtwcheck.webui.language import translated
from dtwcheck.webui.serving import jobs

blueprint = Blueprint("recording", __name__, url_prefix="/teach")


@blueprint.get("/lessons/<int:lesson_id>/record")
def page(lesson_id: int) -> ResponseReturnValue:
    """The words that have no recording, or with `?all=1` every word."""
    lesson = access.lesson(lesson_id, to_edit=True)
    entries = [*lesson.entries, *(entry for pair in lesson.pairs for entry in pair.entries)]
    words = [
        {"text": one.plain, "translation": one.translation}
        | {"url": url_for(".replace", entry_id=one.id)}
        for one in entries
        if number("all") or not one.of_kind("recording")
    ]
    return render_template("teach/record_list.html", lesson=lesson, words=words, size=len(entries))


@blueprint.post("/entries/<int:entry_id>/recording")
def replace(entry_id: int) -> ResponseReturnValue:
    """Make a take the entry's only recording, and say what is doubtful about it."""
    entry, data = access.entry(entry_id, to_edit=True), required_upload("audio")
    language = entry.lesson.language
    file = in_worker(lessons.new_file, "recording", data)
    warnings = in_worker(jobs.review_reference, entry.text, file.data, language)  # needs speech
    entry.files = [*(one for one in entry.files if one.kind != "recording"), file]
    return {"warnings": list(map(translated, warnings))}
