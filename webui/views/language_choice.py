"""Choosing the language of the pages."""

from urllib.parse import urlsplit

from flask import Blueprint, Response, abort, g, make_response, redirect, request, url_for
from flask.typing import ResponseReturnValue

from dtwcheck.webui.context import field
from dtwcheck.webui.language import COOKIE, offered

blueprint = Blueprint("language", __name__)


@blueprint.post("/language")
def choose() -> ResponseReturnValue:
    """Kept with the account. Before signing in, it is kept until the browser is closed."""
    language = offered(field("page_language")) or abort(404)
    response = make_response(redirect(_back(), 303))
    if g.learner:
        g.learner.page_language = language
    else:
        response.set_cookie(
            COOKIE, language, httponly=True, samesite="Lax", secure=request.is_secure
        )
    return response


@blueprint.after_app_request
def forget_at_sign_out(response: Response) -> Response:
    """The next child at a shared computer gets their own class's language."""
    if request.endpoint == "signing.sign_out":
        response.delete_cookie(COOKIE)
    return response


def _back() -> str:
    """The page that the choice was made on, if it is one of ours."""
    came_from = request.referrer or ""
    is_ours = came_from.startswith(request.url_root) and "lang=" not in urlsplit(came_from).query
    return came_from if is_ours else url_for("trying.home")
