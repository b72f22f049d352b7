"""The practice loop, in Chromium at phone size, from the first take to the next day's review."""

from datetime import date

import numpy as np
import pytest
from browsing import PHONE, letters, press, serving, upload
from playwright.sync_api import expect
from school import Visitor
from speakers import SILENCE, clearly, saying

from dtwcheck.audio.decode import decode
from dtwcheck.audio.encode import wav_bytes
from dtwcheck.classroom.store.models import Attempt, LearnerSound, LearnerText


@pytest.fixture
def address(alone):
    with serving(alone) as address:
        yield address


def counted(app):
    with app.extensions["store"].transaction() as db:
        return [attempt.text for attempt in db.query(Attempt).order_by(Attempt.id)]


def send(page, recording):
    with page.expect_response(lambda answer: answer.request.method == "POST"):
        upload(page, recording)
    page.wait_for_selector(".dock[data-state=idle]")


def test_an_exercise_resumes_ends_in_a_summary_and_comes_back_for_review(chromium, alone, address):
    for word in ("ship", "light"):
        lesson = Visitor(alone).do("/my-words", text=word)["lesson"]
    page = chromium.open(f"{address}{lesson}/words", PHONE)
    highlighted = page.locator(".dock .primary")
    for nothing in (SILENCE, clearly("banana milkshake")):
        send(page, nothing)
        expect(page.locator(".painted")).to_be_hidden()
        expect(highlighted).to_have_text("Try again")

    # By keyboard.
    chromium.microphone.write_bytes(clearly("sip"))
    page.evaluate("""() => {
      const meter = document.querySelector("meter");
      window.levels = [];
      const note = () => meter.offsetWidth && levels.push(meter.value);
      new MutationObserver(note).observe(meter, { attributes: true });
    }""")
    page.locator(".record").focus()
    page.keyboard.press("Space")
    expect(page.locator(".painted .bad")).to_have_text("sh")
    assert min(levels := page.evaluate("levels")) < 0.1 and max(levels) > 0.25
    expect(page.locator("[data-mouth=asked] img")).to_have_attribute("src", "/mouths/SH.svg")
    expect(page.locator("[data-mouth=heard] img")).to_have_attribute("src", "/mouths/S.svg")
    expect(highlighted).to_have_text("Try again")
    expect(highlighted).to_be_focused()
    send(page, clearly("ship"))
    expect(highlighted).to_have_text("Next")
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", name="light")).to_be_focused()

    page.go_back()
    expect(page.locator(".painted")).to_have_text("ship")
    page.go_forward()
    expect(page.get_by_role("heading", name="light")).to_be_visible()
    page.goto(address + "/lessons")
    press(page, "Go on with My words", "link")
    expect(page.get_by_role("heading", name="light")).to_be_visible()
    press(page, "Finish", "link")
    expect(page.get_by_role("heading", name="1 left to try")).to_be_visible()
    expect(page.get_by_role("img", name="Done")).to_have_count(0)
    press(page, "Try the rest", "link")
    expect(page.get_by_role("heading", name="light")).to_be_focused()
    send(page, clearly("night"))
    page.reload()
    expect(page.locator(".painted .bad")).to_have_text("l")
    expect(page.locator("canvas")).to_be_visible()

    press(page, "Finish", "link")
    expect(page.get_by_role("img", name="Done")).to_be_visible()
    expect(page.locator("[data-improved] .said")).to_have_text(["ship", "ship"])
    expect(page.locator("[data-goal]")).to_contain_text("2 of 5")
    page.locator("a.back", has_text="My words").click()
    expect(page.get_by_role("link", name="Done Say the words")).to_be_visible()

    with alone.extensions["store"].transaction() as db:  # a day passes
        for table in (LearnerText, LearnerSound):
            db.query(table).where(table.review_due.is_not(None)).update(
                {"review_due": date.today()}
            )
    page.goto(address + "/lessons")
    press(page, "Review 2 words", "link")
    expect(page.locator("[aria-current=step]")).to_contain_text("light")
    send(page, clearly("light"))
    page.reload()
    expect(page.locator(".way")).to_have_text("1 of 2")


