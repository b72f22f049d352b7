"""Error patterns on the progress page and in the class report."""

import io
import re
import time

import pytest
import soundfile
from browsing import PHONE, serving
from speakers import clearly
from sqlalchemy import func, select, update

from dtwcheck.classroom.lessons import lessons
from dtwcheck.classroom.practice import habits
from dtwcheck.classroom.practice.drills import drill_for
from dtwcheck.classroom.store import retention
from dtwcheck.classroom.store.models import AttemptAudio, Entry, Habit, Review
from dtwcheck.diagnosis.findings import Rule
from dtwcheck.webui.serving import habit_finder

LISPED = {"think": "sink", "thick": "sick", "thumb": "sum", "thank": "sank", "thin": "sin"}
HABIT = "say s for th (as in think)"


def store(school):
    return school.app.extensions["store"]


def lisping(school, *names):
    """Learners who have said each word with s for th."""
    for text in LISPED:
        school.teacher.do(f"{school.lesson_path}/entries", text=text)
    school.teacher.do(f"{school.lesson_path}/pairs", first="sink", second="think")
    with store(school).transaction() as db:
        entries = db.scalars(select(Entry).filter_by(lesson_id=school.lesson, pair_id=None)).all()
    learners = [school.learner(name) for name in names]
    for learner in learners:
        for entry in entries:
            if entry.text in LISPED:
                learner.say(entry.id, clearly(LISPED[entry.text]))
    return learners


def card(visitor, path="/progress/habits"):
    deadline = time.monotonic() + 120
    while (found := visitor.do(path)["card"]) is None:
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return found


def kept(school):
    with store(school).transaction() as db:
        return [db.scalar(select(func.count()).select_from(table)) for table in (Review, Habit)]


def test_habits_are_shared_then_go_with_the_learner_and_with_the_audio(any_school):
    school = any_school
    first, second = lisping(school, "<b>Learner 1", "Learner 2")
    ids = school.learner_ids()
    clip = re.search(r'data-play="(.*?)"', card(first))[1]
    assert second.get(clip).status_code == 404
    assert first.get(clip.replace("word=0", "word=9")).status_code == 404
    part, whole = (
        soundfile.info(io.BytesIO(first.get(path).data)).duration
        for path in (clip, clip.replace("clip", "take"))
    )
    assert 0.3 < part < whole - 0.5
    assert "No two learners" in school.teacher.text(f"{school.class_path}/sounds")

    assert f"They {HABIT}" in card(school.teacher, f"/teach/learners/{ids[1]}/habits")
    report = school.teacher.text(f"{school.class_path}/sounds")
    assert f"2 learners {HABIT}" in report
    assert "<b>Learner" not in report

    school.teacher.do(f"/teach/learners/{ids[0]}/delete")
    assert HABIT not in school.teacher.text(f"{school.class_path}/sounds")
    assert kept(school)[0] == 1
    with store(school).transaction() as db:
        oldest = db.scalar(select(Review.oldest_id))
        db.execute(update(AttemptAudio).filter_by(attempt_id=oldest).values(created=0))
        db.execute(update(Review).values(since=0))
    assert HABIT not in second.text("/progress")  # even before the sweep
    with store(school).transaction() as db:
        retention.sweep(db)
    assert kept(school) == [0, 0]
    assert "Too few recordings" in card(second)


def test_sounds_that_the_teacher_let_pass_are_no_habit(school):
    (learner,) = lisping(school, "Learner 1")
    assert HABIT in card(learner)
    with store(school).transaction() as db:
        attempts = list(db.scalars(select(AttemptAudio.attempt_id)))
    for attempt in attempts:
        school.teacher.do(
            f"/teach/attempts/{attempt}", verdict="mine", **{"grade.sound.0.0": "good"}
        )
    assert HABIT not in card(learner)


def test_a_quiet_learner_is_reviewed_unasked_but_never_during_a_check(school, monkeypatch):
    school.learner().say(school.word, clearly("ship"))
    with store(school).transaction() as db:
        assert habits.learners_due(db, 3600) == []
    monkeypatch.setattr(habit_finder, "_SECONDS_BETWEEN_ROUNDS", 0.01)
    monkeypatch.setattr(habit_finder, "_QUIET_SECONDS", 0)
    with school.app.extensions["workers"].busy():
        school.app.extensions["habit_finder"].ask_for(0)  # nobody: it only ends the long wait
        time.sleep(1)
        assert kept(school) == [0, 0]
    deadline = time.monotonic() + 120
    while kept(school) != [1, 0]:
        assert time.monotonic() < deadline
        time.sleep(0.05)
    with store(school).transaction() as db:
        assert habits.learners_due(db, 0) == []


@pytest.mark.parametrize(
    ("rule", "first_step"),
    [
        (Rule("R", "L"), ["right", "light"]),
        (Rule("HH", "", "#"), ["hair", "air"]),
        (Rule("", "AH", "G", "#"), ["pig"]),
    ],
)
def test_the_course_gives_a_drill(shared, rule, first_step):
    with shared.extensions["store"].transaction() as db:
        drill = drill_for(db, rule, lessons.visible_to(db, 0))
        assert first_step in [[entry.text for entry in step] for step in drill]
        assert drill_for(db, rule, []) == []


def test_a_learner_sees_a_habit_hears_it_and_starts_the_drill(chromium, school):
    [learner] = lisping(school, "Learner 1")
    with serving(school.app) as address:
        page = chromium.open(address, PHONE)
        cookie = learner.client.get_cookie("dtwcheck")
        page.context.add_cookies([{"name": cookie.key, "value": cookie.value, "url": address}])
        page.goto(f"{address}/progress")
        habit = page.locator(".habits > li").first
        assert habit.locator("h3").inner_text() == f"You {HABIT}"
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
        with page.expect_response("**/clip?*") as clip:
            habit.get_by_role("button").first.click()
        assert clip.value.headers["content-type"] == "audio/wav"
        habit.get_by_role("link", name="think / sink").click()
        page.wait_for_url("**/pairs?entry=*")
        page.wait_for_selector("main[data-ready]")  # or the server stops under its scripts
        assert "think" in page.locator("main").inner_text()
