"""The server with slow, broken and idle callers, on loopback."""

import mimetypes
import socket
import ssl
from contextlib import ExitStack, closing
from urllib.parse import urlsplit

import av
import pytest
from browsing import serving
from school import Visitor
from werkzeug.test import encode_multipart

from dtwcheck.webui.serving import server
from dtwcheck.webui.serving.certificates import self_made
from dtwcheck.webui.serving.process_pool import ProcessPool
from dtwcheck.webui.serving.workers import Workers


def connect(address):
    return socket.create_connection(("127.0.0.1", urlsplit(address).port), timeout=20)


@pytest.mark.parametrize("how", ["closed", "stalled"])
def test_a_form_that_is_cut_off_changes_nothing(school, how, monkeypatch, capfd):
    monkeypatch.setattr(server, "_SECONDS_TO_STALL", 0.5)
    teacher, learner = school.teacher, school.learner()
    boundary, body = encode_multipart({"padding": "x" * 500, "lesson": str(school.lesson)})
    head = (
        f"POST {school.class_path}/lessons HTTP/1.1\r\nHost: 127.0.0.1\r\n"
        f"X-CSRF-Token: {teacher.csrf()}\r\nAccept: application/json\r\n"
        f"Cookie: dtwcheck={teacher.client.get_cookie('dtwcheck').value}\r\n"
        f'Content-Type: multipart/form-data; boundary="{boundary}"\r\n'
        f"Content-Length: {len(body)}\r\n\r\n"
    )
    with serving(school.app) as address, connect(address) as caller:
        caller.sendall(head.encode() + body[: len(body) * 6 // 10])
        if how == "closed":
            caller.shutdown(socket.SHUT_WR)
        answer = caller.makefile("rb").read()
    assert answer.startswith(b"HTTP/1.1 400") and b"did not arrive whole" in answer
    assert "Boats" in learner.text("/lessons")
    assert "Traceback" not in capfd.readouterr().err


@pytest.mark.parametrize("secure", [False, True])
def test_idle_connections_hold_no_thread(shared, secure, monkeypatch):
    monkeypatch.setattr(server, "_THREADS", 2)
    monkeypatch.setattr(server, "_SECONDS_TO_STALL", 600)
    certificate = self_made(["127.0.0.1"])
    trusting = ssl.create_default_context(cafile=certificate)
    with serving(shared, (certificate,) * 2 if secure else None) as address, ExitStack() as stack:
        for _ in range(8):
            caller = stack.enter_context(connect(address))
            if secure:
                caller = trusting.wrap_socket(caller, server_hostname="127.0.0.1")
                stack.enter_context(caller)
        caller.sendall(b"GET /healthz HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n")
        assert caller.recv(100).startswith(b"HTTP/1.1 200")


def test_scripts_have_their_type_whatever_the_system_says(shared, monkeypatch):
    monkeypatch.setattr(mimetypes, "guess_type", lambda *_, **__: ("text/plain", None))
    for name, kind in {"site.js": "text/javascript", "site.css": "text/css"}.items():
        with closing(Visitor(shared).get(f"/static/{name}")) as answer:
            assert answer.mimetype == kind


def test_a_server_that_cannot_decode_a_browsers_take_is_not_ready(monkeypatch, caplog):
    def broken(*_, **__):
        raise TypeError("open() got an unexpected keyword argument")

    monkeypatch.setattr(av, "open", broken)
    monkeypatch.setattr(ProcessPool, "run_on_each", lambda pool, job, most: job())
    monkeypatch.setattr("dtwcheck.webui.serving.workers.threadpool_limits", lambda _: None)
    with closing(Workers(shared=False)) as workers:
        workers.warm()
    assert not workers.ready.is_set() and "unexpected keyword" in caplog.text


def test_a_long_pasted_list_is_told_its_own_limit(school):
    pasted = {"pasted": "word\n" * 2**20, "file": b""}
    answer = school.teacher.post(f"{school.class_path}/learners", **pasted)
    assert answer.status_code == 413
    assert "pasted text is over 4 MB" in answer.json["message"]


def test_a_name_with_braces_is_not_markup(school):
    school.configure(name="Year 5 {Blue}")
    school.teacher.do(school.lesson_path, title="Year 5 {Blue}")
    for path in (f"{school.class_path}/summary.csv", f"{school.lesson_path}/export"):
        assert "filename=year-5-blue" in school.teacher.get(path).headers["Content-Disposition"]