def test_a_take_outlives_a_dropped_connection_and_a_reload_and_counts_once(
    chromium, alone, address
):
    lesson = Visitor(alone).do("/my-words", text="ship")["lesson"]
    page = chromium.open(f"{address}{lesson}/words", PHONE)
    # The first reply is lost on its way back, and then nothing gets through.
    page.evaluate("""() => {
      const reach = fetch;
      window.fetch = async (...request) => {
        window.fetch = () => Promise.reject(new TypeError());
        await reach(...request);
        throw new TypeError();
      };
    }""")
    upload(page, clearly("sip"))
    expect(page.locator(".status")).to_contain_text("is kept")
    assert counted(alone) == ["ship"]
    with page.expect_response("**/answers/words"):
        page.reload()
    expect(page.locator(".painted .bad")).to_have_text("sh")
    page.wait_for_selector("main[data-ready] .dock:not([data-state=busy])")
    assert counted(alone) == ["ship"]

    page.context.set_offline(True)
    upload(page, clearly("ship"))
    expect(page.locator(".status")).to_contain_text("is kept")
    page.context.set_offline(False)
    expect(page.locator(".dock .primary")).to_have_text("Finish")
    assert counted(alone) == ["ship", "ship"]


def test_a_sentence_may_pause_a_word_is_practised_alone_and_the_text_is_kept(
    chromium, alone, address
):
    page = chromium.open(address + "/try", PHONE)
    page.wait_for_selector("main[data-ready]")
    box = page.get_by_label("Word or sentence")
    one_line = box.bounding_box()["height"]
    box.fill("We went to see the big ship.\n" * 8)
    assert box.bounding_box()["height"] > 3 * one_line
    assert box.evaluate("(box) => box.scrollHeight <= box.clientHeight + 1")

    box.fill("We like the big ship")
    first, second = (decode(clearly(half)).samples for half in ("We like", "the big lip"))
    pause = np.tile(first[:4000], 5)  # with each half's own margin, over two seconds
    chromium.say(page, wav_bytes(np.concatenate([first, pause, second])))
    expect(page.locator(".skipped")).to_have_count(0)
    assert "sh" in letters(page, "bad"), page.locator("main").inner_text()

    page.locator(".painted .word").first.focus()
    for key in ["ArrowRight"] * 4 + ["Enter"]:
        page.keyboard.press(key)
    word = page.get_by_role("dialog")
    expect(word.locator(".painted")).to_have_text("ship")
    expect(word.locator(".painted .bad")).to_have_text("sh")
    chromium.say(page, clearly("ship"), "Say this word")
    expect(word.locator(".painted .bad")).to_have_count(0)
    page.keyboard.press("Escape")
    expect(page.locator(".painted .word").last).to_be_focused()

    assert counted(alone) == []
    with page.expect_response("**/answers/words"):
        press(page, "Keep in My words")
    assert counted(alone) == ["We like the big ship"]
    page.reload()
    expect(box).to_have_value("We like the big ship")
    expect(page.locator(".painted .word").last.locator(".bad")).to_have_text("sh")


def test_a_word_of_a_sentence_with_no_spaces_is_practised_alone(chromium, address):
    page = chromium.open(address + "/try", PHONE)
    page.get_by_label("Word or sentence").fill("我们去银行学习")
    page.evaluate("document.querySelector('[name=language]').value = 'zh'")
    upload(page, saying("我们去银行学习", "zh"))
    page.locator(".painted").get_by_role("button", name="银行:").click()
    word = page.get_by_role("dialog")
    expect(word.locator(".painted .letter")).to_have_text(["银", "行"])
    expect(word.locator(".painted rt")).to_have_text(["yín", "háng"])
    with page.expect_response("**/try/word") as asked:
        chromium.say(page, saying("银行", "zh"), "Say this word")
    assert asked.value.json()["text"] == "银行"
