"""What every view reaches for."""

from dtwcheck.webui.workshop import Workshop
from flask import Response, current_app, request


def workshop() -> Workshop:
    found: Workshop = current_app.extensions["workshop"]
    return found


def wants_json() -> bool:
    return request.path.startswith("/api/") or request.accept_mimetypes.best == "application/json"


def wav(data: bytes) -> Response:
    return Response(data, mimetype="audio/wav")
