"""Signing in and out."""

from datetime import timedelta

from flask import Blueprint, make_response, redirect, render_template, request, session, url_for
from flask.typing import ResponseReturnValue

from dtwcheck.classroom import inputs
from dtwcheck.classroom.accounts import joining, teachers
from dtwcheck.classroom.store.models import Learner, Teacher
from dtwcheck.webui.auth import start_session
from dtwcheck.webui.context import db, field, go, is_shared, store, wants_json

blueprint = Blueprint("signing", __name__)

_CLASS_COOKIE = "dtwcheck-class"  # outlives the session, and says nothing of the learner
_CLASS_REMEMBERED = timedelta(days=365)


@blueprint.before_request
def only_when_shared() -> ResponseReturnValue | None:
    return None if is_shared() else redirect(url_for("trying.home"))


@blueprint.route("/join", methods=("GET", "POST"))
def join() -> ResponseReturnValue:
    if request.method == "POST":
        given = (field("code"), field("name"), field("pin"), _address())
        try:
            learner = joining.join(store(), *given, is_new=bool(field("is_new")))
        except joining.IsThatYou as doubt:
            if not wants_json():
                raise
            return {"alike": doubt.name}
        answer = make_response(_enter(learner))
        answer.set_cookie(
            _CLASS_COOKIE,
            inputs.read_code(field("code")),
            max_age=_CLASS_REMEMBERED,
            secure=request.is_secure,
            httponly=True,
            samesite="Lax",
        )
        return answer
    if not teachers.with_accounts(db()):
        return redirect(url_for(".sign_up"))
    # Only the code comes back: naming its class here would let codes be guessed uncounted.
    code = request.args.get("code") or inputs.shown_code(request.cookies.get(_CLASS_COOKIE, ""))
    return render_template("signing/join.html", code=code)


@blueprint.route("/sign-in", methods=("GET", "POST"))
def sign_in() -> ResponseReturnValue:
    if request.method == "POST":
        return _enter(teachers.sign_in(store(), field("name"), field("password")))
    return render_template("signing/sign_in.html")


@blueprint.route("/sign-up", methods=("GET", "POST"))
def sign_up() -> ResponseReturnValue:
    if request.method == "POST":
        given = (field("code"), field("name"), field("password"))
        return _enter(teachers.sign_up(store(), *given, _address()))
    return render_template("signing/sign_up.html")


@blueprint.post("/sign-out")
def sign_out() -> ResponseReturnValue:
    session.clear()
    return go(url_for(".join"))


def _enter(account: Teacher | Learner) -> ResponseReturnValue:
    start_session(account)
    return go(url_for("trying.home"))


def _address() -> str:
    return request.remote_addr or ""
