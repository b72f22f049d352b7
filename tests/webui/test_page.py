"""The page that checks any text, in Chromium."""

import made_up
import pytest
from browsing import PHONE, letters, press, serving, upload
from playwright.sync_api import expect
from speakers import SILENCE, clearly, saying

NOTE_WHAT_PLAYS = """() => {
  window.played = [];
  const start = AudioBufferSourceNode.prototype.start;
  AudioBufferSourceNode.prototype.start = function (when, from, length) {
    played.push([from, from + length]);
    start.call(this, when, from, length);
  };
}"""


@pytest.fixture
def address(alone):
    with serving(alone) as address:
        yield address


def test_a_recorded_take_is_painted_before_its_heatmap_and_a_letter_plays(chromium, address):
    page = chromium.open(address + "/try")
    held = []
    page.route("**/try/heatmap", lambda route: held.append(route))
    page.get_by_label("Word or sentence").fill("ship")
    with page.expect_response("**/api/check") as answer:
        chromium.say(page, clearly("sip"))
    assert letters(page, "bad") == "sh"
    expect(page.locator(".tips")).to_contain_text("sh as in she")
    expect(page.locator("[data-heatmap]")).to_be_hidden()

    page.evaluate(NOTE_WHAT_PLAYS)
    page.keyboard.press("Tab")
    page.keyboard.press("ArrowRight")
    page.keyboard.press("Enter")
    expect(page.get_by_role("button", name="i: ", exact=False).first).to_be_focused()
    while len(played := page.evaluate("played")) < 2:
        assert not page.locator(".problem").count()
    vowel = answer.value.json()["words"][0]["phones"][1]
    times = [vowel[name] for name in ("reference_start", "reference_end", "start", "end")]
    assert played[0] + played[1] == pytest.approx(times, abs=0.04)

    held[0].continue_()
    expect(page.locator("[data-heatmap] img")).to_have_js_property("naturalWidth", 900)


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
    page.get_by_label("Language code").fill("xx")
    press(page, "Listen")
    expect(page.get_by_role("alert")).to_contain_text("Record a reference")
    upload(page, saying("mama mia"), "or upload an example")
    expect(page.get_by_text("Your example is now")).to_be_visible()
    upload(page, saying("mama mia"))
    expect(page.locator(".painted")).to_have_text("<i>mama</i>")
    expect(page.locator("[data-notes]")).to_contain_text("no voice for this language")


def test_added_skipped_and_unjudged_sounds_are_shown(chromium, address):
    made = made_up.result("b:B u:AH g:G", "i:IH- s:Z-", "s:S? o:OW", completeness=67)
    result = made.to_dict() | {"warnings": ["It is noisy.", "In the reference: it is noisy."]}
    result["words"][0]["added"] = [{"after": 2, "tip": "There was an extra vowel."}]
    result["words"][2]["phones"][0]["tip"] = "Tip for S."
    page = chromium.open(address + "/try")
    page.route("**/api/check", lambda route: route.fulfill(json=result))
    upload(page, SILENCE)
    expect(page.locator(".painted")).to_have_text("bug+ is so")
    expect(page.locator(".skipped")).to_have_text("is")
    expect(page.get_by_role("button", name="s: not judged")).to_be_visible()
    expect(page.locator(".tips li")).to_contain_text(["extra vowel", "left out", "Tip for S"])
    expect(page.locator(".figures")).to_contain_text("67%")
    expect(page.locator("[data-notes]")).to_have_text("It is noisy.")
    expect(page.get_by_text("In the reference")).to_be_hidden()
