"""A teacher's prompts and answers for the translation game."""

from itertools import zip_longest

from flask import Blueprint, abort, request, url_for
from flask.typing import ResponseReturnValue

from dtwcheck.classroom.lessons import game, lessons
from dtwcheck.phrases import phrase
from dtwcheck.webui import access
from dtwcheck.webui.context import db, field, go
from dtwcheck.webui.views.teacher.lessons import lesson_url

blueprint = Blueprint("prompts", __name__, url_prefix="/teach")


@blueprint.post("/lessons/<int:lesson_id>/prompts")
def add(lesson_id: int) -> ResponseReturnValue:
    lesson = access.lesson(lesson_id, to_edit=True)
    entry = lessons.add_prompt(db(), lesson, field("prompt"), *_typed_answers())
    return go(
        lesson_url(lesson), phrase("Added “{prompt}” to the game.", prompt=entry.translation[:80])
    )


@blueprint.post("/entries/<int:entry_id>/prompt")
def edit(entry_id: int) -> ResponseReturnValue:
    entry = access.entry(entry_id, to_edit=True)
    if entry.pair_id:
        abort(404)
    game.set_answers(entry, field("prompt"), *_typed_answers())
    game.check_answers(entry, entry.lesson.language)
    return go(url_for("editing.page", entry_id=entry.id), phrase("Saved."))


def _typed_answers() -> tuple[list[str], list[tuple[str, str]]]:
    wrong = zip_longest(
        request.form.getlist("wrong"), request.form.getlist("comment"), fillvalue=""
    )
    return field("accepted").splitlines(), list(wrong)
