"""One real take keeps its colours, and its score within 5 points, however it was recorded."""

import needs
import numpy as np
import pytest
from made_up_audio import RATE, forms, noise

import dtwcheck
from dtwcheck.audio.decode import decode
from dtwcheck.audio.encode import wav_bytes


def hum(take, hertz):
    time = np.arange(len(take)) / RATE
    return sum(0.01 / k * np.sin(2 * np.pi * hertz * k * time) for k in (1, 2, 3))


def in_room_tone(take):
    return np.pad(take, 5 * RATE) + noise(len(take) / RATE + 10, -65)


def changes(take):
    return {name: make for name, make in forms(take).items() if name != "8-bit aiff"} | {
        "30 dB quieter": lambda: wav_bytes(take * 10**-1.5),
        "50 Hz hum": lambda: wav_bytes(take + hum(take, 50)),
        "60 Hz hum": lambda: wav_bytes(take + hum(take, 60)),
        "room tone": lambda: wav_bytes(in_room_tone(take)),
    }


@pytest.fixture(scope="module", params=["four queen of clubs", "four queen of cleaves"])
def original(request):
    """A lossless recording, against its own text and against one with wrong sounds."""
    take = decode(needs.shared("formats/pocketsphinx/002.wav")).samples
    take = take * np.float32(0.5 / np.abs(take).max())
    return take, dtwcheck.check(request.param, wav_bytes(take))


def colours(result):
    return [letter.grade for word in result.words for letter in word.letters]


@pytest.mark.parametrize("name", changes(np.zeros(1, np.float32)))
def test_the_result_is_the_same(original, name):
    take, expected = original
    result = dtwcheck.check(expected.text, changes(take)[name]())
    assert ("bad" in colours(expected)) == expected.text.endswith("cleaves")
    assert colours(result) == colours(expected)
    assert result.score == pytest.approx(expected.score, abs=5)


@pytest.mark.parametrize("name", ["bach.ogg", "party.mp3"])
@pytest.mark.parametrize("text", ["moon", "four queen of clubs"])
def test_recorded_music_gets_no_score(name, text):
    music = decode(needs.shared(f"formats/pydub/{name}")).samples[: 4 * RATE]
    assert dtwcheck.check(text, wav_bytes(music)).status in ("no_speech", "off_target")
