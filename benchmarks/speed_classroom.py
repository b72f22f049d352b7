"""The speed of a shared server, run as `dtwcheck serve` on loopback and used as the pages do."""

import io
import json
import re
import subprocess
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from datetime import date
from functools import partial
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

import numpy as np
from sqlalchemy import insert
from sqlalchemy.orm import Session
from werkzeug.datastructures import FileStorage
from werkzeug.test import encode_multipart

from benchmarks.corpus import Corpus
from benchmarks.speed_checks import Spoken, typical_sentence
from benchmarks.timing import DTWCHECK, Line, race, shown
from dtwcheck.classroom.accounts import teachers
from dtwcheck.classroom.store.database import Store
from dtwcheck.classroom.store.models import (
    Attempt,
    ClassSound,
    Homework,
    Learner,
    LearnerSound,
    LearnerText,
    Mark,
)
from dtwcheck.text.phones import PHONES

LEARNERS = 40
_ROUNDS = 3


class Browser:
    def __init__(self, server: str) -> None:
        self.server = server
        self._headers: dict[str, str] = {}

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
        if cookie := answer.getheader("Set-Cookie"):
            self._headers["Cookie"] = cookie.partition(";")[0]
        return data


@contextmanager
def _teacher_of_a_server(name: str) -> Iterator[Browser]:
    command = (*DTWCHECK, "serve", "--shared", "--port", "0")
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            teacher = Browser(urlsplit(server.stdout.readline().split()[-1]).netloc)
            _wait_until_ready(teacher)
            with closing(Store()) as store, store.transaction() as db:
                code = teachers.invite(db)
            teacher.sign("/sign-up", code=code, name=name, password="a long password")
            yield teacher
        finally:
            server.terminate()


def _wait_until_ready(browser: Browser) -> None:
    for _ in range(600):
        try:
            browser.get("/healthz")
            return
        except ConnectionError:
            time.sleep(0.2)
    raise TimeoutError("The server never became ready.")


def whole_class(corpus: Corpus, folder: Path) -> Iterator[Line]:
    word = corpus.whole("rhymes")[0]
    takes = {
        "word": Spoken(word["text"], corpus.audio(word)),
        "sentence": typical_sentence(corpus, folder),
    }
    with _teacher_of_a_server("Teacher A") as teacher:
        room = f"/teach/classes/{teacher.make('/teach/classes', name='Class')}"
        number = teacher.make("/teach/lessons", title="Lesson", language="en")
        teacher.post(f"{room}/lessons", lesson=str(number))
        code = teacher.find("data-code>(.*?)<", f"{room}/settings")
        learners = [Browser(teacher.server) for _ in range(LEARNERS)]
        for at, learner in enumerate(learners):
            learner.sign("/join", code=code, name=f"Learner {at}", pin="1234")
        for kind, take in takes.items():
            teacher.post(f"/teach/lessons/{number}/entries", text=take.text)
            entry = teacher.find(r'href="/teach(/entries/\d+)"', f"/teach/lessons/{number}")
            yield from _at_once(kind, learners, f"{entry}/answers/words", take.wav.read_bytes())


def _at_once(kind: str, learners: list[Browser], path: str, take: bytes) -> Iterator[Line]:
    def attempt(start: threading.Barrier, learner: Browser) -> tuple[float, float]:
        """Seconds until the colours, and until the heatmap. Any failure ends the benchmark."""
        start.wait()
        began = time.perf_counter()
        answer = json.loads(learner.post(path, audio=take))
        coloured = time.perf_counter() - began
        learner.get(answer["recordings"]["heatmap"])
        return coloured, time.perf_counter() - began

    alone: list[tuple[float, float]] = []
    together: list[tuple[float, float]] = []
    with ThreadPoolExecutor(len(learners)) as pool:
        for _ in range(_ROUNDS):
            alone += [attempt(threading.Barrier(1), learner) for learner in learners[:5]]
            together += pool.map(partial(attempt, threading.Barrier(len(learners))), learners)
    lone, crowded = np.median(alone, axis=0), np.percentile(together, 95, axis=0)
    ratios = crowded / lone
    yield Line(
        f"{len(learners)} learners post a {kind} at once, 95th percentile with the heatmap",
        shown(crowded[1]),
        "one alone",
        shown(lone[1]),
        f"all answered, {ratios[1]:.0f}× the time",
        "30×",
        bool(ratios[1] <= 30),
    )
    yield Line(
        "The same, until the colours",
        shown(crowded[0]),
        "one alone",
        shown(lone[0]),
        f"{ratios[0]:.0f}× the time",
    )


def class_report(_: Corpus, __: Path) -> Iterator[Line]:
    with _teacher_of_a_server("Teacher B") as teacher:
        paths = []
        for learners, attempts in ((90, 20_000), (900, 200_000)):
            number = teacher.make("/teach/classes", name=f"Class of {learners}")
            with closing(Store()) as store, store.transaction() as db:
                _fill(db, number, learners, attempts)
            paths.append(f"/teach/classes/{number}")
        for name, ending in (("Gradebook of 20 homeworks", ""), ("Class report", "/sounds")):
            pages = {path: partial(teacher.get, path + ending) for path in paths}
            small, large = race(pages, 15).values()
            yield Line(
                f"{name}, 900 learners and 200,000 attempts",
                shown(large),
                "a tenth of each",
                shown(small),
                f"{large / small:.1f}× the time",
                "3×",
                large / small <= 3,
            )


def _fill(db: Session, class_id: int, size: int, attempts: int) -> None:
    """Written straight to the tables, with the running totals that real attempts leave."""
    totals = {"attempts": attempts // size, "repeated": 5, "first_total": 300, "latest_total": 400}
    learners = [
        Learner(class_id=class_id, name=f"Learner {at}", name_key=f"learner {at}", **totals)
        for at in range(size)
    ]
    db.add_all(learners)
    db.flush()
    sounds = [{"language": "en", "sound": phone, "count": 20, "good": 9} for phone in PHONES]
    own = [sound | {"learner_id": one.id, "trouble": 0.2} for one in learners for sound in sounds]
    db.execute(insert(LearnerSound), own)
    summed = {"class_id": class_id, "count": 20 * size, "good": 9 * size}
    db.execute(insert(ClassSound), [sound | summed for sound in sounds])
    said = {"exercise": "words", "text": "ship", "language": "en", "score": 80}
    rows = [said | {"learner_id": learners[at % size].id} for at in range(attempts)]
    db.execute(insert(Attempt), rows)
    texts = [{"text_key": str(at), "text": "ship", "count": 2, "latest": 0} for at in range(100)]
    scores = {"first_score": 60, "latest_score": 80, "needs_work": False}
    own = [text | scores | {"learner_id": one.id} for one in learners for text in texts]
    db.execute(insert(LearnerText), own)
    steps = [{"exercise": "words", "entries": [0], "text": "ship"}] * 10
    plan = {"starts": date.today(), "due": date.today(), "for_everyone": True, "steps": steps}
    homework = [Homework(class_id=class_id, title=f"Week {at}", **plan) for at in range(20)]
    db.add_all(homework)
    db.flush()
    mark = {"tried": 10, "passed": 10, "attempts": 11, "score": 80, "is_done": True}
    marks = [
        mark | {"is_late": False, "learner_id": learner.id, "homework_id": one.id}
        for learner in learners
        for one in homework
    ]
    db.execute(insert(Mark), marks)
