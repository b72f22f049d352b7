import needs
import pytest
from browsing import Chromium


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
