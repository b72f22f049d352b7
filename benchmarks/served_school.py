"""A shared server, run as `dtwcheck serve` on loopback and used as the pages do."""

import io
import json
import re
import subprocess
import time
from contextlib import closing, suppress
from http.client import HTTPConnection
from urllib.parse import urlsplit

import psutil
from werkzeug.datastructures import FileStorage
from werkzeug.test import encode_multipart

from benchmarks.timing import DTWCHECK, MB
from dtwcheck.classroom.accounts import teachers
from dtwcheck.classroom.store.database import Store

LEARNERS = 40


class Browser:
    def __init__(self, server: str) -> None:
        self.server = server
        self._headers: dict[str, str] = {}
        self._cookies: dict[str, str] = {}

    def get(self, path: str) -> bytes:
        return self._ask("GET", path, None, {})

    def find(self, pattern: str, path: str) -> str:
        return str(re.findall(pattern, self.get(path).decode())[-1])

    def post(self, path: str, **fields: str | bytes) -> bytes:
        parts = {
            name: FileStorage(io.BytesIO(value), "file") if isinstance(value, bytes) else value
            for name, value in fields.items()
        }
        boundary, body = encode_multipart(parts)
        kind = f'multipart/form-data; boundary="{boundary}"'
        return self._ask("POST", path, body, {"Content-Type": kind, "Accept": "application/json"})

    def make(self, path: str, **fields: str) -> int:
        """The number of what the form made."""
        return int(re.findall(r"\d+", json.loads(self.post(path, **fields))["location"])[0])

    def sign(self, path: str, **fields: str) -> None:
        self._headers["X-CSRF-Token"] = self.find('data-csrf="(.*?)"', path)
        self.post(path, **fields)
        self._headers["X-CSRF-Token"] = self.find('data-csrf="(.*?)"', "/try")

    def _ask(self, method: str, path: str, body: bytes | None, headers: dict[str, str]) -> bytes:
        with closing(HTTPConnection(self.server, timeout=60)) as connection:
            connection.request(method, path, body, self._headers | headers)
            answer = connection.getresponse()
            data = answer.read()
        if answer.status != 200:
            raise ConnectionError(f"{path} answered {answer.status}: {data[:200]!r}")
        for cookie in answer.headers.get_all("Set-Cookie", ()):
            self._cookies[cookie.partition("=")[0]] = cookie.partition(";")[0]
            self._headers["Cookie"] = "; ".join(self._cookies.values())
        return data


class Server:
    def __init__(self) -> None:
        self.address = "127.0.0.1:0"
        self.start()

    def start(self) -> None:
        """On the port that it had before, if any."""
        command = (*DTWCHECK, "serve", "--shared", "--port", self.address.rpartition(":")[2])
        self.process = psutil.Popen(command, stdout=subprocess.PIPE, text=True)
        self.address = urlsplit(self.process.stdout.readline().split()[-1]).netloc
        for _ in range(1500):
            with suppress(ConnectionError):
                Browser(self.address).get("/healthz")
                return
            time.sleep(0.2)
        raise TimeoutError("The server never became ready.")

    def close(self) -> None:
        self.process.terminate()
        self.process.communicate()

    def megabytes(self) -> float:
        """With its children. Where the system can tell, memory that they share counts once."""
        family = [self.process, *self.process.children(recursive=True)]
        sizes = [one.memory_full_info() for one in family]
        return float(sum(getattr(one, "pss", one.rss) for one in sizes) / MB)

    def teacher(self, name: str) -> Browser:
        with closing(Store()) as store, store.transaction() as db:
            code = teachers.invite(db)
        teacher = Browser(self.address)
        teacher.sign("/sign-up", code=code, name=name, password="a long password")
        return teacher

    def whole_class(self, teacher_name: str, texts: list[str]) -> tuple[list[Browser], list[str]]:
        """Signed-in learners, and where they post an answer to each text."""
        teacher = self.teacher(teacher_name)
        room = f"/teach/classes/{teacher.make('/teach/classes', name='Class')}"
        number = teacher.make("/teach/lessons", title="Lesson", language="en")
        teacher.post(f"{room}/lessons", lesson=str(number))
        code = teacher.find("data-code>(.*?)<", f"{room}/settings")
        learners, paths = [Browser(self.address) for _ in range(LEARNERS)], []
        for at, learner in enumerate(learners):
            learner.sign("/join", code=code, name=f"Learner {at}", pin="1234")
        for text in texts:
            teacher.post(f"/teach/lessons/{number}/entries", text=text)
            entry = teacher.find(r'href="/teach(/entries/\d+)"', f"/teach/lessons/{number}")
            paths.append(f"{entry}/answers/words")
        return learners, paths
