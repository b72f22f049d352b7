import librosa
import needs
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from made_up_audio import RATE, noise, silence, vowel

from dtwcheck.audio.decode import decode
from dtwcheck.audio.pitch import track_pitch


@given(st.floats(62, 590), st.floats(-60, -12))
def test_a_steady_voice_at_any_pitch_and_level(hertz, decibels):
    assert track_pitch(vowel(0.3, hertz, decibels))[6:-6] == pytest.approx(hertz, rel=0.015)


def test_frame_k_is_centred_on_k_times_10_ms():
    glide = np.linspace(120, 360, RATE // 2)
    pitch = track_pitch(np.r_[silence(0.5), vowel(0.5, glide), silence(0.5)])
    assert (len(pitch), pitch.dtype) == (151, np.float32)
    assert np.isnan(pitch[:48]).all() and np.isnan(pitch[103:]).all()
    assert abs(np.mean(pitch[55:95] - glide[::160][5:45])) < 1  # a frame off would be 4.8 Hz


@pytest.mark.parametrize("samples", [silence(0), silence(0.001), silence(1), noise(1, -20)])
def test_no_voice_no_pitch(samples):
    assert np.isnan(track_pitch(samples)).all()


def assert_agrees_with_librosa(samples):
    ours = track_pitch(samples)
    theirs, _, _ = librosa.pyin(
        samples, fmin=60, fmax=600, sr=RATE, frame_length=800, hop_length=160, resolution=0.25
    )
    semitones = 12 * np.abs(np.log2(ours / theirs))
    assert np.isfinite(semitones).sum() > 0.75 * np.isfinite(theirs).sum()
    assert np.mean(semitones[np.isfinite(semitones)] < 1) > 0.95


def test_a_wavering_voice_in_noise_against_librosa():
    wavering = 200 + 60 * np.sin(np.linspace(0, 9, RATE))
    assert_agrees_with_librosa(vowel(1, wavering) + noise(1, -35))


def test_real_voices_against_librosa():
    names = ("learners/000060015", "rhymes/F1_went", "rhymes/M3_pill")
    takes = [decode(needs.shared(f"speech/dev/{name}.opus")).samples for name in names]
    assert_agrees_with_librosa(np.concatenate(takes))
