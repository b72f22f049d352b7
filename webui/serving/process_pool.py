"""Child processes that run functions, so that every core works and a crash costs one request."""

import pickle
import threading
from base64 import b64decode, b64encode
from collections.abc import Callable
from pathlib import Path
from queue import LifoQueue
from typing import Any, TypeVar

from dtwcheck.errors import DtwcheckError
from dtwcheck.phrases import phrase
from dtwcheck.worker import Worker, WorkerFailure

Value = TypeVar("Value")

_SECONDS = 300  # a first run compiles, and a passage of five minutes is synthesised


class Busy(DtwcheckError):
    """Too much is waiting. Nothing was done, so the request can be sent again."""


class JobCrashed(DtwcheckError):
    """The process ended or hung, and will be replaced."""


class ProcessPool:
    """Safe to use from many threads. A process starts when it is first needed."""

    def __init__(self, size: int, most_waiting: int) -> None:
        self._workers = [Worker(Path(__file__).with_name("pool_child.py")) for _ in range(size)]
        self._free: LifoQueue[Worker] = LifoQueue()  # the one used last is the warmest
        for worker in self._workers:
            self._free.put(worker)
        self._places = threading.Semaphore(size + most_waiting)
        self.is_closed = False

    def run(self, job: Callable[[], Value]) -> Value:
        """What `job` returns or raises in a child. Both must pickle."""
        if not self._places.acquire(blocking=False):
            raise Busy(phrase("The server is busy. Trying again…"))
        try:
            sent, worker = packed(job), self._free.get()
            try:
                answer = self._ask(worker, sent)
            finally:
                self._free.put(worker)
        finally:
            self._places.release()
        return _outcome(answer)

    def run_on_each(self, job: Callable[[], object], most: int) -> None:
        """One after another, so that only the first compiles. That one then starts afresh."""
        _outcome(self._ask(self._workers[-1], packed(job), is_first=True))
        for worker in self._workers[::-1][:most]:
            _outcome(self._ask(worker, packed(job)))

    def close(self) -> None:
        self.is_closed = True
        for worker in self._workers:
            worker.stop()

    def _ask(self, worker: Worker, job: str, *, is_first: bool = False) -> str:
        try:
            if self.is_closed:
                raise WorkerFailure("was stopped")
            return worker.ask({"job": job, "is_first": is_first}, seconds=_SECONDS)
        except WorkerFailure as cause:
            message = phrase(
                "The server could not finish this, and nothing was saved. "
                "Try again, or use another recording."
            )
            raise JobCrashed(message) from cause


def _outcome(answer: str) -> Any:
    value, error = unpacked(answer)
    if error:
        raise error
    return value


def packed(value: object) -> str:
    return b64encode(pickle.dumps(value, pickle.HIGHEST_PROTOCOL)).decode()


def unpacked(text: str) -> Any:
    """Only for what came down the pipe between the server and its own child."""
    return pickle.loads(b64decode(text))
