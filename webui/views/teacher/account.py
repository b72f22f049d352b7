"""A teacher's password, API token and invitations."""

from flask import Blueprint, abort, g, render_template, url_for
from flask.typing import ResponseReturnValue

from dtwcheck.classroom.accounts import teachers
from dtwcheck.phrases import phrase
from dtwcheck.webui.auth import start_session
from dtwcheck.webui.context import db, field, go, is_shared, store

blueprint = Blueprint("account", __name__, url_prefix="/teach/account")


@blueprint.before_request
def only_when_shared() -> None:
    if not is_shared():
        abort(404)


@blueprint.get("")
def page() -> ResponseReturnValue:
    return render_template("teach/account.html", is_first=g.teacher is teachers.owner(db()))


@blueprint.post("/password")
def password() -> ResponseReturnValue:
    start_session(teachers.change_password(store(), g.teacher, field("old"), field("new")))
    return go(url_for("teaching.home"), phrase("Your password is changed."))


@blueprint.post("/token")
def token() -> ResponseReturnValue:
    return _show_once(
        phrase("Your API token"),
        phrase("Any earlier one has stopped working."),
        teachers.new_token(g.teacher),
    )


@blueprint.post("/invitation")
def invitation() -> ResponseReturnValue:
    if g.teacher is not teachers.owner(db()):
        abort(403, phrase("Only the first teacher can invite another."))
    address = url_for("signing.sign_up", _external=True)
    advice = phrase("It works once, within a day, at {address}", address=address)
    return _show_once(phrase("A code for a colleague"), advice, teachers.invite(db()))


def _show_once(title: str, advice: str, secret: str) -> str:
    shown = {"title": title, "advice": advice, "secrets": {"": secret}}
    return render_template("teach/secrets.html", **shown, back=url_for(".page"))
