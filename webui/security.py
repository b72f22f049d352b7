"""What keeps other websites from using or reading these pages."""

from urllib.parse import urlsplit

from flask import Response, abort, request

from dtwcheck.phrases import phrase
from dtwcheck.webui.serving.addresses import is_loopback

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' blob:; "
        "media-src 'self' blob:; connect-src 'self'; form-action 'self'; base-uri 'none'; "
        "frame-ancestors 'none'"
    ),
    "Cross-Origin-Resource-Policy": "same-origin",
    "Permissions-Policy": "microphone=(self), camera=(), geolocation=()",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}
READING = ("GET", "HEAD", "OPTIONS")


def add_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    if request.endpoint != "static":
        response.headers["Cache-Control"] = "no-store"  # the next child uses the same browser
    return response


def require_local_host() -> None:
    """Refuse any Host but localhost, since a website can point its own name at 127.0.0.1."""
    if not is_loopback(urlsplit(f"//{request.host}").hostname or ""):
        abort(
            403,
            phrase("This server answers only to localhost. To share it, start it with --shared."),
        )


def refuse_other_sites() -> None:
    if request.method in READING:
        return
    site, origin = request.headers.get("Sec-Fetch-Site"), request.headers.get("Origin")
    own_origin = not origin or origin.partition("://")[2] == request.host
    if not (site in ("same-origin", "none") if site else own_origin):
        abort(403, phrase("That request came from another website, so it was refused."))
