"""The WSGI application."""

import logging
import sys
import threading
import time
from datetime import timedelta
from typing import Any

from flask import Flask, Response, flash, g, request
from flask.sessions import SecureCookieSessionInterface
from flask.typing import ResponseReturnValue
from werkzeug.middleware.proxy_fix import ProxyFix

from dtwcheck import limits
from dtwcheck.audio.containers import MAX_SECONDS
from dtwcheck.classroom.accounts import teachers
from dtwcheck.classroom.inputs import shown_code
from dtwcheck.classroom.startup import cookie_key, open_store
from dtwcheck.classroom.store import retention
from dtwcheck.classroom.store.database import Store, failures_worded
from dtwcheck.classroom.store.location import StoreError
from dtwcheck.text.markup import parse
from dtwcheck.webui import auth, errors, language, language_picker, security, views
from dtwcheck.webui.serving.habit_finder import HabitFinder
from dtwcheck.webui.serving.heap import return_free_memory
from dtwcheck.webui.serving.workers import Workers
from dtwcheck.webui.views.learner import habits

_SECONDS_BETWEEN_SWEEPS, _SECONDS_BETWEEN_WIPES = 600, 2
# Python would ask Windows' registry, where other programs make scripts text/plain.
_TYPES = {"js": "text/javascript", "css": "text/css", "svg": "image/svg+xml"}

_log = logging.getLogger(__name__)


class _Cookies(SecureCookieSessionInterface):
    def get_cookie_secure(self, app: Flask) -> bool:
        return request.is_secure


class App(Flask):
    session_interface = _Cookies()

    def __init__(self, store: Store, *, shared: bool) -> None:
        super().__init__(__name__)
        self.extensions |= {"store": store, "workers": Workers(shared=shared)}
        self.extensions["habit_finder"] = HabitFinder(store, self.extensions["workers"])
        self._closing = threading.Event()
        self._upkeep = threading.Thread(target=self._keep_up, daemon=True)

    def dispatch_request(self) -> ResponseReturnValue:
        """Run the view and commit its changes, so that whatever was answered survives a crash."""
        with failures_worded():
            answer = super().dispatch_request()
            if "db" in g:
                self.extensions["store"].commit(g.db)
        for notice in g.pop("notices", ()):
            flash(*notice)
        return answer

    def send_static_file(self, filename: str) -> Response:
        response = super().send_static_file(filename)
        if pinned := _TYPES.get(filename.rpartition(".")[2]):
            response.mimetype = pinned
        return response

    def start(self) -> None:
        self._upkeep.start()
        self.extensions["habit_finder"].start()

    def close(self) -> None:
        self._closing.set()
        self._upkeep.join(2)
        self.extensions["store"].wipe_log()  # a request may outlast us and keep the log open
        for name in ("habit_finder", "workers", "store"):
            self.extensions[name].close()

    def _keep_up(self) -> None:
        self.extensions["workers"].warm()
        store, next_sweep = self.extensions["store"], time.monotonic()
        while not self._closing.is_set():
            if time.monotonic() >= next_sweep:
                next_sweep = time.monotonic() + _SECONDS_BETWEEN_SWEEPS
                try:
                    with store.transaction() as db:
                        retention.sweep(db)
                except StoreError as cause:
                    _log.warning("Old recordings were not deleted this time. %s", cause)
            elif store.must_wipe:
                store.wipe_log()
            return_free_memory()
            self._closing.wait(_SECONDS_BETWEEN_WIPES)


def create_app(*, shared: bool = True, proxies: int = 0) -> App:
    """Make the application and start its background work.

    `shared` asks everyone for an account. `proxies` is how many stand before the server.
    """
    store = open_store()
    app = App(store, shared=shared)
    with store.transaction() as db:
        app.secret_key = cookie_key(db)
        code = teachers.invite(db) if shared and not teachers.with_accounts(db) else None
    if code:
        print(f"One-time code for the first teacher: {code}", file=sys.stderr, flush=True)
    app.config.update(
        SHARED=shared,
        MAX_CONTENT_LENGTH=limits.MAX_REQUEST_BYTES,
        MAX_FORM_MEMORY_SIZE=limits.MAX_PASTED_BYTES,
        PERMANENT_SESSION_LIFETIME=timedelta(hours=12),
        SESSION_COOKIE_NAME="dtwcheck" if shared else "dtwcheck-alone",
        SESSION_COOKIE_SAMESITE="Lax",
    )
    if proxies:
        app.wsgi_app = ProxyFix(app.wsgi_app, proxies, proxies, proxies)  # type: ignore[method-assign]
    app.json.sort_keys = False  # type: ignore[attr-defined]
    app.jinja_env.globals.update(csrf_token=auth.csrf_token, limits=limits)
    app.jinja_env.globals["longest_recording"] = int(MAX_SECONDS)
    app.jinja_env.filters.update(code=shown_code, plain=lambda text: parse(text)[0])
    app.jinja_env.filters["habit"] = habits.worded
    if not shared:
        app.before_request(security.require_local_host)
    app.before_request(security.refuse_other_sites)
    app.before_request(auth.admit)
    app.after_request(security.add_headers)
    app.teardown_request(_close_session)
    language.register(app)
    language_picker.register(app)
    errors.register(app)
    views.register(app)
    app.start()
    return app


def _close_session(_: Any) -> None:
    if session := g.pop("db", None):
        session.close()
