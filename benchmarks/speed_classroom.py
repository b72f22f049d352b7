"""A whole class at one server: all at once, and for ten minutes with a crash in the middle."""

import json
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from functools import partial
from http.client import HTTPException
from pathlib import Path
from random import Random

import numpy as np
from sqlalchemy import select

from benchmarks.corpus import Corpus
from benchmarks.served_school import LEARNERS, Browser, Server
from benchmarks.speed_checks import Spoken, sentences, typical_sentence
from benchmarks.timing import Line, shown
from dtwcheck.classroom.store.database import Store
from dtwcheck.classroom.store.models import Attempt, AttemptAudio

_ROUNDS = 3
_SOAK_SECONDS, _SECONDS_BETWEEN_TAKES = 600, 12


def whole_class(corpus: Corpus, folder: Path) -> Iterator[Line]:
    word = corpus.whole("rhymes")[0]
    takes = {
        "word": Spoken(word["text"], corpus.audio(word)),
        "sentence": typical_sentence(corpus, folder),
    }
    with closing(Server()) as server:
        learners, paths = server.whole_class("Teacher A", [one.text for one in takes.values()])
        for (kind, take), path in zip(takes.items(), paths, strict=True):
            yield _at_once(kind, learners, path, take.wav.read_bytes())
        size = server.megabytes()
    yield Line("The server's memory then", f"{size:.0f} MB", "", "", "", "800 MB", size < 800)


def _at_once(kind: str, learners: list[Browser], path: str, take: bytes) -> Line:
    def attempt(start: threading.Barrier, learner: Browser) -> float:
        """Seconds until the colours, which come with the heatmap's data. A failure ends the run."""
        start.wait()
        began = time.perf_counter()
        learner.post(path, audio=take)
        return time.perf_counter() - began

    alone: list[float] = []
    together: list[float] = []
    with ThreadPoolExecutor(len(learners)) as pool:
        for _ in range(_ROUNDS):
            alone += [attempt(threading.Barrier(1), learner) for learner in learners[:5]]
            together += pool.map(partial(attempt, threading.Barrier(len(learners))), learners)
    lone, crowded = float(np.median(alone)), float(np.percentile(together, 95))
    return Line(
        f"{len(learners)} learners post a {kind} at once, 95th percentile",
        shown(crowded),
        "one alone",
        shown(lone),
        f"all answered, {crowded / lone:.0f}× the time",
        "24×",
        crowded / lone <= 24,
    )


def soak(corpus: Corpus, folder: Path) -> Iterator[Line]:
    """Each learner sends a take again until it is answered, under one key, as the page does."""
    takes, answered = sentences(corpus, folder), set()
    with closing(Server()) as server, ThreadPoolExecutor(LEARNERS) as pool:
        learners, paths = server.whole_class("Teacher C", [one.text for one in takes])
        end = time.monotonic() + _SOAK_SECONDS

        def practise(number: int) -> None:
            chance = Random(number)
            while time.monotonic() < end:
                time.sleep(chance.uniform(0, 2 * _SECONDS_BETWEEN_TAKES))
                at, key = chance.randrange(len(takes)), f"{number}-{chance.random()}"
                send = partial(learners[number].post, paths[at], audio=takes[at].wav.read_bytes())
                while time.monotonic() < end:
                    try:
                        if json.loads(send(key=key))["recordings"]:
                            answered.add(key)
                        break
                    except (OSError, HTTPException):
                        time.sleep(1)

        running, sizes = [pool.submit(practise, at) for at in range(LEARNERS)], []
        for tenth in range(1, 11):
            time.sleep(max(end - _SOAK_SECONDS * (1 - tenth / 10) - time.monotonic(), 0))
            sizes.append(server.megabytes())
            if tenth == 5:
                server.process.kill()
                server.process.wait()
                server.start()
        for one in running:
            one.result()
    with closing(Store()) as store, store.transaction() as db:
        kept = list(
            db.scalars(
                select(Attempt.take_key).join(AttemptAudio).where(Attempt.take_key.is_not(None))
            )
        )
    lost, twice = len(answered.difference(kept)), len(kept) - len(set(kept))
    work = f"{LEARNERS} learners for ten minutes, with kill -9 after five"
    yield Line(
        work,
        f"{len(answered):,} answered",
        "",
        "",
        f"{lost} lost, {twice} twice",
        "none",
        not lost + twice,
    )
    growth = max(sizes[4] / sizes[1], sizes[9] / sizes[6])
    each = " ".join(f"{size:.0f}" for size in sizes)
    yield Line(
        "Its memory each minute, MB",
        each,
        "",
        "",
        f"{growth:.2f}× in 3 minutes",
        "1.1×",
        growth <= 1.1,
    )
