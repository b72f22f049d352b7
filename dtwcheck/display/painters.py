"""Draw heatmaps in child processes: matplotlib holds the interpreter's lock while it draws."""

import pickle
from base64 import b64decode, b64encode
from pathlib import Path
from queue import Queue

from dtwcheck.errors import DtwcheckError
from dtwcheck.result import Result
from dtwcheck.worker import Worker, WorkerFailure

_SECONDS = 120  # matplotlib's first start lists every font


class Painters:
    """Safe to use from several threads, which wait their turn for one of `count` processes."""

    def __init__(self, count: int) -> None:
        script = Path(__file__).with_name("painter_child.py")
        self._workers = [Worker(script) for _ in range(count)]
        self._free: Queue[Worker] = Queue()
        for worker in self._workers:
            self._free.put(worker)

    def heatmap_png(self, result: Result, palette: str) -> bytes:
        request = {"result": b64encode(pickle.dumps(result)).decode(), "palette": palette}
        worker = self._free.get()
        try:
            answer = worker.ask(request, seconds=_SECONDS)
        except WorkerFailure as cause:
            raise DtwcheckError(f"The program that draws heatmaps {cause}. Try again.") from None
        finally:
            self._free.put(worker)
        if "refusal" in answer:
            raise DtwcheckError(answer["refusal"])
        return b64decode(answer["png"])

    def warm(self, result: Result, palette: str) -> None:
        """The processes take turns, so this starts each of them."""
        for _ in self._workers:
            self.heatmap_png(result, palette)

    def close(self) -> None:
        for worker in self._workers:
            worker.stop()
