"""How a result is shown, in Chromium at phone size. The results are made up."""

from dataclasses import replace

import made_up
import numpy as np
import pytest
from browsing import DESKTOP, PHONE, first_played, note_what_plays, press, serving, upload
from playwright.sync_api import expect

from dtwcheck.audio.encode import wav_bytes
from dtwcheck.result import AddedSound, ExtraSpeech, Fluency, Pitch, ProsodyResult, SyllableResult
from dtwcheck.webui.check_requests import Question

THREE_SECONDS = wav_bytes(np.zeros(48000, np.float32))
# The lightness of the canvas where the path crosses the middle of each row.
LIGHT_ON_THE_PATH = """() => {
  const canvas = document.querySelector("canvas");
  const points = [...document.querySelector(".path").points];
  return [...document.querySelectorAll("[data-rows] button")].map((_, row) => {
    const [from, to] = points.slice(2 * row);
    const middle = [(from.x + to.x) / 2, (from.y + to.y) / 2];
    const [red, green, blue] = canvas.getContext("2d").getImageData(...middle, 1, 1).data;
    return (red + green + blue) / 765;
  });
}"""


@pytest.fixture
def showing(chromium, alone, monkeypatch):
    """Gives the page that shows a result."""
    with serving(alone) as address:
        page = chromium.open(address + "/try", PHONE)
        page.route("**/try/reference", lambda route: route.fulfill(body=THREE_SECONDS))

        def show(result, language="en"):
            monkeypatch.setattr(Question, "check", lambda question, take: result)
            page.evaluate(
                "(tag) => (document.querySelector('[name=language]').value = tag)", language
            )
            page.get_by_label("Word or sentence").fill(result.text)
            with page.expect_response("**/try/check"):
                upload(page, THREE_SECONDS)
            page.wait_for_selector(".dock[data-state=idle]")
            return page

        yield show


def changed(result, word, **fields):
    words = list(result.words)
    words[word] = replace(words[word], **fields)
    return replace(result, words=tuple(words))


def in_the_example(result):
    """Each sound lies a second later there."""
    for at, word in enumerate(result.words):
        phones = (
            replace(one, reference_start=one.start + 1, reference_end=one.end + 1)
            for one in word.phones
        )
        result = changed(result, at, phones=tuple(phones))
    return result


def test_the_heatmap_agrees_with_the_colours_and_plays_what_is_touched(showing):
    result = in_the_example(made_up.result("s:SH! u:UH g:G? ar:ER~"))
    for raw in (0.0, 1.0):  # whatever the trellis itself holds
        flat = replace(result.heatmap, values=np.full_like(result.heatmap.values, raw))
        page = showing(replace(result, heatmap=flat))
        bad, good, unjudged, fair = page.evaluate(LIGHT_ON_THE_PATH)
        assert bad < 0.3 < fair < 0.6 < good
        assert unjudged == pytest.approx(150 / 255)
    boxes = page.locator(".box").evaluate_all(
        "(all) => all.map((one) => getComputedStyle(one).stroke)"
    )
    colours = page.locator(".painted :is(.bad, .fair)").evaluate_all(
        "(all) => all.map((one) => getComputedStyle(one).color)"
    )
    assert boxes == colours and len(set(boxes)) == 2
    key = page.get_by_role("list", name="brightness").locator("li")
    expect(key).to_have_text(["good", "nearly", "try again", "not judged"])
    rows, canvas = page.locator("[data-rows] button"), page.locator("canvas").bounding_box()
    assert canvas["width"] > 270 and canvas["y"] < PHONE["height"] - 200

    note_what_plays(page)
    page.evaluate("""() => {
      window.seen = new Set();
      const cursor = document.querySelector("[data-cursor]");
      new MutationObserver(() => seen.add(`${cursor.dataset.voice} ${cursor.style.left}`))
        .observe(cursor, { attributeFilter: ["style"] });
    }""")
    rows.nth(0).focus()
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    expect(page.locator(".painted .lit")).to_have_text("u")
    assert first_played(page)["seconds"] == pytest.approx(2 * 0.16 + 0.35, abs=0.01)  # both voices
    press(page, "Compare")
    assert first_played(page)["seconds"] == pytest.approx(6.35, abs=0.01)
    page.wait_for_selector("[data-cursor][data-voice=take]")
    page.wait_for_selector("[data-cursor]", state="hidden")
    assert len(page.evaluate("[...seen].filter((one) => one.startsWith('take'))")) > 1

    canvas = page.locator("canvas")
    canvas.scroll_into_view_if_needed()
    box = canvas.bounding_box()
    page.mouse.move(box["x"] + 0.35 * box["width"], box["y"] + 10)
    page.mouse.down()
    page.mouse.move(box["x"] + 0.6 * box["width"], box["y"] + 10)
    page.mouse.up()
    expect(page.locator(".painted .lit")).to_have_text(["u", "g"])

    expect(page.locator("[data-heatmap]")).not_to_contain_text("ʃ", use_inner_text=True)
    page.get_by_role("switch", name="Details").check()
    expect(page.locator("[data-heatmap]")).to_contain_text("0.24 s", use_inner_text=True)
    expect(page.get_by_text("ʃ", exact=True)).to_be_visible()
    with page.expect_download() as download:
        press(page, "Download the picture")
    assert download.value.path().read_bytes().startswith(b"\x89PNG")
    page.set_viewport_size(DESKTOP)
    word = page.locator(".painted").bounding_box()
    assert canvas.bounding_box()["x"] > word["x"] + word["width"]


