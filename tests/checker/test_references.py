"""Which reference and which method a check uses, and what a teacher's recording changes."""

import io
import json
from concurrent.futures import ThreadPoolExecutor

import pytest
from spoken import bad, flagged, joined, said, samples, silence, sounds

import dtwcheck
from dtwcheck import Checker, DtwcheckError, preparation
from dtwcheck.audio.encode import wav_bytes
from dtwcheck.errors import VoiceError

TEACHER, LEARNER = "flite-slt", "flite-rms"


@pytest.fixture
def checker(tmp_path, monkeypatch):
    monkeypatch.setenv("DTWCHECK_HOME", str(tmp_path))
    return Checker()


@pytest.mark.parametrize(("asked", "ran"), [("auto", "combined"), ("template",) * 2, ("gop",) * 2])
def test_the_result_names_the_method_that_ran(asked, ran):
    result = dtwcheck.check("ship", said("ship"), method=asked)
    assert (result.method, result.message) == (ran, "")
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["words"][0]["text"] == "ship"


def test_audio_may_be_a_path_bytes_or_a_file(tmp_path):
    path = tmp_path / "take"
    path.write_bytes(said("ship"))
    sources = [path, str(path), said("ship"), io.BytesIO(said("ship"))]
    assert len({dtwcheck.check("ship", source) for source in sources}) == 1


def test_one_checker_serves_many_threads(checker):
    words = ["ship", "sheep", "bad", "bed"] * 6
    takes = list(map(said, words))
    with ThreadPoolExecutor(8) as pool:
        together = list(pool.map(checker.check, words[::-1], takes))
    assert together == list(map(checker.check, words[::-1], takes))


def test_auto_falls_back_when_there_is_no_such_voice(checker):
    result = checker.check("ship", said("sip"), voice="nobody")
    assert (result.method, bad(result)) == ("gop", ["SH"])
    assert "no voice 'nobody'" in result.message


def test_auto_falls_back_when_synthesis_fails(checker, monkeypatch):
    def broken(transcript, voice):
        raise VoiceError("The voice gave only silence.")

    monkeypatch.setattr(preparation, "speak", broken)
    result = checker.check("ship", said("ship"))
    assert result.method == "gop"
    assert "only silence" in result.message
    with pytest.raises(DtwcheckError, match="only silence"):
        checker.check("ship", said("ship"), method="template")


@pytest.mark.parametrize(
    ("reference", "cause"),
    [
        (lambda: b"not a recording", "cannot be used"),
        (lambda: wav_bytes(silence(1)), "holds no speech"),
        (lambda: said("we went home after lunch"), "does not match the text"),
    ],
)
def test_auto_falls_back_when_the_reference_is_unusable(checker, reference, cause):
    result = checker.check("big fish", said("big fish"), reference=reference())
    assert (result.status, result.method) == ("ok", "gop")
    assert cause in result.message


def test_a_reference_file_that_is_missing_is_an_error(checker, tmp_path):
    with pytest.raises(DtwcheckError, match="gone.wav"):
        checker.check("ship", said("ship"), reference=tmp_path / "gone.wav")


@pytest.mark.parametrize(
    ("text", "spoken"),
    [
        ("tomato", "[tomato]{T AH0 M AA1 T OW2}"),
        ("car", "[car]{K AA1}"),
        ("path", "[path]{P AA1 TH}"),
        ("teacher", "[teacher]{T IY1 CH AH0}"),
    ],
)
def test_a_learner_who_copies_the_teacher_is_not_marked_down(checker, text, spoken):
    result = checker.check(text, said(spoken, LEARNER), reference=said(spoken, TEACHER))
    assert flagged(result) == []


def test_an_r_that_the_teacher_drops_is_silent_and_no_cause_for_a_warning(checker):
    take, reference = (said("[car]{K AA1}", voice) for voice in (LEARNER, TEACHER))
    result = checker.check("car", take, reference=reference, language="en-US")
    assert [letter.grade for letter in result.words[0].letters] == ["good", "good", "silent"]
    assert result.warnings == ()


def test_the_teachers_choice_between_two_words_of_one_spelling_holds(checker):
    take = said("reed", LEARNER)
    assert flagged(checker.check("read", take)) == []
    assert bad(checker.check("read", take, reference=said("red", TEACHER))) == ["EH"]


def test_a_teacher_is_warned_of_a_recording_that_does_not_match(checker):
    assert checker.review_reference("ship", said("ship", TEACHER)) == ()
    (warning,) = checker.review_reference("ship", said("sip", TEACHER))
    assert "s as in see for sh as in she" in warning


def test_a_learner_may_match_any_of_several_references(checker):
    references = [said("red", TEACHER), b"damaged", said("reed", TEACHER)]
    for take in ("red", "reed"):
        assert flagged(checker.check("read", said(take, LEARNER), reference=references)) == []


def test_another_language_is_checked_against_its_voice(checker):
    right = checker.check("casa", said("casa", "slow", "es"), language="es")
    wrong = checker.check("casa", said("cama", "slow", "es"), language="es")
    assert (right.method, flagged(right)) == ("combined", [])
    assert {sound.phone for sound in sounds(right)} == {None}
    assert [letter.text for letter in wrong.words[0].letters if letter.grade == "bad"] == ["s"]


def test_a_language_with_no_voice_works_from_a_recording_and_says_so(checker):
    reference = joined(silence(0.3), samples("masuki", None, "es"))
    right, wrong = (
        checker.check("masuki", said(take, "slow", "es"), reference=reference, language="qaa")
        for take in ("masuki", "masulo")
    )
    assert flagged(right) == []
    assert "spread evenly" in right.warnings[0]
    grades = [letter.grade for letter in wrong.words[0].letters]
    assert grades[:3] == ["good"] * 3
    assert "bad" in grades[4:]
    with pytest.raises(DtwcheckError, match="Record a reference"):
        checker.check("masuki", reference, language="qaa")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "gop", "language": "qaa"}, "not known in this language"),
        ({"method": "best"}, "auto, template, gop"),
        ({"strictness": "harsh"}, "lenient, normal, strict"),
    ],
)
def test_options_that_cannot_work_are_named(checker, options, message):
    with pytest.raises(DtwcheckError, match=message):
        checker.check("casa", said("ship"), **options)


def test_a_teachers_accent_does_not_mark_the_other_standard_one_down(checker):
    british, american = said("[dance]{D AA1 N S}", TEACHER), said("[dance]{D AE1 N S}", LEARNER)
    assert bad(checker.check("dance", american, reference=british)) == []
