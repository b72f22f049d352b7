from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from made_up_audio import RATE, noise, silence, vowel

from dtwcheck.audio.fine_pitch import track_fine_pitch
from dtwcheck.audio.octaves import mend_octaves
from dtwcheck.audio.pitch import track_pitch
from dtwcheck.audio.retuning import retune

TIMES = np.arange(60) / 100


@pytest.mark.parametrize("hertz", [90, 220, 420])
@pytest.mark.parametrize("decibels", [-60, -15])
def test_a_steep_fall_is_followed_on_the_right_frames(hertz, decibels):
    glide = np.geomspace(1.4 * hertz, 0.75 * hertz, RATE // 4)
    pitch = track_fine_pitch(np.r_[silence(0.5), vowel(0.25, glide, decibels), silence(0.5)])
    assert np.isnan(pitch[:46]).all() and np.isnan(pitch[79:]).all()
    assert pitch[54:71] == pytest.approx(glide[::160][4:21], rel=0.025)


def test_a_steep_rise_that_the_network_doubts_is_not_folded_down_an_octave(monkeypatch):
    rise = np.r_[np.zeros(20), 3, 6, 9, 11, 12, 13, 14, 15, 30]
    confidence = np.r_[np.full(20, 0.9), 0.2, 0.1, 0.3, 0.6, 0.7, 0.7, 0.6, 0.2, 0.0]
    found = SimpleNamespace(
        pitch_hz=110 * 2 ** (rise / 12),
        confidence=confidence,
        loudness_db=np.full(len(rise), -20.0),
        timestamps=np.arange(len(rise)) * 0.016,
    )
    detector = SimpleNamespace(detect=lambda *_: found)
    monkeypatch.setattr("dtwcheck.audio.fine_pitch._detector", lambda: detector)
    pitch = track_fine_pitch(vowel(0.45, 110))
    assert np.isfinite(pitch[:42]).all() and np.isnan(pitch[43:]).all()
    assert pitch[40] == pytest.approx(110 * 2 ** (13 / 12), rel=0.02)


@pytest.mark.parametrize("samples", [silence(0), silence(1), noise(0.001, -20), noise(1, -20)])
def test_no_voice_no_pitch(samples):
    assert np.isnan(track_fine_pitch(samples)).all()


@given(st.floats(80, 400), st.integers(0, 45), st.integers(3, 15), st.sampled_from([0.5, 2]))
def test_an_octave_jump_is_mended(hertz, start, frames, factor):
    true = hertz * np.linspace(0.9, 1.1, 60)
    found = true.copy()
    found[start : start + frames] *= factor
    mended = mend_octaves(found, TIMES)
    assert np.isnan(mended).sum() <= 2
    assert mended[np.isfinite(mended)] == pytest.approx(true[np.isfinite(mended)])


def test_a_true_leap_is_kept_and_a_stray_pitch_dropped():
    true = np.r_[np.full(8, np.nan), np.full(20, 110), np.full(12, np.nan), np.full(20, 215)]
    found = true.copy()
    found[:4] = 580
    assert mend_octaves(found, TIMES) == pytest.approx(true, nan_ok=True)


def test_a_retuned_voice_has_the_pitch_asked_for():
    voice = np.r_[silence(0.2), vowel(0.5, 150), silence(0.2)]
    retuned = retune(voice, lambda pitch: pitch + 5)
    assert len(retuned) == len(voice)
    assert track_pitch(retuned)[25:65] == pytest.approx(150 * 2 ** (5 / 12), rel=0.02)
