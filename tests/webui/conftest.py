from contextlib import closing

import needs
import pytest
from browsing import Chromium
from school import School

from dtwcheck.webui.app import create_app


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
