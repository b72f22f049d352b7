"""Keeping a text in My words, and removing it."""

from flask import Blueprint, abort, g, url_for
from flask.typing import ResponseReturnValue

from dtwcheck.classroom.lessons import lessons
from dtwcheck.classroom.practice import own_words
from dtwcheck.options import Options
from dtwcheck.webui import access
from dtwcheck.webui.check_requests import uploads
from dtwcheck.webui.context import db, field, go, in_worker

blueprint = Blueprint("my_words", __name__)


@blueprint.post("/my-words")
def keep() -> ResponseReturnValue:
    language = field("language") or Options.language
    entry = lessons.new_entry(language, field("text"), voice=field("voice") or None)
    # Examples are kept for good, which a child's voice must not be.
    if g.teacher:
        entry.files = [
            in_worker(lessons.new_file, "recording", one) for one in uploads("reference")[:1]
        ]
    kept = own_words.keep(db(), g.learner.id, language, entry)
    return {
        "answer": url_for("learning.answer", entry_id=kept.id, name="words"),
        "lesson": url_for("learning.lesson_page", lesson_id=kept.lesson_id),
    }


@blueprint.post("/my-words/<int:entry_id>/delete")
def forget(entry_id: int) -> ResponseReturnValue:
    entry = access.entry(entry_id)
    if entry.lesson.learner_id != g.learner.id:
        abort(404)
    lesson_url = url_for("learning.lesson_page", lesson_id=entry.lesson_id)
    return go(lesson_url if own_words.forget(db(), entry) else url_for("learning.lessons_page"))
