import needs
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from made_up_audio import RATE, noise, silence, syllable, vowel

from dtwcheck.audio.decode import decode
from dtwcheck.audio.speech import find_speech


def seconds_found(*parts, room=-70):
    samples = np.concatenate(parts)
    span = find_speech(samples + noise(len(samples) / RATE, room, seed=2))
    return span and (span[0] / RATE, span[1] / RATE)


def hum(seconds, hertz):
    times = np.arange(round(seconds * RATE)) / RATE
    return np.float32(sum(0.03 / n * np.sin(2 * np.pi * n * hertz * times) for n in range(1, 8)))


@given(st.floats(0.3, 5), st.floats(0.3, 5), st.floats(-30, 6))
def test_the_span_follows_the_speech_at_any_level(before, after, gain):
    speech = vowel(0.4, decibels=-20 + gain)
    found = seconds_found(silence(before), speech, silence(after), room=-60 + gain)
    assert found == pytest.approx((before - 0.2, before + 0.6), abs=0.04)


def test_clicks_and_breaths_are_left_out():
    click, breath = noise(0.01, -8), noise(0.35, -42, 300, 4000)
    before = [silence(0.2), click, silence(0.5), breath, silence(0.44)]
    found = seconds_found(*before, vowel(0.5), *before[::-1])
    assert found == pytest.approx((1.3, 2.2), abs=0.04)


def test_a_faint_first_sound_and_a_late_release_are_kept():
    f, release = noise(0.3, -58, 1500), noise(0.03, -50)
    start, end = seconds_found(silence(1), f, vowel(0.3), silence(0.2), release, silence(1))
    assert start < 0.9 and end > 1.93


def test_a_quiet_word_far_from_a_loud_one_is_kept():
    found = seconds_found(silence(1), vowel(0.3, decibels=-48), silence(2), vowel(0.3), silence(1))
    assert found == pytest.approx((0.8, 3.8), abs=0.05)


@pytest.mark.parametrize("hertz", [50, 60])
def test_hum_is_not_speech(hertz):
    assert seconds_found(hum(3, hertz)) is None
    take = np.r_[silence(2), syllable(), silence(2)] + hum(5.4, hertz)
    assert seconds_found(take, room=-60) == pytest.approx((2.2, 3.2), abs=0.05)


def test_a_take_cut_tight_is_kept_whole():
    assert find_speech(vowel(0.3)) == (0, 0.3 * RATE)
    assert find_speech(syllable()[6400:16000]) == (0, 0.6 * RATE)


@pytest.mark.parametrize(
    "samples",
    [
        silence(0),
        silence(0.01),
        silence(2),
        noise(3, -20),
        noise(3, -20, high=400),
        np.r_[silence(1), noise(3, -30), silence(1)],
        np.r_[silence(1), noise(0.01, -6), silence(1)],
    ],
    ids=["empty", "a moment", "silence", "hiss", "rumble", "padded hiss", "click"],
)
def test_no_speech(samples):
    assert find_speech(samples) is None


@pytest.mark.parametrize("folder", ["arabic", "babble", "fluent", "learners", "rhymes"])
def test_real_speech_is_never_refused(folder):
    for path in sorted(needs.shared(f"speech/dev/{folder}").iterdir())[::40]:
        assert find_speech(decode(path).samples * np.float32(0.03)), path.name
