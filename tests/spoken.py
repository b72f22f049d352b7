"""Speech for tests, made on the spot by the default voice or by Flite."""

import subprocess
import tempfile
from functools import cache
from pathlib import Path

import needs
import numpy as np

from dtwcheck.audio.encode import wav_bytes
from dtwcheck.audio.retuning import retune
from dtwcheck.synthesis.speak import speak
from dtwcheck.synthesis.voices import find_voice
from dtwcheck.text.transcribe import transcribe
from dtwcheck.units import SAMPLE_RATE


@cache
def samples(text, voice=None, language="en"):
    if voice and voice.startswith("flite"):
        needs.program("flite")
    return speak(transcribe(text, language), find_voice(voice, language))


def said(text, voice=None, language="en"):
    return wav_bytes(samples(text, voice, language))


def said_at(text, stretch):
    """By Flite rms, taking `stretch` times as long as usual."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "take.wav")
        settings = ["-voice", "rms", "--setf", f"duration_stretch={stretch}"]
        subprocess.run([needs.program("flite"), *settings, "-t", text, "-o", path], check=True)
        return path.read_bytes()


def sung(text, points, usual=10, language="en"):
    """The text with its pitch passing through `points`, in semitones about `usual`."""

    def melody(pitch):
        return usual + np.interp(
            np.linspace(0, 1, len(pitch)), np.linspace(0, 1, len(points)), points
        )

    return wav_bytes(retune(samples(text, None, language), melody))


def verdicts(result):
    assert result.status == "ok", result.message
    return [(one.kind, one.expected, one.heard) for one in result.prosody]


def silence(seconds):
    return np.zeros(int(seconds * SAMPLE_RATE), np.float32)


def joined(*parts):
    return wav_bytes(np.concatenate(parts))


def sounds(result):
    return [sound for word in result.words for sound in word.phones]


def flagged(result):
    assert result.status == "ok", result.message
    return [sound.phone for sound in sounds(result) if sound.grade != "good"]


def bad(result):
    assert result.status == "ok", result.message
    return [sound.phone for sound in sounds(result) if sound.grade == "bad"]
