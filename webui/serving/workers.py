"""The slow work behind the pages, spread over the cores for a class that records at once."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import ParamSpec, TypeVar

from threadpoolctl import threadpool_limits

from dtwcheck.cores import usable_cores
from dtwcheck.result import Result
from dtwcheck.synthesis.speak import Speeches, SpeechWanted, with_speeches
from dtwcheck.webui.serving import jobs
from dtwcheck.webui.serving.process_pool import ProcessPool

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value")

MOST_WAITING = 64  # under the server's threads, so that some are left to answer "busy"
_MOST_PROCESSES, _MOST_ALONE = 8, 2  # each is about 250 MB
_MOST_PICTURES_WAITING = 16

_log = logging.getLogger(__name__)


class Workers:
    def __init__(self, *, shared: bool) -> None:
        # This must not wait for the warming thread: it holds the loader's lock, and deadlocks
        # with any thread that imports a compiled module meanwhile.
        threadpool_limits(1)
        self.ready = threading.Event()
        size = min(usable_cores(), _MOST_PROCESSES if shared else _MOST_ALONE)
        self._warm_at_start = size if shared else 1
        self._checks = ProcessPool(size, MOST_WAITING)
        self._pictures = ProcessPool(1, _MOST_PICTURES_WAITING)  # apart, as matplotlib is large
        self._counting = threading.Lock()
        self._running, self._last_check = 0, time.monotonic()

    def warm(self) -> None:
        """Start the processes and make a first check in each, then set `ready`."""
        try:
            self._checks.run_on_each(jobs.warm, self._warm_at_start)
        except Exception:
            if not self._checks.is_closed:  # as by Ctrl-C
                _log.exception("The first check failed, so /healthz will not report ready.")
        else:
            self.ready.set()

    def run(
        self, job: Callable[Arguments, Value], *given: Arguments.args, **named: Arguments.kwargs
    ) -> Value:
        """Wait for a child process, and call `job` in it. Raises Busy if too many are waiting.

        A voice that is another program may hang, so it speaks here while the child does other work.
        """
        speeches: Speeches = {}
        with self.busy():
            while True:
                try:
                    call = partial(with_speeches, speeches, partial(job, *given, **named))
                    return self._checks.run(call)
                except SpeechWanted as wanted:
                    speeches |= wanted.spoken()

    @contextmanager
    def busy(self) -> Iterator[None]:
        """Background work waits while any thread is inside this."""
        with self._counting:
            self._running += 1
        try:
            yield
        finally:
            with self._counting:
                self._running, self._last_check = self._running - 1, time.monotonic()

    def idle_seconds(self) -> float:
        """Seconds since the last check ended; 0 during one."""
        with self._counting:
            return 0.0 if self._running else time.monotonic() - self._last_check

    def draw(self, result: Result, palette: str) -> bytes:
        """The heatmap as a PNG."""
        return self._pictures.run(partial(jobs.draw, result, palette))

    def close(self) -> None:
        self._checks.close()
        self._pictures.close()
