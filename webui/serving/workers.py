"""The slow work behind the pages, rationed so that a whole class can press Record at once."""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from threadpoolctl import threadpool_limits

from dtwcheck.audio.decode import decode
from dtwcheck.audio.encode import wav_bytes
from dtwcheck.checker import Checker
from dtwcheck.classroom.lessons.packs import starter_lessons
from dtwcheck.cores import usable_cores
from dtwcheck.display.painters import Painters
from dtwcheck.display.palettes import DEFAULT_PALETTE
from dtwcheck.errors import DtwcheckError, VoiceError
from dtwcheck.options import STRICTNESS, Options
from dtwcheck.result import Result
from dtwcheck.synthesis.speak import speak
from dtwcheck.synthesis.voices import find_voice
from dtwcheck.text.transcribe import transcribe

_LONGEST_WAIT_TO_DRAW = 5.0  # seconds
_MOST_PAINTERS = 4  # each is a process of about 90 MB

_log = logging.getLogger(__name__)


def _compressed_recording() -> bytes:
    return starter_lessons()[0].items[0].recordings[0].read()


class Workers:
    def __init__(self, *, shared: bool) -> None:
        # Requests are the parallel work. This must not wait for the warming thread: it holds the
        # loader's lock, and deadlocks with any thread that imports a compiled module meanwhile.
        threadpool_limits(1)
        self.ready = threading.Event()
        self._checkers = {level: Checker(strictness=level) for level in STRICTNESS}
        self._cores = threading.Semaphore(usable_cores())
        self._painters = Painters(min(usable_cores(), _MOST_PAINTERS) if shared else 1)
        self._changed = threading.Condition()
        self._checking = self._drawing = 0
        self._spare_cores = usable_cores() // 2
        self._last_check = time.monotonic()

    def warm(self) -> None:
        """Compile and load all that a first check would, then set `ready`."""
        try:
            decode(_compressed_recording())  # a browser's take needs FFmpeg, which WAV never tries
            with suppress(VoiceError), self.checker() as checker:  # recordings still work
                take = wav_bytes(speak(transcribe("ship sheep"), find_voice(None, "en")))
                checker.choose(["ship", "sheep"], take)
                result = checker.check("ship sheep", take, reference=take)
                with suppress(DtwcheckError):  # as after Ctrl-C; the colours need no heatmap
                    self._painters.warm(result, DEFAULT_PALETTE)
        except Exception:
            _log.exception("The first check failed, so /healthz will not report ready.")
        else:
            self.ready.set()

    @contextmanager
    def checker(self, strictness: str = Options.strictness) -> Iterator[Checker]:
        """Wait for a turn on a core, and give the checker to use during it."""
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
        """Seconds since the last check ended; 0 during one."""
        with self._changed:
            return 0.0 if self._checking else time.monotonic() - self._last_check

    def draw(self, result: Result, palette: str) -> bytes:
        """Draw a heatmap as a PNG. Checks go first, but leave half the cores spare."""

        def has_room() -> bool:
            return not self._checking or self._drawing < self._spare_cores

        with self._changed:
            self._changed.wait_for(has_room, _LONGEST_WAIT_TO_DRAW)
            self._drawing += 1
        try:
            return self._painters.heatmap_png(result, palette)
        finally:
            with self._changed:
                self._drawing -= 1
                self._changed.notify_all()

    def close(self) -> None:
        self._painters.close()
