from contextlib import closing

import needs
import pytest
from browsing import Chromium
from school import School

from dtwcheck.errors import DtwcheckError
from dtwcheck.webui.app import create_app
from dtwcheck.webui.serving.process_pool import ProcessPool, packed, unpacked
from dtwcheck.webui.serving.workers import Workers


@pytest.fixture(scope="session")
def launched(tmp_path_factory):
    try:
        from playwright.sync_api import expect, sync_playwright
    except ImportError:
        needs.require(False, "playwright is not installed")
    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        yield Chromium(playwright, tmp_path_factory.mktemp("microphone"))


@pytest.fixture
def chromium(launched):
    launched.faults.clear()
    yield launched
    for context in launched.browser.contexts:
        context.close()
    assert launched.faults == []


@pytest.fixture
def quick_start(monkeypatch):
    """No warming, and jobs run in the test's own process. test_workers.py has real children."""

    def run_here(pool, worker, job):
        try:
            return unpacked(packed(unpacked(packed(job))()))
        except DtwcheckError as error:
            raise unpacked(packed(error)) from None

    monkeypatch.setattr(Workers, "warm", lambda workers: workers.ready.set())
    monkeypatch.setattr(ProcessPool, "_run_on", run_here)


@pytest.fixture
def alone(home, quick_start):
    with closing(create_app(shared=False)) as app:
        yield app


@pytest.fixture
def shared(home, quick_start):
    with closing(create_app()) as app:
        yield app


@pytest.fixture
def school(shared):
    return School(shared)


@pytest.fixture
def any_school(database, quick_start):
    """On each kind of database in turn."""
    with closing(create_app()) as app:
        yield School(app)
