"""Real `dtwcheck serve` processes, on loopback."""

import http.client
import re
import shutil
import signal
import socket
import sqlite3
import ssl
import subprocess
import sys
import threading
from argparse import Namespace
from contextlib import ExitStack, closing, suppress
from types import SimpleNamespace
from urllib.parse import urlsplit

import pytest
from browsing import serving
from school import School
from speakers import saying
from werkzeug.datastructures import EnvironHeaders
from werkzeug.test import Client

from dtwcheck.classroom.startup import open_store
from dtwcheck.cli.main import main
from dtwcheck.cli.serve import mode_of
from dtwcheck.webui.serving.certificates import self_made


class Balancer:
    """A WSGI application that hands each request to the next of several servers."""

    def __init__(self, ports):
        self.ports = ports

    def __call__(self, environ, start_response):
        self.ports.append(port := self.ports.pop(0))
        with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=120)) as server:
            request = environ["REQUEST_METHOD"], environ["RAW_URI"], environ["wsgi.input"].read()
            server.request(*request, dict(EnvironHeaders(environ)))
            answer = server.getresponse()
            start_response(f"{answer.status} {answer.reason}", answer.getheaders())
            return [answer.read()]


@pytest.fixture
def start():
    with ExitStack() as stack:

        def start(*options, **how):
            command = [sys.executable, "-m", "dtwcheck", "serve", "--port", "0", *options]
            process = stack.enter_context(subprocess.Popen(command, stdout=subprocess.PIPE, **how))
            stack.callback(process.kill)
            return process

        yield start


def port_of(process):
    return int(re.search(rb"127\.0\.0\.1:(\d+)", process.stdout.readline())[1])


@pytest.mark.one_lane
def test_two_servers_share_a_new_database_and_an_answer_survives_a_kill(empty_database, start):
    servers = [start("--shared"), start("--shared")]
    balancer = Balancer(list(map(port_of, servers)))
    with closing(open_store()) as store:
        app = SimpleNamespace(test_client=lambda: Client(balancer), extensions={"store": store})
        school = School(app)
    learner = school.learner()
    last = None
    for _ in range(2):
        last = learner.say(school.word, saying("ship"))["recordings"]["take"]
        learner.get("/healthz")  # so that the other server takes the next one
    for server in servers:
        server.kill()
        server.wait()
    balancer.ports = [port_of(start("--shared"))]
    assert learner.get(last).status_code == 200
    assert 'title="2 of 2"' in school.teacher.text(f"{school.class_path}/sounds")


def test_https_prints_a_qr_code_and_is_not_held_up_by_a_silent_caller(home, start):
    server = start("--shared", "--https")
    port = port_of(server)
    assert len(server.stdout.readline()) > 25  # the first line of the QR code
    certificate = home / "tls" / "server.pem"
    made = certificate.read_bytes()
    assert self_made(["127.0.0.1"]).read_bytes() == made
    trusting = ssl.create_default_context(cafile=certificate)
    with socket.create_connection(("127.0.0.1", port)) as silent:
        with closing(http.client.HTTPSConnection("127.0.0.1", port, context=trusting)) as secure:
            secure.request("GET", "/sign-in")
            assert "Secure" in secure.getresponse().getheader("Set-Cookie")
        silent.sendall(b"GET / HTTP/1.1\r\n\r\n")  # still open, so nobody waited for it to expire
        assert b"https://" in silent.recv(1000)
    assert self_made(["127.0.0.1", "school.test"]).read_bytes() != made


@pytest.mark.parametrize(
    ("host", "shared", "mode"),
    [
        ("127.0.0.1", False, (False, False)),
        ("localhost", True, (True, False)),
        ("::1", False, (False, False)),
        ("0.0.0.0", False, (True, True)),
        ("", False, (True, True)),
        ("school.test", False, (True, True)),
    ],
)
def test_any_other_address_brings_accounts_and_https(host, shared, mode):
    assert mode_of(Namespace(host=host, shared=shared, https=False, cert=None, key=None)) == mode


def test_a_port_in_use_and_a_bad_certificate_are_named(home, quick_start, capsys):
    with serving(lambda *_: []) as address:
        assert main(["serve", "--port", str(urlsplit(address).port)]) == 1
    assert "is in use" in capsys.readouterr().err
    assert main(["serve", "--port", "0", "--cert", __file__]) == 1
    assert "PEM certificate" in capsys.readouterr().err


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such limit or signal")
def test_more_browsers_than_files_and_then_sigterm(home, start):
    import resource

    process = start(preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (256, 256)))
    port = port_of(process)
    with ExitStack() as stack:
        for number in range(360):
            browser = http.client.HTTPConnection("127.0.0.1", port, timeout=20)
            stack.callback(browser.close)
            browser.connect()
            if number % 2:
                browser.request("GET", "/static/icon.svg")
                assert b"<svg" in browser.getresponse().read()
        browser.request("GET", "/teach")  # which saves the teacher's own class
        assert browser.getresponse().status == 200
    process.terminate()
    assert process.wait(60) == 0
    shutil.copy(home / "dtwcheck.db", home / "copy.db")
    with closing(sqlite3.connect(home / "copy.db")) as copy:
        assert copy.execute("SELECT count(*) FROM learners").fetchone() == (1,)


def test_sigterm_stops_a_server_that_would_have_swallowed_it(home, quick_start, monkeypatch):
    stopped = threading.Event()

    def serve():
        with suppress(SystemExit):  # as in a finaliser
            signal.raise_signal(signal.SIGTERM)
        stopped.wait(30)

    server = SimpleNamespace(serve=serve, stop=stopped.set, bind_addr=("127.0.0.1", 1))
    monkeypatch.setattr("dtwcheck.webui.serving.server.listen", lambda *_: server)
    with pytest.raises(SystemExit):
        main(["serve"])
