from dataclasses import replace

import pytest
from speakers import clearly

from dtwcheck.acoustic.english_units import UNITS
from dtwcheck.acoustic.network import shipped_network
from dtwcheck.acoustic.take import listen
from dtwcheck.audio.decode import decode
from dtwcheck.phonesets.answer_recognition import likeliest, recognise_answer
from dtwcheck.phonesets.json_format import mandarin_set
from dtwcheck.phonesets.tree import Split
from dtwcheck.text.transcribe import transcribe

ANSWERS = ["I want to watch the game", "I want watch the game", "I want to look the game"]


def heard(text):
    return listen(decode(clearly(text)), shipped_network())


def merging(*group):
    """Every other sound stands alone."""
    splits, rest = [], frozenset(UNITS)
    for sound in sorted(rest - set(group)):
        splits.append(Split(sound, frozenset([sound]), rest := rest - {sound}, 1))
    return replace(mandarin_set(), size=len(splits) + 1, splits=tuple(splits), rare=())


@pytest.mark.parametrize("sounds", [None, mandarin_set()], ids=["full", "mandarin"])
def test_the_answer_said_is_picked_or_none(sounds):
    answers = list(map(transcribe, ANSWERS))
    said = [*ANSWERS, "Bananas are yellow", "I want to watch the machine shop", "I want"]
    picked = [recognise_answer(answers, heard(text), sounds) for text in said]
    assert picked == [0, 1, 2, None, None, None]


def test_a_reduced_set_forgives_what_it_merges():
    answers, take = [transcribe("fifth fish"), transcribe("sixth sip")], heard("sis sis")
    assert likeliest(answers, take, None) == 1
    assert likeliest(answers, take, merging("F", "S", "SH", "TH")) == 0


def test_answers_that_a_set_makes_alike_are_told_apart_by_the_full_one():
    answers = [transcribe("a ship"), transcribe("a sip")]
    picked = [likeliest(answers, heard(one.text), merging("S", "SH")) for one in answers]
    assert picked == [0, 1]


def test_a_take_too_short_for_any_answer_is_none():
    assert recognise_answer([transcribe("extraordinary " * 9)], heard("no"), None) is None
