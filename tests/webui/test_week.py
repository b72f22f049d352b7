"""Homework from setting it to handing in its grades, and the forms on the way, in Chromium."""

import io
import re
from contextlib import contextmanager
from datetime import date, timedelta

import openpyxl
from browsing import DESKTOP, PHONE, letters, press, serving, upload
from playwright.sync_api import expect
from speakers import clearly, saying
from sqlalchemy import select

from dtwcheck.classroom.store.models import Entry


@contextmanager
def teaching(chromium, school, path):
    """The server's address, and the teacher's browser at one of its pages."""
    with serving(school.app) as address:
        school.teacher.get("/nowhere")  # takes any notice that is waiting
        page = chromium.open("about:blank", DESKTOP)
        cookie = school.teacher.client.get_cookie("dtwcheck").value
        page.context.add_cookies([{"name": "dtwcheck", "value": cookie, "url": address}])
        page.goto(address + path)
        page.wait_for_selector("main[data-ready]")
        yield address, page


def follow(page, name, role="link"):
    page.wait_for_selector("main[data-ready]")
    with page.expect_navigation():
        page.get_by_role(role, name=name).first.click()
    page.wait_for_selector("main[data-ready]")


def sign_in(page, name, pin="2468"):
    page.wait_for_selector("main[data-ready]")
    page.get_by_label("Your name").fill(name)
    page.get_by_label("PIN").fill(pin)
    press(page, "Start")


def say(page, word, recording):
    """From a homework's page. Gives the score."""
    follow(page, word)
    with page.expect_response("**/answers/words") as reply:
        upload(page, recording)
    page.wait_for_selector(".painted .letter")
    return reply.value.json()["result"]["score"]


def test_a_week_of_homework(chromium, any_school):
    school = any_school
    school.teacher.do(f"{school.lesson_path}/entries", text="fish", audio=saying("fish"))
    with teaching(chromium, school, school.class_path) as (address, teacher):
        follow(teacher, "Set homework")
        follow(teacher, "Boats")
        teacher.get_by_label("Title").fill("Week 1")
        teacher.get_by_label("Due by the end of").fill(str(date.today() - timedelta(1)))
        press(teacher, "Set the homework")
        expect(teacher.get_by_label("Due by the end of")).to_have_attribute("aria-invalid", "true")
        teacher.get_by_label("Due by the end of").fill(str(date.today() + timedelta(6)))
        follow(teacher, "Set the homework", "button")

        pages, scores = {}, {}
        for name, takes in {
            "All": {"ship": "sip", "fish": "fish"},
            "Some": {"ship": "ship"},
            "None": {},
        }.items():
            page = pages[name] = chromium.open(f"{address}/join?code={school.code}", PHONE)
            sign_in(page, name)
            expect(page.locator("[data-due]")).to_contain_text("0 of 2 done")
            for word, said in takes.items():
                follow(page, "Week 1")
                scores[name, word] = say(page, word, saying(said))
                follow(page, "Homework")
        expect(pages["All"].locator("main")).to_contain_text("Nothing is due")
        expect(pages["Some"].locator("[data-due]")).to_contain_text("1 of 2 done")

        teacher.reload()
        by_machine = round((scores["All", "ship"] + scores["All", "fish"]) / 2)
        expect(teacher.get_by_role("row", name="All")).to_contain_text(f"{by_machine} Done")
        follow(teacher, "Week 1")
        follow(teacher, "ship")
        takes = teacher.locator("[data-take]")
        if "All" not in takes.first.inner_text():
            teacher.keyboard.press("ArrowDown")
        take = takes.filter(has_text="All")
        with teacher.expect_response("**/take"):
            teacher.keyboard.press("Space")
        expect(take.locator(".letter.bad")).to_have_text("sh")
        for key in ("ArrowRight", "2", "s", "7", "0", "Escape", "c"):
            teacher.keyboard.press(key)
        teacher.keyboard.type("Round your lips.")
        teacher.keyboard.press("Escape")
        expect(take.locator("[data-score]")).to_have_text("70")
        chromium.microphone.write_bytes(clearly("round your lips"))
        teacher.keyboard.press("v")
        expect(take.get_by_role("button", name="Your spoken comment")).to_be_visible()
        teacher.keyboard.press("Enter")
        expect(take).not_to_be_focused()

        learner = pages["All"]
        learner.goto(address)
        expect(learner.locator("[data-noted]")).to_contain_text("Round your lips.")
        with learner.expect_response("**/comment") as heard:
            press(learner, "Hear the teacher")
        assert heard.value.ok
        learner.locator("[data-noted]").get_by_role("link").click()
        learner.wait_for_selector(".painted .letter")
        assert letters(learner, "fair").startswith("sh") and not letters(learner, "bad")

        grades = round((70 + scores["All", "fish"]) / 2), round(scores["Some", "ship"] / 2)
        teacher.goto(address + school.class_path)
        cells = [f"{grades[0]} Done", "Not started", f"{grades[1]} Partly 1/2 1 attempt"]
        expect(teacher.locator(".gradebook td")).to_have_text(cells)
        with teacher.expect_download() as download:
            press(teacher, "Download for Excel", "link")
        sheet = openpyxl.load_workbook(io.BytesIO(download.value.path().read_bytes())).active
        assert list(sheet.values) == [
            ("Learner", "School ID", "Week 1", "Week 1: status"),
            ("All", None, grades[0], "Done"),
            ("None", None, None, "Not started"),
            ("Some", None, grades[1], "Partly"),
        ]


