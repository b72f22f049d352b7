import pytest

from dtwcheck.errors import DtwcheckError
from dtwcheck.webui.serving.process_pool import ProcessPool, packed, unpacked
from dtwcheck.webui.serving.workers import Workers


@pytest.fixture
def quick_start(monkeypatch):
    """No warming, and jobs run in the test's own process. test_workers.py has real children."""

    def run_here(pool, worker, job):
        try:
            return packed((unpacked(job)(), None))
        except DtwcheckError as error:
            return packed((None, error))

    monkeypatch.setattr(Workers, "warm", lambda workers: workers.ready.set())
    monkeypatch.setattr(ProcessPool, "_ask", run_here)
