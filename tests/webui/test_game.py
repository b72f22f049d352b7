"""The translation game, and the sound sets that it listens through."""

import json
import re

import pytest
from browsing import PHONE, letters, press, serving, upload
from speakers import SILENCE, clearly

from dtwcheck.classroom.lessons import packs
from dtwcheck.classroom.practice import exercises
from dtwcheck.cli.main import main
from dtwcheck.phonesets.json_format import mandarin_set, read_set

PROMPT = {
    "prompt": "请开灯。",
    "accepted": "Turn on the light.\r\n\r\nSwitch on the lamp.",
    "wrong": ["Open the light.", ""],
    "comment": ["<img>开灯 is “turn on”.", ""],
}
VARIED = (
    "She thinks the young boy should measure five good chairs with a huge yellow ruler. "
    "How many people know that my brother can walk down to the big park every day? "
)


@pytest.fixture
def prompt(school):
    school.teacher.do(f"{school.lesson_path}/prompts", **PROMPT)
    return school.entries()[1]


def test_a_learner_is_told_which_answer_was_heard(school, prompt):
    learner = school.learner()
    page = learner.text(f"/lessons/{school.lesson}/translate")
    assert "请开灯。" in page and "Switch" not in page and "1 of 1" in page
    right, wrong, other, silent = (
        learner.say(prompt, take, "translate")
        for take in [
            *map(clearly, ["switch on the lamp", "open the light", "six cheeses"]),
            SILENCE,
        ]
    )
    assert (right["correct"], right["result"]["text"]) == (True, "Switch on the lamp.")
    assert (wrong["correct"], wrong["comment"]) == (False, PROMPT["comment"][0])
    assert [word["text"] for word in wrong["result"]["words"]] == ["Open", "the", "light."]
    assert (other["correct"], other["result"]["status"]) == (None, "off_target")
    assert silent["result"]["status"] == "no_speech" and silent["recordings"] is None

    progress = learner.text("/progress")
    assert progress.count("Translation game") == 3
    assert "Open" not in progress.partition("data-changes")[2]
    assert "<img>" not in school.teacher.text(school.lesson_path)
    assert '"no","Open the light."' in school.teacher.text(f"{school.class_path}/attempts.csv")

    model = learner.get(f"/entries/{prompt}/audio").data
    school.teacher.do(f"/teach/entries/{prompt}/files/recording", audio=model)
    recorded = learner.get(f"/entries/{prompt}/audio").data
    assert learner.get(wrong["recordings"]["reference"]).data not in (model, recorded)
    path = f"/entries/{school.word}/answers/translate"
    assert "no longer a prompt" in learner.refusal(path, audio=SILENCE)


def test_answers_that_cannot_work_are_refused_and_nothing_changes(school, prompt):
    teacher, path = school.teacher, f"/teach/entries/{prompt}"
    before = teacher.text(path)
    for change, cause in [
        ({"prompt": " "}, "prompt"),
        ({"wrong": "Switch on the lamp", "comment": "No."}, "sounds the same"),
        ({"wrong": "Open it", "comment": ""}, "Type the comment"),
        ({"wrong": "", "comment": "No."}, "Type the wrong answer"),
        ({"accepted": "开灯"}, "cannot be read"),
        ({"accepted": "light\n" * 40}, "30 answers"),
    ]:
        assert cause in teacher.refusal(f"{path}/prompt", **PROMPT | change)
        assert cause in teacher.refusal(
            f"{school.lesson_path}/prompts", **PROMPT | {"prompt": "开灯"} | change
        )
    assert "here already" in teacher.refusal(f"{school.lesson_path}/prompts", **PROMPT)
    assert "sounds the same" in teacher.refusal(path, text="Open the lite", translation="开灯")
    assert "needs a prompt" in teacher.refusal(path, text="Turn on the light.")
    french = teacher.make("/teach/lessons", title="Bateaux", language="fr")
    twins = {"prompt": "the glass", "accepted": "le verre", "wrong": "le vers", "comment": "Verse"}
    assert "sounds the same" in teacher.refusal(f"/teach/lessons/{french}/prompts", **twins)
    assert teacher.text(path) == before and len(school.entries()) == 6


def test_a_word_of_the_lesson_becomes_a_prompt(school):
    school.teacher.do(f"{school.lesson_path}/prompts", prompt="船", accepted="ship\nboat")
    assert len(school.entries()) == 5
    assert ">boat</textarea>" in school.teacher.text(f"/teach/entries/{school.word}")


def test_a_game_survives_export_and_import(school, prompt):
    packed = school.teacher.get(f"{school.lesson_path}/export").data
    item = packs.read_pack(packed).items[1]
    assert (item.translation, item.accepted) == ("请开灯。", ("Switch on the lamp.",))
    assert item.wrong == (packs.WrongAnswer("Open the light.", PROMPT["comment"][0]),)
    copy = school.teacher.make("/teach/lessons/import", file=packed)
    assert school.teacher.get(f"/teach/lessons/{copy}/export").data == packed

    alike = packs.Item("right", translation="对", wrong=(packs.WrongAnswer("write", "No."),))
    packed = packs.write_pack(packs.LessonPack("Alike", items=(alike,)))
    assert "sounds the same" in school.teacher.refusal("/teach/lessons/import", file=packed)


