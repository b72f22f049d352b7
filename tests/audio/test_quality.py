import needs
import numpy as np
import pytest
from made_up_audio import RATE, ffmpeg_bytes, noise, silence, sndfile_bytes, syllable, vowel

from dtwcheck.audio.decode import decode
from dtwcheck.audio.encode import wav_bytes
from dtwcheck.audio.levels import band_power
from dtwcheck.audio.mel import power_spectrum
from dtwcheck.audio.quality import CLIPPING, CUT_OFF, NOISE, Quality, assess
from dtwcheck.audio.speech import find_speech

TAKE = syllable()


def quality_of(source):
    recording = decode(source)
    bands = band_power(power_spectrum(recording.samples))
    return assess(recording, bands, find_speech(recording.samples))


@pytest.mark.parametrize(
    ("samples", "warnings"),
    [
        (TAKE, ()),
        (TAKE * 0.03, ()),
        (TAKE[int(0.4 * RATE) : RATE], ()),
        (np.r_[silence(0.4), vowel(0.4), silence(0.4)] + noise(1.2, -65), ()),
        (TAKE * 10, (CLIPPING,)),
        (np.r_[silence(20), TAKE * 10, silence(20)], (CLIPPING,)),
        (TAKE + noise(1.4, -26), (NOISE,)),
        (TAKE[int(0.75 * RATE) :], (CUT_OFF,)),
    ],
    ids=["plain", "quiet", "tight", "no hiss", "clipped", "clipped, long", "noisy", "cut off"],
)
def test_warnings(samples, warnings):
    assert quality_of(wav_bytes(samples)) == Quality(warnings, narrow_band=False)


def test_telephone_band_is_seen_through_resampling_and_coding():
    telephone = sndfile_bytes(TAKE, 8000, subtype="ULAW")
    samples = decode(telephone).samples
    assert quality_of(telephone).narrow_band
    assert quality_of(sndfile_bytes(samples, 44_100)).narrow_band
    for container, codec in (("mp3", "libmp3lame"), ("ipod", "aac"), ("webm", "libopus")):
        assert quality_of(ffmpeg_bytes(samples, container, codec)).narrow_band, codec


@pytest.mark.parametrize("folder", ["fluent", "learners", "rhymes"])
def test_real_takes(folder):
    for path in sorted(needs.shared(f"speech/dev/{folder}").iterdir())[::50]:
        assert quality_of(path) == Quality((), narrow_band=False), path.name
        assert quality_of(sndfile_bytes(decode(path).samples, 8000)).narrow_band, path.name
