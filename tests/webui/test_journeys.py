"""The classroom in Chromium."""

import pytest
from browsing import PHONE, first_played, letters, note_what_plays, press, serving
from playwright.sync_api import expect
from school import PASSWORD, invitation
from speakers import clearly

from dtwcheck.display.palettes import PALETTES
from dtwcheck.webui.serving.certificates import self_made


def fill(page, **by_label):
    page.wait_for_selector("main[data-ready]")
    for label, value in by_label.items():
        page.get_by_label(label.replace("_", " ")).fill(value)


def follow(page, *links):
    for link in links:
        with page.expect_navigation():
            page.get_by_role("link", name=link).first.click()


def send(page, button):
    with page.expect_navigation():
        press(page, button)


def join(chromium, address, code):
    page = chromium.open(address, PHONE)
    fill(page, Class_code=code.lower(), Your_name="Learner 1", PIN="2468")
    send(page, "Start")
    return page


def fits(page):
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")


@pytest.mark.every_lane
def test_a_teacher_sets_a_word_and_a_learner_gets_it_right_at_the_second_try(chromium, shared):
    with serving(shared, (self_made(["127.0.0.1"]),) * 2) as address:
        teacher = chromium.open(address)
        fill(teacher, code=invitation(shared), Your_name="Teacher A", Password=PASSWORD)
        send(teacher, "Make my account")
        fill(teacher, Name_of_a_new_class="Class 1")
        send(teacher, "Make the class")
        code = teacher.locator("[data-code]").inner_text()
        teacher.get_by_label("Colours").select_option("traffic")
        press(teacher, "Save settings")
        expect(teacher.get_by_role("alert")).to_have_text("Saved.")
        follow(teacher, "Teach")
        fill(teacher, Title_of_a_new_lesson="Boats")
        send(teacher, "Make the lesson")
        teacher.get_by_label("Word or sentence", exact=True).fill("ship")
        chromium.say(teacher, clearly("ship"), "Record and add")
        expect(teacher.locator("[data-entries]")).to_contain_text("1 recording")
        expect(teacher.get_by_label("Word or sentence", exact=True)).to_be_focused()
        teacher.get_by_label("Class 1").check()
        press(teacher, "Save classes")
        expect(teacher.locator("main")).to_contain_text("ticked classes")

        learner = join(chromium, address, code)
        follow(learner, "Boats", "Say the words")
        chromium.say(learner, clearly("sip"))
        assert letters(learner, "bad") == "sh"
        for grade in ("bad", "good"):
            colour = tuple(bytes.fromhex(PALETTES["traffic"][grade].hex[1:]))
            expect(learner.locator(f".painted .{grade}").first).to_have_css("color", f"rgb{colour}")
        expect(learner.locator("[data-heatmap] canvas")).to_be_visible()
        assert fits(learner)
        chromium.say(learner, clearly("ship"), "Try again")
        assert letters(learner, "bad") == ""
        follow(learner, "Progress")
        expect(learner.locator(".chart rect")).not_to_have_count(0)
        assert fits(learner)

        follow(teacher, "Teach", "Class 1", "Sounds")
        expect(teacher.locator(".heat tr").last.get_by_title("1 of 2").first).to_have_text("50")
        follow(teacher, "Learner 1")
        latest, first = teacher.locator("[data-attempts] > li").all()
        assert "".join(first.locator(".bad").all_inner_texts()) == "sh"
        assert latest.locator(".bad").count() == 0
        with teacher.expect_response("**/take") as heard:
            first.get_by_role("button", name="Play ship").click()
        assert heard.value.ok
        first.get_by_role("link").click()
        expect(teacher.locator(".painted .bad")).to_have_text("sh")


@pytest.fixture
def lesson(chromium, school):
    with serving(school.app) as address:
        page = join(chromium, address, school.code)
        follow(page, "Boats")
        yield page


def test_read_along_plays_slowly_and_keeps_nothing(chromium, lesson):
    follow(lesson, "Read along")
    note_what_plays(lesson)
    press(lesson, "Slowly")
    assert first_played(lesson)["rate"] < 0.8
    chromium.say(lesson, clearly("ship"))
    expect(lesson.get_by_role("button", name="Compare")).to_be_visible()
    press(lesson, "Finish", "link")
    expect(lesson.get_by_role("heading", name="You finished!")).to_be_focused()
    follow(lesson, "Progress")
    expect(lesson.locator("main")).to_contain_text("0 attempts")


def test_listening_marks_the_word_that_was_played(lesson, school):
    follow(lesson, "Which word?")
    for right in (True, False):
        with lesson.expect_response("**/audio") as played:
            press(lesson, "Listen")
        words = ["ship", "sip"][:: 1 if f"/{school.pair[2]}/" in played.value.url else -1]
        press(lesson, words[not right])
        expect(lesson.locator(".verdict")).to_contain_text(
            "Yes" if right else f"It was “{words[0]}”"
        )
        assert fits(lesson)
        press(lesson, "Try again", "link")
        expect(lesson.locator(".verdict")).to_be_empty()


def test_speaking_a_pair_says_which_word_was_heard(chromium, lesson):
    follow(lesson, "Say the pair")
    chromium.say(lesson, clearly("sip"))
    expect(lesson.locator(".verdict")).to_have_text("That sounded like “sip”, not “ship”.")
    lesson.get_by_role("radio", name="sip").check()
    chromium.say(lesson, clearly("sip"), "Try again")
    expect(lesson.locator(".verdict")).to_have_text("Yes, that was “sip”.")
    assert fits(lesson)


def test_alone_one_imports_a_list_and_steps_through_it_without_an_account(chromium, alone):
    with serving(alone) as address:
        page = chromium.open(address, PHONE)
        follow(page, "Teach")
        fill(page, Title_of_a_new_lesson="Mine")
        send(page, "Make the lesson")
        page.get_by_text("Add many from a list").click()
        fill(page, Paste="ship\n???\nsugar")
        press(page, "Preview")
        expect(page.locator("[data-preview] .notes")).to_contain_text("Row 2")
        press(page, "Add 2 to the lesson")
        expect(page.locator("[data-entries] > li")).to_have_count(2)
        assert fits(page)
        follow(page, "See it as a learner", "Say the words")
        chromium.say(page, clearly("ship"))
        press(page, "Next", "link")
        expect(page.get_by_role("heading", name="sugar")).to_be_focused()
