"""Recordings as a page plays them: WAV on the clock that a result's times refer to."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from dtwcheck.audio.decode import decode
from dtwcheck.audio.encode import wav_bytes
from dtwcheck.checker import Checker
from dtwcheck.errors import DtwcheckError, VoiceError
from dtwcheck.synthesis.speak import speak
from dtwcheck.synthesis.voices import Voice, find_voice, list_voices
from dtwcheck.text.languages import are_alike
from dtwcheck.text.transcribe import transcribe
from dtwcheck.units import SAMPLE_RATE, Seconds

_MARGIN: Seconds = 0.12  # around an excerpt, as a wrong sound may lie just outside its word


def playable(recording: bytes) -> bytes:
    return wav_bytes(decode(recording).samples)


def excerpt(recording: bytes, start: Seconds, end: Seconds) -> bytes:
    first, last = (round(max(at, 0) * SAMPLE_RATE) for at in (start - _MARGIN, end + _MARGIN))
    return wav_bytes(decode(recording).samples[first:last])


def spoken(text: str, language: str, voice: str | None) -> bytes:
    """The synthetic reference, as the checker hears it."""
    return wav_bytes(speak(transcribe(text, language), find_voice(voice, language)))


def has_voice(language: str, voice: str | None) -> bool:
    try:
        find_voice(voice, language)
    except VoiceError:
        return False
    return True


def closest(
    checker: Checker, text: str, take: bytes, references: Sequence[bytes], **options: Any
) -> bytes:
    """The one of several references that a check of `take` goes by."""
    if len(references) == 1:
        return references[0]
    with suppress(DtwcheckError):
        return references[
            checker.check(text, take, reference=[*references], **options).reference or 0
        ]
    return references[0]


def voices_for(language: str) -> list[Voice]:
    return [one for one in list_voices() if one.any_language or are_alike(one.language, language)]
