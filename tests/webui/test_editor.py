"""The lesson editor: how words will be read, corrections, languages and lists."""

import io
import json
import re
import zipfile

import pytest
from browsing import press, serving
from playwright.sync_api import expect
from school import new_teacher
from speakers import saying


@pytest.fixture
def teacher(school):
    return school.teacher


def lesson_in(teacher, language):
    return f"/teach/lessons/{teacher.make('/teach/lessons', title='Words', language=language)}"


def entry_in(teacher, lesson, text, **fields):
    teacher.do(f"{lesson}/entries", text=text, **fields)
    return re.findall(r'href="(/teach/entries/\d+)"', teacher.text(lesson))[-1]


def sent(teacher, lesson, **fields):
    return json.loads(teacher.post(f"{lesson}/list", **fields).text.splitlines()[-1])


def test_a_reading_is_shown_heard_and_corrected(teacher):
    lesson = lesson_in(teacher, "English")
    entry = entry_in(teacher, lesson, "I read $2")
    assert "/aɪ riːd/ two dollars" in teacher.text(lesson)

    def heard(sounds):
        return teacher.post(f"{entry}/listen", word=1, sounds=sounds).data

    assert heard("") == heard("/riːd/") != heard("/red/") == heard("red")
    teacher.do(entry, text="I read $2", sounds=["", "/red/", ""])
    assert "/aɪ rɛd/ two dollars" in teacher.text(lesson)
    assert 'value="/red/"' in teacher.text(entry)
    assert "not a symbol" in teacher.refusal(entry, text="I read $2", sounds=["", "/水/", ""])


def test_pinyin_is_shown_and_corrected(teacher):
    lesson = lesson_in(teacher, "cn")
    entry = entry_in(teacher, lesson, "长")
    assert 'placeholder="cháng"' in teacher.text(entry)
    teacher.do(entry, text="长", sounds=["zhǎng"])
    assert "zhǎng" in teacher.text(lesson)


def test_a_word_that_cannot_be_checked_needs_a_recording(teacher):
    lesson = lesson_in(teacher, "en")
    for text in ("学校", "water 水"):
        assert "cannot be read as English" in teacher.refusal(f"{lesson}/entries", text=text)
    assert "cannot be read" in teacher.refusal(f"{lesson}/pairs", first="cat", second="猫")
    entry_in(teacher, lesson, "水", audio=saying("sway"))


def test_a_lessons_language_can_be_changed_if_its_words_allow(teacher):
    lesson = lesson_in(teacher, "en")
    entry_in(teacher, lesson, "chat", voice="espeak")
    teacher.do(lesson, title="Mots", language="French")
    page = teacher.text(lesson)
    assert "/ʃa/" in page and '<option value="fr" selected>French<' in page
    assert "cannot be read as Greek" in teacher.refusal(lesson, title="Other", language="el")
    assert "Mots" in teacher.text(lesson)


def test_a_code_page_is_guessed_for_the_preview_but_never_for_saving(teacher):
    lesson, data = lesson_in(teacher, "en"), "apple;яблоко\ncheese;сыр\n".encode("cp1251")
    preview = sent(teacher, lesson, file=data)
    assert (preview["encoding"], preview["rows"][1]) == ("cp1251", ["cheese", "сыр"])
    assert sent(teacher, lesson, file=data, encoding="cp1252")["rows"][1] == ["cheese", "ñûð"]
    assert "code page" in teacher.refusal(f"{lesson}/list", file=data, save="yes")
    assert sent(teacher, lesson, file=data, encoding="cp1251", save="yes")["new"] == 2
    assert "яблоко" in teacher.text(lesson)


def test_a_deck_is_exported_to_its_teacher_alone(school):
    deck = school.teacher.get(f"{school.lesson_path}/export/anki")
    assert len(json.loads(zipfile.ZipFile(io.BytesIO(deck.data)).read("media"))) == 4
    other = new_teacher(school.app, "Teacher B")
    assert other.get(f"{school.lesson_path}/export/anki").status_code == 404


def test_in_the_preview_she_swaps_columns_and_corrects_a_reading(chromium, alone):
    with serving(alone) as address:
        page = chromium.open(address + "/teach")
        page.get_by_label("Title of a new lesson").fill("Mine")
        press(page, "Make the lesson")
        page.locator("main[data-ready] [data-entries]").wait_for()
        page.get_by_text("Add many from a list").click()
        page.get_by_label("Paste").fill("study - read\nbreeze - wind\nwater - 水")
        press(page, "Preview")
        expect(page.get_by_label("Sounds of study")).to_have_attribute("placeholder", "/ˈstʌdi/")
        page.locator("[data-columns] select").last.select_option("text")
        expect(page.locator("[data-preview] .notes")).to_contain_text("Row 3")
        page.get_by_label("Sounds of read").fill("red")
        with page.expect_response("**/listen") as heard:
            press(page, "Play read")
        assert heard.value.ok
        press(page, "Add 2 to the lesson")
        expect(page.locator("[data-entries] > li").first).to_contain_text("study · /rɛd/")


def test_a_word_that_no_voice_can_say_waits_for_its_recording(school):
    teacher, learner = school.teacher, school.learner()
    lesson = teacher.make("/teach/lessons", title="Family", language="yo")
    teacher.do(f"{school.class_path}/lessons", lesson=lesson)
    for word in ("baba", "mama"):
        teacher.do(f"/teach/lessons/{lesson}/entries", text=word)
    assert learner.get(f"/lessons/{lesson}/words").status_code == 404
    teacher.do(f"/teach/lessons/{lesson}/entries", text="mama", audio=saying("mama"))
    page = learner.text(f"/lessons/{lesson}/words")
    assert "mama" in page and "baba" not in page
