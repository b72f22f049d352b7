"""Prosody in whole checks, on synthetic voices that are given other melodies."""

import json

import numpy as np
import pytest
from spoken import said, sung, verdicts

import dtwcheck
from dtwcheck.audio.fine_pitch import track_fine_pitch
from dtwcheck.prosody.tips import fault_name, tip

MAN, CHILD = 2, 18  # semitones above 100 Hz
NOUN, VERB = "[increase]{IH1 N K R IY2 S}", "[increase]{IH0 N K R IY1 S}"


RISING, FALLING = (0, 1, 0, -2, 7), (0, 2, 1, 0, -5)


def test_stress_on_the_wrong_syllable_lowers_the_scores_but_paints_no_letter():
    right, wrong = (dtwcheck.check(text, said(VERB)) for text in (VERB, NOUN))
    assert verdicts(right) == [("stress", "2", "2")]
    assert verdicts(wrong) == [("stress", "1", "2")]
    [entry], [word] = wrong.prosody, wrong.words
    assert (entry.syllable, entry.start, entry.end) == (0, word.start, word.syllables[0].end)
    assert entry.tip == tip("stress", "1", "2")
    assert fault_name("stress", "1", "2") == "stress on the wrong syllable"
    assert {phone.grade for phone in word.phones} == {"good"}
    assert wrong.score == word.score < right.score - 8
    assert word.syllables[0].score < 80 <= word.syllables[1].score
    assert json.loads(json.dumps(wrong.to_dict(), allow_nan=False))["prosody"][0]["word"] == 0


def test_a_teachers_stress_wins_over_the_texts():
    assert verdicts(dtwcheck.check(NOUN, said(VERB), reference=said(VERB))) == [
        ("stress", "2", "2")
    ]


def test_one_syllable_has_no_stress_to_judge():
    result = dtwcheck.check("ship", said("ship"))
    assert result.prosody == ()
    assert [one.phones for one in result.words[0].syllables] == [(0, 1, 2)]


@pytest.mark.parametrize("usual", [MAN + 4, CHILD - 3])
def test_a_tune_is_held_against_the_teachers_in_any_voice(usual):
    text = "You are alone?"
    teacher = sung(text, RISING)
    right, wrong = (
        dtwcheck.check(text, sung(text, tune, usual), reference=teacher)
        for tune in (RISING, FALLING)
    )
    assert verdicts(right) == [("intonation", "rise", "rise")]
    assert verdicts(wrong) == [("intonation", "rise", "fall")]
    assert (wrong.prosody[0].word, wrong.prosody[0].syllable) == (2, None)
    assert wrong.score <= right.score - 8
    pitch = right.pitch
    apart = np.array(pitch.take_semitones, float) - np.array(pitch.reference_semitones, float)
    assert np.nanmedian(np.abs(apart)) < 1.5
    assert pitch.usual_hz == pytest.approx(100 * 2 ** (usual / 12), rel=0.1)


@pytest.mark.parametrize("text", ["You are alone?", "You are alone."])
def test_an_ending_with_no_voice_is_neither_praised_nor_marked(text, monkeypatch):
    teacher = sung(text, RISING if "?" in text else FALLING)
    assert verdicts(dtwcheck.check(text, teacher, reference=teacher))

    def giving_out(samples):
        pitch = track_fine_pitch(samples)
        pitch[len(pitch) * 2 // 5 :] = np.nan
        return pitch

    monkeypatch.setattr("dtwcheck.acoustic.take.track_fine_pitch", giving_out)
    assert verdicts(dtwcheck.check(text, teacher, reference=teacher)) == []


def test_a_teacher_may_let_a_question_fall():
    text = "Are you alone?"
    result = dtwcheck.check(text, sung(text, RISING), reference=sung(text, FALLING))
    assert verdicts(result) == [("intonation", "fall", "rise")]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Where are you going?", []),
        ("Are you alone?", []),
        ("You are alone.", []),
        ("You are alone?", [("intonation", "rise", "fall")]),
    ],
)
def test_with_no_recording_only_a_certain_tune_is_judged(text, expected):
    assert verdicts(dtwcheck.check(text, sung(text, FALLING))) == expected


def test_a_synthetic_example_has_the_tune_that_is_asked_for():
    question = "You are alone?"
    for example, heard in ((question, "rise"), ("You are alone.", "fall")):
        assert verdicts(dtwcheck.check(question, said(example))) == [("intonation", "rise", heard)]


def test_choose_tells_texts_that_differ_only_in_prosody():
    for text in (NOUN, VERB):
        choice = dtwcheck.choose([NOUN, VERB, "export"], said(text))
        assert choice.choice == text
        assert sum(choice.probabilities.values()) == pytest.approx(1, abs=0.01)
    both = ["You are alone.", "You are alone?"]
    chosen = [dtwcheck.choose(both, sung(both[0], tune)).choice for tune in (FALLING, RISING)]
    assert chosen == both


@pytest.mark.parametrize("hertz", [0, -200, 5000, float("nan")])
def test_an_impossible_usual_pitch_is_refused(hertz):
    with pytest.raises(dtwcheck.DtwcheckError, match="usual pitch in Hz"):
        dtwcheck.check("ship", said("ship"), usual_pitch=hertz)
