"""The rules of a mark, and of a teacher's colours."""

from dataclasses import replace
from datetime import date

import made_up
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dtwcheck.classroom.homework.corrections import GRADES, regraded
from dtwcheck.classroom.homework.listening import certainty
from dtwcheck.classroom.homework.marks import Try, standing, start_of
from dtwcheck.classroom.inputs import likeness_key
from dtwcheck.classroom.store.models import Homework
from dtwcheck.result import ProsodyResult

DUE = date(2031, 3, 7)


def said(step, score, hours=0, correct=None, judged=None):
    """An attempt made so many hours into the day that the homework is due."""
    clock = [None if one is None else start_of(DUE) + 3600 * one for one in (hours, judged)]
    return Try(round(hours * 100), step, clock[0], score, correct, clock[1])


def mark(tries, pass_score=None):
    found = standing(Homework(due=DUE, pass_score=pass_score, steps=[{}, {}]), tries)
    return found.score, found.is_done, found.is_late


@pytest.mark.parametrize(
    ("tries", "pass_score", "expected"),
    [
        ([said(0, 80)], None, (40, False, False)),
        ([said(0, 80), said(0, 20, 1), said(1, 60, 23.9)], None, (70, True, False)),
        ([said(0, 80), said(1, 60, 24)], None, (70, True, True)),
        ([said(0, 80), said(1, 60)], 80, (70, False, False)),
        ([said(0, 80), said(1, None)], None, (40, False, False)),
        # Practice after the day, or long after finishing late, leaves the mark alone.
        ([said(0, 80), said(1, 60), said(1, 100, 30)], None, (70, True, False)),
        ([said(0, 80), said(1, 0, 30), said(1, 60, 30.5), said(1, 99, 32)], None, (70, True, True)),
        # The wrong word earns nothing, and a choice between two counts the first time.
        ([said(0, 90, correct=False), said(1, 60, correct=True)], None, (30, True, False)),
        ([said(0, None, 0, False), said(0, None, 1, True), said(1, 90, 2)], 80, (45, True, False)),
        # The teacher's 40 beats the machine's 85, but not a take made after she listened.
        ([said(0, 85), said(0, 40, 1, judged=2)], None, (20, False, False)),
        ([said(0, 40, 1, judged=2), said(0, 70, 3)], None, (35, False, False)),
    ],
)
def test_a_mark(tries, pass_score, expected):
    assert mark(tries, pass_score) == expected


KEYS = [f"sound.0.{at}" for at in range(4)]


@given(st.dictionaries(st.sampled_from(KEYS), st.sampled_from(GRADES)))
def test_letters_and_scores_follow_the_teachers_colours(grades):
    before = made_up.result(made_up.SUGAR)
    after = regraded(before, grades)
    old, new = before.words[0], after.words[0]
    wanted = [grades.get(key, one.grade) for key, one in zip(KEYS, old.phones, strict=True)]
    assert [one.grade for one in new.phones] == [one.grade for one in new.letters] == wanted
    assert all(bool(one.tip) == (one.grade != "good") for one in new.phones)
    assert 0 <= after.score <= 100 and 0 <= new.score <= 100
    if set(wanted) == {"good"}:
        assert after.score >= 70 and new.score >= 80
    if wanted == [one.grade for one in old.phones]:
        assert after == before


def test_a_harsher_colour_lowers_the_score_and_a_tone_can_be_forgiven():
    tone = ProsodyResult("tone", 0, 0, "bad", "3", "4", 0.3, 0.5, "Dip.")
    before = made_up.result("m:M a:AA", prosody=(tone,))
    assert regraded(before, {"sound.0.0": "bad"}).score < before.score
    after = regraded(before, {"prosody.0": "good"})
    assert after.prosody == (replace(tone, grade="good", heard="3", tip=""),)
    assert after.score > before.score


def test_a_take_is_less_certain_the_nearer_a_sound_is_to_another_colour():
    def of(*scores):
        return certainty({"words": [{"phones": [{"score": s} for s in scores]}], "warnings": []})

    assert of() < of(99, 79) < of(99, 55) < of(99, 5) < of(5)


@pytest.mark.parametrize(
    ("one", "other", "alike"),
    [
        ("João", "joao", True),
        ("Łukasz O’Neil", "oneil, lukasz", True),
        ("Anne-Marie", "Anne Marie", True),
        ("أحمد", "احمد", True),
        ("Ana B", "Ana C", False),
        ("张伟", "章伟", False),
    ],
)
def test_names_that_are_alike(one, other, alike):
    assert (likeness_key(one) == likeness_key(other)) == alike