def test_a_weak_sentence_gives_one_tip_at_a_time_and_keeps_try_again_in_view(showing):
    result = made_up.result(
        "a:AH~",
        "th:TH! i:IH n:N",
        "b:B u:AH g:G",
        "i:IH- s:Z-",
        "th:TH! e:EH r:R~",
        "s:S? o:OW",
        *["g:G o:OW"] * 12,
        completeness=94,
        extra=(ExtraSpeech(1, 0.75, 0.8, "word"), ExtraSpeech(5, 1.6, 1.7, "filler")),
        fluency=Fluency(80, 3.0, 0, 0.0, 84),
        warnings=("It is noisy.", "The example is noisy."),
        teacher_warnings=("The example is noisy.",),
    )
    result = changed(
        result, 2, added=(AddedSound("AH", 2, 1.1, 1.15, "There was an extra vowel."),)
    )
    page = showing(result)
    expect(page.locator(".painted")).to_contain_text("a thin bug+ is ther so go")
    expect(page.locator(".skipped")).to_have_text("is")
    expect(page.locator(".word:nth-of-type(2) + .extra")).to_have_accessible_name("extra words")
    expect(page.get_by_role("button", name="a hesitation")).to_be_visible()
    expect(page.locator(".figures")).to_contain_text("84 words correct per minute")
    expect(page.locator("[data-notes] li")).to_contain_text(["not judged", "It is noisy."])
    expect(page.get_by_text("The example is noisy.")).to_be_hidden()
    expect(page.get_by_role("button", name="Try again", exact=True)).to_be_in_viewport(ratio=1)
    places = []
    for number in range(1, 7):
        places.append(page.locator("[data-place]").inner_text().split())
        press(page, f"Another tip ({number} of 6)")
    assert places == [["is"], ["+"], ["th", "thin"], ["+", "bug"], ["a"], ["r", "ther"]]
    press(page, "Later")
    expect(page.locator("[data-page]")).to_contain_text("Part 2")
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]

    page = showing(made_up.result("s:S? o:OW"))
    expect(page.locator(".verdict")).to_have_text("Good, as far as it could be judged.")
    page = showing(made_up.result("s:S? o:OW?"))
    expect(page.locator(".headline")).to_have_text("This could not be judged.")


def test_prosody_stands_on_its_syllable_with_both_tunes_on_one_scale(showing):
    tune = (0.0, 2.0, 4.0, 6.0)
    hertz = [tuple(usual * 2 ** (step / 12) for step in tune) for usual in (300, 100)]
    result = made_up.result(
        "p:P a:AA p:P a:AA",
        pitch=Pitch((0.3, 0.4, 0.5, 0.6), *hertz),
        prosody=(
            ProsodyResult("stress", 0, 1, "bad", "2", "1", 0.5, 0.7, "Stress the second."),
            ProsodyResult(
                "intonation", 0, None, "fair", "rise", "fall", 0.5, 0.7, "It should rise."
            ),
        ),
    )
    syllables = SyllableResult((0, 1), 90, 0.3, 0.5), SyllableResult((2, 3), 40, 0.5, 0.7)
    page = showing(changed(result, 0, syllables=syllables))
    expect(page.locator(".verdict")).to_have_text("Listen to the rhythm and the tune.")
    expect(page.locator(".painted .word > .letter")).to_have_text(["p", "a"])
    expect(page.locator(".syllable.is-bad")).to_have_text("pa")
    expect(page.locator("[data-advice]")).to_have_text("Stress the second.")
    press(page, "tune: nearly")
    expect(page.locator("[data-advice]")).to_have_text("It should rise.")
    heights = "(path) => [path.getBBox().y, path.getBBox().height]"
    child, man = (
        page.locator(f".pitch path.{one}").evaluate(heights) for one in ("take", "reference")
    )
    assert child == pytest.approx(man) and child[1] == pytest.approx(6)

    chinese = made_up.result("银:Y 行:HH")
    page = showing(chinese, "zh")
    expect(page.locator(".painted rt")).to_have_text(["yín", "háng"])
