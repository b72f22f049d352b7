"""Look for learners' error patterns on a thread of its own, only while nobody is being checked."""

import logging
import threading
from collections import deque

from dtwcheck.classroom.practice import habits
from dtwcheck.classroom.store.database import Store
from dtwcheck.classroom.store.location import StoreError
from dtwcheck.webui.serving.workers import Workers

_SECONDS_BETWEEN_ROUNDS = 60
_QUIET_SECONDS = 120  # since a learner's last attempt
_LULL_SECONDS = 0.5  # since anybody's last check

_log = logging.getLogger(__name__)


class _Closing(Exception):
    pass


class HabitFinder:
    def __init__(self, store: Store, workers: Workers) -> None:
        self._store, self._workers = store, workers
        self._asked: deque[int] = deque()
        self._wake, self._closing = threading.Event(), threading.Event()
        self._thread = threading.Thread(target=self._work, daemon=True)

    def start(self) -> None:
        self._thread.start()

    def close(self) -> None:
        self._closing.set()
        self._wake.set()
        self._thread.join(2)

    def ask_for(self, learner_id: int) -> None:
        """Put a learner before the rest, because somebody is waiting for their habits."""
        if learner_id not in self._asked.copy():
            self._asked.append(learner_id)
        self._wake.set()

    def _work(self) -> None:
        due: deque[int] = deque()
        while not self._closing.is_set():
            try:
                if waiting := self._asked or due:
                    habits.review(self._store, waiting.popleft(), self._give_way)
                elif self._wake.wait(_SECONDS_BETWEEN_ROUNDS):
                    self._wake.clear()
                else:
                    with self._store.transaction() as db:
                        due.extend(habits.learners_due(db, _QUIET_SECONDS))
            except _Closing:
                return
            except StoreError as cause:  # as when the learner was deleted meanwhile
                _log.warning("Error patterns were not updated this time. %s", cause)
            except Exception:
                _log.exception("One learner's error patterns could not be found.")

    def _give_way(self) -> None:
        while not self._closing.is_set():
            if (idle := self._workers.idle_seconds()) >= _LULL_SECONDS:
                return
            self._closing.wait(_LULL_SECONDS - idle)
        raise _Closing
