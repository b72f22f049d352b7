"""The slow work behind the pages, rationed so that a whole class can press Record at once."""

import logging
import os
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from threadpoolctl import threadpool_limits

from dtwcheck.audio.encode import wav_bytes
from dtwcheck.checker import Checker
from dtwcheck.display.plot import heatmap_png
from dtwcheck.errors import VoiceError
from dtwcheck.options import STRICTNESS, Options
from dtwcheck.result import Result
from dtwcheck.synthesis.speak import speak
from dtwcheck.synthesis.voices import find_voice
from dtwcheck.text.transcribe import transcribe

_LONGEST_WAIT_TO_DRAW = 5.0  # seconds

_log = logging.getLogger(__name__)


class Workshop:
    def __init__(self) -> None:
        self.ready = threading.Event()
        self._checkers = {level: Checker(strictness=level) for level in STRICTNESS}
        self._cores = threading.Semaphore(os.cpu_count() or 1)
        self._changed = threading.Condition()
        self._checking = 0
        self._last_check = time.monotonic()

    def warm(self) -> None:
        """Compile and load all that a first check would, then set `ready`."""
        threadpool_limits(1)  # requests are the parallel work
        try:
            with suppress(VoiceError), self.checker() as checker:  # recordings still work
                take = wav_bytes(speak(transcribe("ship sheep"), find_voice(None, "en")))
                checker.choose(["ship", "sheep"], take)
                result = checker.check("ship sheep", take, reference=take)
                if result.heatmap:
                    heatmap_png(result)
        except Exception:
            _log.exception("The first check failed, so /healthz will not report ready.")
        else:
            self.ready.set()

    @contextmanager
    def checker(self, strictness: str = Options.strictness) -> Iterator[Checker]:
        """A turn on a core."""
        with self._changed:
            self._checking += 1
        try:
            with self._cores:
                yield self._checkers[strictness]
        finally:
            with self._changed:
                self._checking -= 1
                self._last_check = time.monotonic()
                self._changed.notify_all()

    def idle_seconds(self) -> float:
        """Since the last check ended; 0 during one."""
        with self._changed:
            return 0.0 if self._checking else time.monotonic() - self._last_check

    def draw(self, result: Result, palette: str) -> bytes:
        """Drawing holds the interpreter's lock, so it lets everybody's checks go first."""
        with self._changed:
            self._changed.wait_for(lambda: not self._checking, _LONGEST_WAIT_TO_DRAW)
        return heatmap_png(result, palette)