def test_each_model_answer_of_the_starter_game_is_recognised(school):
    game = packs.starter_lessons()[20]
    page = school.teacher.text("/lessons/21/translate")
    entries = dict.fromkeys(re.findall(r"entry=(\d+)", page.partition("<aside")[2]))
    for entry, item in zip(entries, game.items, strict=True):
        reply = school.teacher.say(entry, item.recordings[0].read(), "translate")
        assert reply["correct"], item.text


def test_a_set_built_from_a_list_is_used_by_the_game(school, prompt, tmp_path, capsys, monkeypatch):
    (tmp_path / "take.wav").write_bytes(clearly(VARIED))
    listed, saved = tmp_path / "takes.csv", tmp_path / "set.json"
    listed.write_text("text,audio\n" + f"{VARIED},take.wav\n" * 5 + "hello,none.wav\n")
    options = ["--size", "30", "--first-language", "Japanese", "--output", str(saved)]
    assert main(["phoneset", str(listed), *options, "--use-in", "class 1"]) == 0
    printed = capsys.readouterr()
    assert "30 sounds, from 5 takes" in printed.out and "+- yes: " in printed.out
    assert "Row 7 is left out" in printed.err and "unmeasured" in printed.err

    used, learner = [], school.learner()
    monkeypatch.setattr(exercises, "recognise_answer", lambda *given: used.append(given[2]))
    for name in ("", "mandarin", "full", "own"):
        school.configure(sound_set=name)
        learner.say(prompt, clearly("open the light"), "translate")
    assert used == [read_set(saved), mandarin_set(), None, read_set(saved)]


def test_a_set_is_built_from_a_class(school, capsys):
    assert main(["phoneset", "--class", "Class 1"]) == 1
    assert "too little speech" in capsys.readouterr().err
    school.teacher.do(f"{school.lesson_path}/entries", text=VARIED, audio=clearly(VARIED))
    learner = school.learner()
    for _ in range(5):
        learner.say(school.entries()[1], clearly(VARIED))
    assert main(["phoneset", "--class", school.code, "--json"]) == 0
    built = json.loads(capsys.readouterr().out)
    assert (built["takes"], len(built["groups"])) == (5, 28)


def test_the_command_names_bad_input(school, capsys):
    for arguments, cause in [
        (["--class", "Class 2"], "Choose from 'Class 1'"),
        (["--set", "mandarin", "--size", "0"], "12 to 40"),
        (["--set", __file__], "not a sound set"),
        (["--set", "mandarin", "--first-language", "japanese"], "Leave out"),
    ]:
        assert main(["phoneset", *arguments]) == 1
        assert cause in capsys.readouterr().err
    settings = {"name": "A", "strictness": "normal", "palette": "plaser", "sound_set": "own"}
    assert "no such" in school.teacher.refusal(f"{school.class_path}/settings", **settings)


def test_a_teacher_writes_a_prompt_and_a_learner_plays_it(chromium, alone):
    from playwright.sync_api import expect

    with serving(alone) as address:
        page = chromium.open(f"{address}/teach", PHONE)
        page.get_by_label("Title of a new lesson").fill("Home")
        with page.expect_navigation():
            press(page, "Make the lesson")
        page.get_by_text("Add a prompt to the translation game").click()
        page.get_by_label("Prompt, in").fill("请开灯。")
        page.get_by_label("Accepted answers").fill("Turn on the light.")
        press(page, "Add another wrong answer")
        for at, (wrong, comment) in enumerate([("Light.", "More."), ("Open the light.", "<b>开")]):
            page.get_by_label("Wrong answer").nth(at).fill(wrong)
            page.get_by_label("Comment on it").nth(at).fill(comment)
        press(page, "Add the prompt")
        expect(page.locator("[data-entries]")).to_contain_text("Wrong: Open the light.")
        for link in ("See it as a learner", "Translation game"):
            with page.expect_navigation():
                page.get_by_role("link", name=link).click()

        expect(page.get_by_text("Turn on the light.")).to_be_hidden()
        chromium.say(page, clearly("open the light"))
        expect(page.locator("[data-verdict]")).to_contain_text("Not the right answer")
        expect(page.locator("[data-comment]")).to_have_text("<b>开")
        expect(page.locator("[data-letters]")).to_have_text("Open the light.")
        upload(page, clearly("turn on the light"))
        expect(page.locator("[data-verdict]")).to_contain_text("Right!")
        expect(page.locator("[data-comment]")).to_be_hidden()
        assert "Turn" in letters(page, "good")
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
