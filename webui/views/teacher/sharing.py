"""Sharing a lesson with the school's other teachers."""

from flask import Blueprint, url_for
from flask.typing import ResponseReturnValue

from dtwcheck.phrases import phrase
from dtwcheck.webui import access
from dtwcheck.webui.context import field, go

blueprint = Blueprint("sharing", __name__, url_prefix="/teach")


@blueprint.post("/lessons/<int:lesson_id>/sharing")
def share(lesson_id: int) -> ResponseReturnValue:
    access.lesson(lesson_id, to_edit=True).is_shared = bool(field("is_shared"))
    return go(url_for("teaching.lesson_page", lesson_id=lesson_id), phrase("Saved."))
