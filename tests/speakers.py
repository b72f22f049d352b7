"""Clear-cut recordings for tests of the pages and the store."""

from functools import cache

import needs
import numpy as np

from dtwcheck.audio.encode import wav_bytes
from dtwcheck.synthesis.speak import speak
from dtwcheck.synthesis.voices import find_voice
from dtwcheck.text.transcribe import transcribe

SILENCE = wav_bytes(np.zeros(16000, np.float32))


@cache
def saying(text, language="en", voice=None):
    """A WAV, with a little room either side."""
    samples = np.pad(speak(transcribe(text, language), find_voice(voice, language)), 8000)
    return wav_bytes(0.7 * samples + np.random.default_rng(0).normal(0, 3e-4, len(samples)))


def clearly(text):
    """By the best voice, for a take that also has to pass through a browser's recorder."""
    needs.program("flite")
    return saying(text, voice="flite-rms")
