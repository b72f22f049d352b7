"""Tones, pitch accent and length, on synthetic voices."""

import pytest
from spoken import said, sung, verdicts

import dtwcheck
from dtwcheck.prosody.contrasts import differ_in_prosody
from dtwcheck.text.transcribe import transcribe

MAN, WOMAN, CHILD = 2, 13, 19  # semitones above 100 Hz
MANDARIN = {1: (4, 4), 2: (-2, -2, 1, 5), 3: (-1, -6, -6, -3), 4: (6, 5, 0, -6)}
CANTONESE = {1: (4, 4), 2: (-1, -2, 1, 5), 3: (0.5, 0), 4: (-1, -4, -7)}


def hertz(usual):
    return 100 * 2 ** (usual / 12)


@pytest.mark.parametrize("usual", [MAN, WOMAN, CHILD])
@pytest.mark.parametrize("tone", MANDARIN)
def test_a_mandarin_tone_is_named_in_any_voice(tone, usual):
    checker, other = dtwcheck.Checker(language="zh"), tone % 4 + 1
    take = checker.hear(sung("ba1", MANDARIN[tone], usual, "zh"))
    right, wrong = (checker.check(f"ba{asked}", take) for asked in (tone, other))
    assert verdicts(right) == [("tone", str(tone), str(tone))]
    assert verdicts(wrong) == [("tone", str(other), str(tone))]


def test_selling_is_not_buying():
    result = dtwcheck.check("买", sung("卖", MANDARIN[4], MAN, "zh"), language="zh")
    [entry] = result.prosody
    assert entry.tip == "Your voice fell. It should dip low, and may rise after."
    assert (entry.grade, result.score <= 75) == ("bad", True)


def test_the_half_third_tone_is_right():
    take = sung("ba1", (-2, -5, -7), MAN, "zh")
    result = dtwcheck.check("bǎ", take, language="zh", usual_pitch=hertz(MAN))
    assert verdicts(result) == [("tone", "3", "3")]


def test_a_third_tone_rises_before_another():
    take = sung("你好", (-2, -1, 3, 5, -3, -6, -6, -2), MAN, "zh")
    assert verdicts(dtwcheck.check("你好", take, language="zh")) == [
        ("tone", "2", "2"),
        ("tone", "3", "3"),
    ]


@pytest.mark.parametrize(
    ("tone", "expected"), [(2, ("rise", "rise")), (4, ("rise", "fall")), (3, ("rise", "level"))]
)
def test_another_language_goes_by_the_teachers_curve(tone, expected):
    teacher, take = sung("ba", CANTONESE[2], MAN, "vi"), sung("ba", CANTONESE[tone], WOMAN, "vi")
    result = dtwcheck.check("bá", take, language="vi", reference=teacher, usual_pitch=hertz(WOMAN))
    assert verdicts(result) == [("tone", *expected)]


def test_with_no_teacher_and_no_textbook_a_tone_is_not_judged():
    assert verdicts(dtwcheck.check("bá", said("ba", None, "vi"), language="vi")) == []


def test_a_level_tone_is_judged_against_the_learners_own_range():
    take = sung("saa1", CANTONESE[1], MAN, "yue")
    own, higher = (
        verdicts(dtwcheck.check("saa1", take, language="yue", usual_pitch=hertz(usual)))
        for usual in (MAN, MAN + 6)
    )
    assert (own, higher) == ([("tone", "high", "high")], [("tone", "high", "low")])


def test_pitch_accent_goes_by_the_teachers_steps():
    falling, rising = (3, 3, -3, -4), (-2, -2, 2, 2)
    teacher = sung("あめ", falling, MAN, "ja")
    for tune, heard in ((falling, "fall"), (rising, "rise")):
        result = dtwcheck.check(
            "あめ", sung("あめ", tune, 8, "ja"), language="ja", reference=teacher
        )
        assert [one for one in verdicts(result) if one[0] == "tone"] == [("tone", "fall", heard)]


@pytest.mark.parametrize(
    ("one", "other", "language", "kind"),
    [
        ("mǎi", "mài", "zh", "tone"),
        ("買", "賣", "yue", "tone"),
        ("おばさん", "おばあさん", "ja", "length"),
        ("fato", "fatto", "it", "length"),
        ("papa", "papá", "es", "stress"),
        ("insight", "incite", "en", "stress"),
        ("It is late.", "It is late?", "en", "intonation"),
        ("It is late.", "It is late!", "en", None),
        ("see", "sea", "en", None),
        ("他", "她", "zh", None),
    ],
)
def test_what_a_pair_differs_in(one, other, language, kind):
    assert differ_in_prosody(transcribe(one, language), transcribe(other, language)) == kind
