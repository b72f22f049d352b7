"""One synthetic voice checked against another, by each method."""

import numpy as np
import pytest
import soxr
from spoken import bad, flagged, joined, said, said_at, samples, silence, sounds

from dtwcheck import Checker
from dtwcheck.audio.encode import wav_bytes
from training.nonspeech import humming, music, noises

LEARNER = "flite-rms"
SENTENCE = "the little dog jumped over my big red shoe"


@pytest.fixture(scope="module", params=["auto", "template", "gop"])
def checker(request):
    return Checker(method=request.param)


@pytest.mark.parametrize("text", ["ship", "banana", SENTENCE])
def test_a_right_take_is_good(checker, text):
    result = checker.check(text, said(text, LEARNER))
    assert flagged(result) == []
    assert result.score >= 80
    assert result.weak_spots == ()
    assert result.completeness == 100


@pytest.mark.parametrize(
    ("text", "take", "letters", "heard"),
    [("ship", "sip", "sh", "S"), ("bead", "bad", "ea", "AE"), ("bugs", "bug", "s", "")],
)
def test_only_the_wrong_sounds_letters_are_red(checker, text, take, letters, heard):
    result = checker.check(text, said(take, LEARNER))
    (word,), (spot,) = result.words, result.weak_spots
    assert "".join(letter.text for letter in word.letters if letter.grade == "bad") == letters
    (wrong,) = [sound for sound in word.phones if sound.grade == "bad"]
    assert wrong.heard == heard
    assert wrong.tip
    assert spot.start <= wrong.start <= wrong.end <= spot.end


def test_letters_spell_the_token_and_silent_ones_are_grey(checker):
    result = checker.check("“Knight’s  —  eve!", said("knight's eve", LEARNER))
    assert ["".join(one.text for one in word.letters) for word in result.words] == [
        "“Knight’s",
        "eve!",
    ]
    assert [letter.grade for letter in result.words[1].letters] == [
        "good",
        "good",
        "silent",
        "silent",
    ]


def test_a_vowel_added_after_the_last_consonant_is_reported(checker):
    result = checker.check("bag", said("[bag]{B AE1 G UW0}", LEARNER))
    assert bad(result) == []
    assert [added.after for added in result.words[0].added] == [2]
    assert result.score < checker.check("bag", said("bag", LEARNER)).score


@pytest.mark.parametrize("stretch", [3, 0.5])
def test_a_much_slower_or_faster_learner_is_still_aligned(checker, stretch):
    text = "she sees five fish"
    usual, other = (checker.check(text, said_at(text, times)) for times in (1, stretch))
    for one, stretched in zip(usual.words[1:], other.words[1:], strict=True):
        expected = (one.start - usual.words[0].start) * stretch
        assert stretched.start - other.words[0].start == pytest.approx(
            expected, abs=0.1 * max(stretch, 1)
        )
    assert len(bad(other)) <= 1


def test_pauses_between_words_cost_fluency_but_no_colour(checker):
    words = ["five", "black", "sheep", "sleep"]
    text = " ".join(words)
    take = joined(*(part for word in words for part in (samples(word, LEARNER), silence(0.7))))
    halting, fluent = checker.check(text, take), checker.check(text, said(text, LEARNER))
    assert bad(halting) == []
    assert (halting.fluency.pauses, fluent.fluency.pauses) == (3, 0)
    assert halting.fluency.score < fluent.fluency.score


def test_a_skipped_word_does_not_spoil_the_rest(checker):
    result = checker.check(SENTENCE, said(SENTENCE.replace("jumped ", ""), LEARNER))
    assert [word.text for word in result.words if word.skipped] == ["jumped"]
    assert bad(result) == ["JH", "AH", "M", "P", "T"]
    assert result.completeness == 89


def test_a_repeated_word_does_not_spoil_the_rest(checker):
    result = checker.check(SENTENCE, said(SENTENCE.replace("jumped", "jumped, jumped"), LEARNER))
    assert bad(result) == []


def test_times_are_those_of_the_file_as_given(checker):
    plain = checker.check("ship", said("ship", LEARNER)).words[0]
    late = checker.check("ship", joined(silence(2), samples("ship", LEARNER), silence(1))).words[0]
    assert late.start - plain.start == pytest.approx(2, abs=0.03)


def test_another_sentence_is_off_target(checker):
    result = checker.check("we went home after lunch", said(SENTENCE, LEARNER))
    assert (result.status, result.score, result.words) == ("off_target", None, ())
    assert "Listen" in result.message


@pytest.mark.parametrize("sound", [music, humming, noises])
@pytest.mark.parametrize("text", ["moon", SENTENCE])
def test_sounds_that_are_not_speech_get_no_score(checker, sound, text):
    rng = np.random.default_rng(77)
    statuses = {checker.check(text, wav_bytes(sound(rng, 2))).status for _ in range(4)}
    assert statuses <= {"no_speech", "off_target"}


def test_silence_is_no_speech(checker):
    result = checker.check("ship", wav_bytes(silence(1)))
    assert (result.status, result.score) == ("no_speech", None)
    assert "microphone" in result.message


def test_telephone_audio_does_not_turn_s_and_f_red(checker):
    text = "six fish and five socks"
    narrow = soxr.resample(soxr.resample(samples(text, LEARNER), 16000, 7000), 7000, 16000)
    result = checker.check(text, wav_bytes(narrow))
    assert not {"S", "F"} & set(bad(result))
    assert any("telephone" in warning for warning in result.warnings)


@pytest.mark.parametrize("take", ["ship", "sip", "sheep", "chip", "shape", "zip"])
def test_scores_agree_with_colours_and_strictness_only_tightens(checker, take):
    bands = {"good": (80, 100), "fair": (50, 79.9), "bad": (0, 49.9)}
    ranks = []
    for level in ("lenient", "normal", "strict"):
        result = checker.check("ship", said(take, LEARNER), strictness=level)
        for sound in sounds(result):
            assert bands[sound.grade][0] <= sound.score <= bands[sound.grade][1]
        assert result.score >= 80 or flagged(result)
        assert result.score < 75 or not bad(result)
        ranks.append([list(bands).index(sound.grade) for sound in sounds(result)])
    assert (np.diff(ranks, axis=0) >= 0).all()


def test_the_heatmap_and_pitch_cover_the_take(checker):
    result = checker.check("banana", said("banana", LEARNER))
    heatmap, word = result.heatmap, result.words[0]
    assert len(heatmap.sounds) == len(word.phones)
    assert heatmap.take_extent[0] <= word.start < word.end <= heatmap.take_extent[1]
    assert 0 <= heatmap.values.min() < 0.2 < 0.6 < heatmap.values.max() <= 1
    assert 70 < np.median([hertz for hertz in result.pitch.take_hz if hertz]) < 140
    assert (result.pitch.reference_hz is None) == (result.method == "gop")
