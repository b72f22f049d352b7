"""Turn every failure into one message: JSON for programs and scripts, a page for people."""

from flask import Flask, g, render_template
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException

from dtwcheck.classroom.accounts.lockouts import TooManyGuesses
from dtwcheck.classroom.store.location import StoreError
from dtwcheck.errors import DtwcheckError
from dtwcheck.files import reason
from dtwcheck.result import Result
from dtwcheck.webui.context import wants_json

_MESSAGES = {
    404: "There is nothing here. It may have been deleted.",
    413: "That is too large. Recordings may be 100 MB, pictures 10, clips 50 and lessons 200.",
    500: "Something went wrong on the server, and nothing was saved. Try again.",
}


def register(app: Flask) -> None:
    app.register_error_handler(DtwcheckError, _bad_input)
    app.register_error_handler(HTTPException, _refused)
    app.register_error_handler(OSError, _no_room)


def _bad_input(error: DtwcheckError) -> ResponseReturnValue:
    statuses = {TooManyGuesses: 429, StoreError: 503}
    return _answer(str(error), statuses.get(type(error), 400))


def _refused(error: HTTPException) -> ResponseReturnValue:
    status = error.code or 500
    return _answer(_MESSAGES.get(status) or error.description or error.name, status)


def _no_room(error: OSError) -> ResponseReturnValue:
    """A large upload is kept in a temporary file."""
    return _answer(f"The server cannot finish: {reason(error)}. Nothing was saved.", 503)


def _answer(message: str, status: int) -> ResponseReturnValue:
    if "db" in g:
        g.db.rollback()
    headers = {"WWW-Authenticate": "Bearer"} if status == 401 else {}
    if wants_json():
        return Result("error", message).to_dict(), status, headers
    return render_template("failure.html", message=message), status, headers
