"""The request's database session, form fields and replies, for every view."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import ParamSpec, TypeVar

from flask import Response, current_app, g, redirect, request
from flask.typing import ResponseReturnValue
from sqlalchemy.orm import Session

from dtwcheck.classroom.store import database
from dtwcheck.classroom.store.database import Store
from dtwcheck.webui.serving.workers import Workers

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value")

_LONGEST_NOTICE = 300  # notices travel in the cookie
_SECONDS_FOR_A_TURN = 1
_turn = threading.Lock()


def workers() -> Workers:
    found: Workers = current_app.extensions["workers"]
    return found


def in_worker(
    job: Callable[Arguments, Value], *given: Arguments.args, **named: Arguments.kwargs
) -> Value:
    """Have a child process do slow or risky work. Only reading may have gone before."""
    release()
    return workers().run(job, *given, **named)


def store() -> Store:
    """The store, for a function that owns its transaction. The request's connection goes back."""
    release()
    found: Store = current_app.extensions["store"]
    return found


def db() -> Session:
    """The request's session. The application commits it after the view, unless that raises."""
    if "db" not in g:
        g.db = store().session()
    session: Session = g.db
    return session


def release() -> None:
    """Give the connection back before slow work. Only reading may have gone before."""
    if "db" in g:
        database.release(g.db)


@contextmanager
def taking_turns() -> Iterator[None]:
    """Take turns at a few queries, then give the connection back.

    A class's threads would otherwise trade the interpreter at each one, and keep the cores waiting.
    Nothing depends on the turn, so a request that has waited long goes on without it.
    """
    has_turn = _turn.acquire(timeout=_SECONDS_FOR_A_TURN)
    try:
        yield
        release()
    finally:
        if has_turn:
            _turn.release()


def is_shared() -> bool:
    return bool(current_app.config["SHARED"])


def wants_json() -> bool:
    return request.path.startswith("/api/") or request.accept_mimetypes.best == "application/json"


def field(name: str) -> str:
    return request.form.get(name, "")


def number(name: str) -> int:
    """A whole number from the query string; 0 if it is absent or absurd."""
    value = request.args.get(name, 0, type=int)
    return value if 0 <= value < 2**31 else 0


def notify(message: str, kind: str = "done") -> None:
    """Show a message on the next page, if the request's changes are committed."""
    g.setdefault("notices", []).append((message[:_LONGEST_NOTICE], kind))


def go(location: str, notice: str = "") -> ResponseReturnValue:
    """Answer an accepted form by sending the browser to `location`."""
    if notice:
        notify(notice)
    return {"location": location} if wants_json() else redirect(location, 303)


def wav(data: bytes) -> Response:
    return Response(data, mimetype="audio/wav")
