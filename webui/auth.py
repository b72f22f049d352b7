"""Who is asking, and whether they may. A route needs an account unless it is listed here.

Sets `g.learner` for everyone who is signed in, and `g.teacher`, which is None for a learner.
"""

import hmac
import secrets

from flask import abort, g, redirect, request, session, url_for
from flask.typing import ResponseReturnValue

from dtwcheck.classroom.accounts import classes, rosters, teachers
from dtwcheck.classroom.store.database import failures_worded
from dtwcheck.classroom.store.models import Learner, Teacher
from dtwcheck.phrases import phrase
from dtwcheck.webui.context import db, is_shared, store, taking_turns, wants_json
from dtwcheck.webui.security import READING

_WITHOUT_IDENTITY = {"static", "api.health", None}  # None is an address that does not exist
_SIGNING_IN = {"signing.join", "signing.sign_in", "signing.sign_up", "language.choose"}
_LONGEST_SIGN_IN = 2**14  # bytes
_MENU = (
    (phrase("Homework"), "due.page", ("due",)),
    (phrase("Say anything"), "trying.page", ("trying",)),
    (phrase("Lessons"), "learning.lessons_page", ("learning", "review")),
    (phrase("Progress"), "reviewing.progress", ("reviewing",)),
    (phrase("Teach"), "teaching.home", ()),
)


def admit() -> ResponseReturnValue | None:
    g.teacher = g.learner = None
    if request.endpoint in _WITHOUT_IDENTITY:
        return None
    with failures_worded(), taking_turns():  # no connection is held while an upload arrives
        by_token = _identify()
    if request.endpoint in _SIGNING_IN:
        request.max_content_length = _LONGEST_SIGN_IN
    elif not (g.teacher or g.learner):
        if wants_json() or request.method not in READING:
            abort(401, phrase("You are not signed in. Sign in again, or send an API token."))
        return redirect(url_for("signing.join"))
    elif _is_for_teachers() and not g.teacher:
        abort(403, phrase("That is for teachers."))
    # A program has no cookie for another website to ride on.
    is_program = by_token or (request.blueprint == "api" and not is_shared())
    if request.method not in READING and not is_program:
        _require_csrf_token()
    return None


def start_session(account: Teacher | Learner) -> None:
    session.clear()
    session[account.__tablename__] = [account.id, account.stamp]


def switch_class(learner: Learner) -> None:
    """Go on as the same person in another of their classes."""
    if learner is not g.learner:
        session[Learner.__tablename__] = [learner.id, learner.stamp]
        g.learner, g.name = learner, learner.name
        g.page_languages = learner.page_language, learner.school_class.page_language
        g.palette, g.strictness = learner.school_class.palette, learner.school_class.strictness


def csrf_token() -> str:
    return str(session.setdefault("csrf", secrets.token_urlsafe(24)))


def _identify() -> bool:
    """Find who is asking. Returns whether it was by an API token, which opens only the API."""
    credentials = request.authorization
    if not is_shared():
        g.teacher = teachers.owner(db())
    elif request.blueprint == "api" and credentials and credentials.type == "bearer":
        g.teacher = teachers.by_token(db(), credentials.token or "")
        return True
    else:
        g.teacher, g.learner = _signed_in(Teacher), _in_some_class(_signed_in(Learner))
    account = g.teacher or g.learner
    if account and request.blueprint != "api":
        g.learner = g.learner or _own_learner(g.teacher)
        # Copied, so that a page can be drawn even after the database has failed.
        g.name = account.name if is_shared() else ""
        g.palette, g.strictness = g.learner.school_class.palette, g.learner.school_class.strictness
        g.page_languages = g.learner.page_language, g.learner.school_class.page_language
        g.menu = [
            (title, endpoint, request.blueprint in areas if areas else _is_for_teachers())
            for title, endpoint, areas in _MENU
            if endpoint != ("due.page" if g.teacher else "teaching.home")
        ]
    return False


def _is_for_teachers() -> bool:
    return request.path.startswith("/teach")


def _in_some_class(learner: object) -> Learner | None:
    """The learner, or if they or their class are archived, the same person in another class."""
    if not isinstance(learner, Learner):
        return None
    if learner.is_archived or learner.school_class.is_archived:
        return next(iter(rosters.enrolments(db(), learner)), None)
    return learner


def _own_learner(teacher: Teacher) -> Learner | None:
    if learner := classes.own_learner(db(), teacher.id):
        return learner
    classes.start_own_practice(store(), teacher.id)
    return classes.own_learner(db(), teacher.id)


def _signed_in(kind: type[Teacher] | type[Learner]) -> object:
    number, stamp = session.get(kind.__tablename__, (None, None))
    account = db().get(kind, number) if number else None
    return account if isinstance(account, Teacher | Learner) and account.stamp == stamp else None


def _require_csrf_token() -> None:
    sent = request.headers.get("X-CSRF-Token") or request.form.get("csrf", "")
    if not (sent and hmac.compare_digest(sent.encode(), session.get("csrf", "").encode())):
        abort(403, phrase("This page is out of date. Reload it and try again."))
