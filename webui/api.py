"""The public HTTP API, described in docs/http.md. Every other route is the pages' own."""

from dtwcheck.webui.context import workshop
from dtwcheck.webui.questions import question, take
from flask import Blueprint
from flask.typing import ResponseReturnValue

blueprint = Blueprint("api", __name__)


@blueprint.get("/healthz")
def health() -> ResponseReturnValue:
    if not workshop().ready.is_set():
        return {"status": "starting"}, 503
    return {"status": "ok"}


@blueprint.post("/api/check")
def check() -> ResponseReturnValue:
    return question().check(take()).to_dict()
