"""Signing in and out."""

from flask import Blueprint, redirect, render_template, request, session, url_for
from flask.typing import ResponseReturnValue

from dtwcheck.classroom.accounts import classes, teachers
from dtwcheck.classroom.store.models import Learner, Teacher
from dtwcheck.webui.auth import start_session
from dtwcheck.webui.context import db, field, go, is_shared, store

blueprint = Blueprint("signing", __name__)


@blueprint.before_request
def only_when_shared() -> ResponseReturnValue | None:
    return None if is_shared() else redirect(url_for("trying.home"))


@blueprint.route("/join", methods=("GET", "POST"))
def join() -> ResponseReturnValue:
    if request.method == "POST":
        return _enter(classes.join(store(), field("code"), field("name"), field("pin"), _address()))
    if not teachers.with_accounts(db()):
        return redirect(url_for(".sign_up"))
    return render_template("signing/join.html")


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
