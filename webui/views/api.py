"""The public HTTP API, described in docs/http.md. Every other route is the pages' own."""

from flask import Blueprint
from flask.typing import ResponseReturnValue

from dtwcheck.webui.check_requests import question, take
from dtwcheck.webui.context import workers
from dtwcheck.webui.presentation import in_language

blueprint = Blueprint("api", __name__)


@blueprint.get("/healthz")
def health() -> ResponseReturnValue:
    if not workers().ready.is_set():
        return {"status": "starting"}, 503
    return {"status": "ok"}


@blueprint.post("/api/check")
def check() -> ResponseReturnValue:
    return in_language(question().check(take(), heatmap=False))