def test_no_form_loses_what_was_entered(chromium, school):
    with teaching(chromium, school, f"{school.class_path}/settings") as (address, page):
        page.get_by_label("Marking").select_option("strict")
        page.get_by_text("Start next year's class").click()
        page.get_by_label("Name of a new class").fill("Half typed")
        press(page, "Save lessons")
        expect(page.get_by_role("alert").last).to_contain_text("ticked lessons")
        assert re.search('"strict" selected', school.teacher.text(f"{school.class_path}/settings"))
        expect(page.get_by_label("Name of a new class")).to_have_value("Half typed")
        expect(page.locator("main details")).to_contain_text("not saved yet")

        with page.expect_event("dialog") as warning:
            follow(page, "Learners")
        assert warning.value.type == "beforeunload"
        names = page.get_by_label("Paste one name a line")
        names.fill("Ana\nBen\nana")
        press(page, "Add them and make PINs")
        expect(page.locator("label:has(textarea) + .problem")).to_contain_text("Row 3")
        expect(names).to_have_value("Ana\nBen\nana")
        names.fill("Ana\nBen")
        press(page, "Add them and make PINs")
        expect(page.locator("main code")).to_have_count(2)
        press(page, "Done", "link")
        expect(page.get_by_role("link", name="Ben")).to_be_visible()


def test_a_shared_computer_keeps_its_class_and_asks_about_a_like_name(chromium, school):
    with serving(school.app) as address:
        page = chromium.open(f"{address}/join?code={school.code}", PHONE)
        sign_in(page, "João")
        expect(page.locator("header")).to_contain_text("João")
        follow(page, "Sign out", "button")
        lasting = [one["name"] for one in page.context.cookies() if one["expires"] > 0]
        assert lasting == ["dtwcheck-class"]
        expect(page.get_by_label("Class code")).to_have_value(school.code)
        expect(page.get_by_label("Your name")).to_be_empty()
        sign_in(page, "Joao")
        expect(page.get_by_role("alert")).to_contain_text("Are you João?")
        follow(page, "Yes, that is me", "button")
        expect(page.locator("header")).to_contain_text("João")
    assert len(school.learner_ids()) == 1


def test_a_list_is_recorded_with_one_key_a_word_and_enter_records(chromium, school):
    lesson = school.teacher.make("/teach/lessons", title="Food", language="en")
    for word in ("fish", "sugar"):
        school.teacher.do(f"/teach/lessons/{lesson}/entries", text=word)
    with teaching(chromium, school, f"/teach/lessons/{lesson}") as (_, page):
        follow(page, "Record the list")
        page.evaluate("() => { window.n = 0; Audio.prototype.play = async () => { n++; }; }")
        for key, word, done in (("Space", "fish", 1), ("r", "fish", 1), ("Enter", "sugar", 2)):
            chromium.microphone.write_bytes(clearly(word))
            with page.expect_response("**/recording"):
                page.keyboard.press(key)
                expect(page.locator("[data-word]")).to_have_text(word)
            page.wait_for_selector("[data-state=idle]")
            expect(page.locator("main progress")).to_have_js_property("value", done)
        assert page.evaluate("n") == 3  # each was played back, and no other page was loaded
        with page.expect_navigation():
            page.keyboard.press("Space")
        page.wait_for_selector("main[data-ready]")
        chromium.microphone.write_bytes(clearly("ship"))
        page.get_by_label("Word or sentence", exact=True).fill("ship")
        page.keyboard.press("Enter")
        expect(page.locator("[data-entries] > li")).to_have_count(3)
    with school.app.extensions["store"].transaction() as db:
        entries = db.scalars(select(Entry).filter_by(lesson_id=lesson))
        assert [len(entry.of_kind("recording")) for entry in entries] == [1, 1, 1]
