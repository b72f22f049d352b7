"""The page that checks any text, in Chromium."""

import pytest
from browsing import PHONE, press, serving, upload
from playwright.sync_api import expect
from speakers import SILENCE, saying


@pytest.fixture
def address(alone):
    with serving(alone) as address:
        yield address


def test_without_a_microphone_the_page_says_what_to_do_and_has_examples(chromium, address):
    page = chromium.open(address + "/try", PHONE, permissions=())
    press(page, "Record")
    expect(page.locator(".problem")).to_contain_text("allow the microphone")
    press(page, "said wrongly")
    expect(page.locator(".verdict")).to_contain_text("to work on")
    press(page, "said well")
    expect(page.locator(".painted .bad")).to_have_count(0)
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]
    upload(page, SILENCE)
    expect(page.locator(".verdict")).to_contain_text("No speech")
    upload(page, b"not a recording")
    expect(page.locator(".problem")).to_contain_text("recording")


def test_ones_own_reference_serves_a_language_with_no_voice(chromium, address):
    page = chromium.open(address + "/try")
    page.get_by_label("Word or sentence").fill("<i>mama</i>")
    page.get_by_text("Language, voice and your own example").click()
    page.locator("select[name=language]").select_option(label="Yoruba")
    press(page, "Listen")
    expect(page.get_by_role("alert")).to_contain_text("Record a reference")
    upload(page, saying("mama mia"), "or upload an example")
    expect(page.get_by_text("Your example is now")).to_be_visible()
    upload(page, saying("mama mia"))
    expect(page.locator(".painted")).to_have_text("<i>mama</i>")
    expect(page.locator("[data-notes]")).to_contain_text("no voice for this language")
