"""Turn every failure into one message: JSON for programs and scripts, a page for people."""

from flask import Flask, current_app, g, make_response, render_template, request
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import ClientDisconnected, HTTPException

from dtwcheck import limits
from dtwcheck.classroom.accounts.lockouts import TooManyGuesses
from dtwcheck.classroom.store.location import StoreError
from dtwcheck.errors import DtwcheckError
from dtwcheck.files import reason
from dtwcheck.phrases import phrase
from dtwcheck.result import Result
from dtwcheck.webui.context import wants_json
from dtwcheck.webui.language import translated
from dtwcheck.webui.serving.process_pool import Busy, JobCrashed

_SECONDS_TO_RETRY = 2
_MESSAGES = {
    404: phrase("There is nothing here. It may have been deleted."),
    500: phrase("Something went wrong on the server, and nothing was saved. Try again."),
}


def register(app: Flask) -> None:
    app.register_error_handler(DtwcheckError, _bad_input)
    app.register_error_handler(HTTPException, _refused)
    app.register_error_handler(OSError, _no_room)


def _bad_input(error: DtwcheckError) -> ResponseReturnValue:
    statuses = {TooManyGuesses: 429, StoreError: 503, Busy: 503, JobCrashed: 500}
    if isinstance(error, JobCrashed):
        current_app.logger.error("A child process %s at %s.", error.__cause__, request.endpoint)
    answer = make_response(_answer(str(error), statuses.get(type(error), 400), error.field))
    if isinstance(error, Busy):
        answer.headers["Retry-After"] = str(_SECONDS_TO_RETRY)
    return answer


def _refused(error: HTTPException) -> ResponseReturnValue:
    status = error.code or 500
    if status == 413:
        return _too_large()
    if isinstance(error, ClientDisconnected):
        return _answer(
            phrase("The form did not arrive whole, so nothing was saved. Send it again."), 400
        )
    return _answer(_MESSAGES.get(status) or error.description or error.name, status)


def _too_large() -> ResponseReturnValue:
    if (request.content_length or 0) <= (request.max_content_length or 0):  # so one field is
        message = phrase(
            "The typed or pasted text is over {size} MB. Split it, or choose it as a file.",
            size=limits.MAX_PASTED_BYTES // limits.MB,
        )
        return _answer(message, 413, "pasted")
    message = phrase(
        "That is too large. Recordings may be {recording} MB, pictures {picture}, "
        "clips {clip} and lessons {lesson}.",
        recording=limits.MAX_RECORDING_BYTES // limits.MB,
        picture=limits.MAX_PICTURE_BYTES // limits.MB,
        clip=limits.MAX_VIDEO_BYTES // limits.MB,
        lesson=limits.MAX_PACK_BYTES // limits.MB,
    )
    return _answer(message, 413)


def _no_room(error: OSError) -> ResponseReturnValue:
    """Answer a failure of the disk, which a large upload meets in its temporary file."""
    return _answer(
        phrase("The server cannot finish: {cause}. Nothing was saved.", cause=reason(error)), 503
    )


def _answer(message: str, status: int, field: str = "") -> ResponseReturnValue:
    if "db" in g:
        g.db.rollback()
    headers = {"WWW-Authenticate": "Bearer"} if status == 401 else {}
    if wants_json():
        beside = {"field": field} if field and request.blueprint != "api" else {}
        return Result("error", translated(message)).to_dict() | beside, status, headers
    return render_template("failure.html", message=message), status, headers
