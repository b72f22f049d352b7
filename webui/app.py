"""The WSGI application."""

import threading

from dtwcheck.webui import api, failures, guards, trying
from dtwcheck.webui.workshop import Workshop
from flask import Flask

MAX_REQUEST_BYTES = 210 * 2**20


def create_app() -> Flask:
    app = Flask(__name__)
    app.config["MAX_CONTENT_LENGTH"] = MAX_REQUEST_BYTES
    app.json.sort_keys = False  # type: ignore[attr-defined]
    app.extensions["workshop"] = workshop = Workshop()
    app.before_request(guards.require_local_host)
    app.before_request(guards.refuse_other_sites)
    app.after_request(guards.add_headers)
    failures.register(app)
    for area in (api, trying):
        app.register_blueprint(area.blueprint)
    threading.Thread(target=workshop.warm, daemon=True).start()
    return app
