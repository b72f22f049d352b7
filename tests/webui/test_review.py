"""The daily review, resuming, summaries and My words, over HTTP with made-up results."""

import re
import time
from datetime import date, timedelta
from types import SimpleNamespace

import made_up
import pytest
from speakers import saying

from dtwcheck.classroom.practice import attempts, daily_review, own_words
from dtwcheck.classroom.practice.single_words import word_alone
from dtwcheck.classroom.store.models import Attempt, Learner, LearnerSound, LearnerText
from dtwcheck.text.transcribe import transcribe

WEAK, CLEAN = "sh:SH! i:IH p:P", "sh:SH i:IH p:P"


class Pupil:
    """A learner whose days can be played through."""

    def __init__(self, school, monkeypatch):
        self.visitor, self.school, self.patch = school.learner(), school, monkeypatch
        self.store, (self.id,) = school.app.extensions["store"], school.learner_ids()

    def say(self, markup, day):
        self.patch.setattr(
            attempts, "time", SimpleNamespace(time=lambda: time.time() + day * 86400)
        )
        outcome = attempts.Outcome(made_up.result(markup))
        attempts.submit(self.store, self.id, "words", self.school.word, outcome)

    def due(self, day):
        with self.store.transaction() as db:
            offered = own_words.open_to(db, db.get(Learner, self.id))
            today = date.today() + timedelta(day)
            return [entry.text for entry in daily_review.due(db, self.id, offered, today)]


@pytest.fixture
def pupil(any_school, monkeypatch):
    return Pupil(any_school, monkeypatch)


def test_a_weak_word_comes_back_at_growing_intervals_until_it_is_learnt(pupil):
    pupil.say(WEAK, 0)
    pupil.say(CLEAN, 0)  # put right at once, which proves little
    reviewed = []
    for day in range(100):
        if pupil.due(day):
            reviewed.append(day)
            pupil.say(CLEAN, day)
    assert reviewed == [1, 4, 11, 25, 55]
    pupil.say(WEAK, 100)
    assert (pupil.due(100), pupil.due(101)) == ([], ["ship"])


def test_a_weak_sound_brings_a_word_and_so_does_what_was_weak_before_any_schedule(pupil):
    pupil.say(WEAK, 0)
    with pupil.store.transaction() as db:
        db.query(LearnerText).update({"review_due": None, "needs_work": False})
    assert (pupil.due(0), pupil.due(1)) == ([], ["ship"])
    with pupil.store.transaction() as db:
        db.query(LearnerSound).update({"review_due": None})
    assert pupil.due(0) == ["ship"]


def test_a_word_of_homework_is_reviewed_though_its_lesson_was_not_given(pupil):
    pupil.say(WEAK, 0)
    pupil.school.teacher.do(f"{pupil.school.class_path}/lessons")
    assert pupil.due(1) == []
    pupil.school.set_homework()
    assert pupil.due(1) == ["ship"]


def test_the_review_keeps_its_steps_and_counts_towards_the_goal(pupil):
    learner = pupil.visitor
    assert "Nothing is waiting" in learner.text("/review")
    pupil.say(WEAK, -1)
    assert "Review 1 word" in learner.text("/lessons")
    steps = learner.get("/review").location
    assert "1 left to try" in learner.text(steps.replace("/review", "/review/summary"))
    pupil.say(CLEAN, 0)
    assert 'data-text="ship"' in learner.text(steps)
    summary = learner.text(steps.replace("/review", "/review/summary"))
    assert all(part in summary for part in ("You finished!", "1 of 5 words", "2 days in a row"))
    assert "Review 1 word" not in learner.text("/lessons")
    assert "Nothing is waiting" in learner.text("/review?of=1.x.99999999999999999999")  # not theirs


def test_an_answer_sent_twice_counts_once(any_school):
    learner, path = any_school.learner(), f"/entries/{any_school.pair[0]}/answers/listen"
    replies = [learner.do(path, chosen="ship", key=key) for key in ("a", "a", "b", "", "")]
    assert all(reply["correct"] for reply in replies)
    assert "4 attempts so far" in learner.text("/progress")


def test_my_words_are_one_learners_own(any_school):
    school = any_school
    learner, other = school.learner(), school.learner("Someone else")
    kept = learner.do("/my-words", text="zebra")
    assert learner.do("/my-words", text="zebra") == kept
    assert "Record a reference" in learner.refusal("/my-words", text="mama", language="xx")
    assert learner.do(kept["answer"], audio=saying("zebra"))["result"]["status"] == "ok"
    assert "zebra" in learner.text("/progress")
    entry = re.search(r"\d+", kept["answer"])[0]
    for stranger in (other, school.teacher):
        assert "My words" not in stranger.text("/lessons")
        assert stranger.get(kept["lesson"]).status_code == 404
        assert stranger.post(f"/my-words/{entry}/delete").status_code == 404
    assert "My words" not in school.teacher.text("/teach")
    assert learner.post(f"/my-words/{school.word}/delete").status_code == 404
    assert learner.do(f"/my-words/{entry}/delete")["location"] == "/lessons"
    with school.app.extensions["store"].transaction() as db:
        assert [one.text for one in db.query(Attempt)] == ["zebra"]


@pytest.mark.parametrize(
    ("text", "language", "index"),
    [
        ("I have read it", "en", 2),
        ("I live here", "en", 1),
        ("a [cat]{K AA1 T}", "en", 1),
        ("银行", "zh", -1),
    ],
)
def test_a_word_alone_is_read_as_it_was_in_its_sentence(text, language, index):
    words = transcribe(text, language).words
    alone = transcribe(word_alone(text, language, index % len(words)), language).words[0]
    assert alone.text == words[index].text
    said = [[(one.ipa, one.tone) for one in word.variants[0]] for word in (alone, words[index])]
    assert said[0] == said[1]
