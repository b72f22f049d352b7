"""What the server has its child processes do. Arguments and results must pickle."""

import gc
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import Any

from dtwcheck.audio.decode import decode
from dtwcheck.audio.encode import wav_bytes
from dtwcheck.checker import Checker
from dtwcheck.classroom.lessons.packs import starter_lessons
from dtwcheck.classroom.lessons.pronunciation import word_alone
from dtwcheck.classroom.practice import playback
from dtwcheck.classroom.practice.attempts import Outcome
from dtwcheck.classroom.practice.exercises import EXERCISES, Answer
from dtwcheck.errors import VoiceError
from dtwcheck.options import Options
from dtwcheck.result import Result
from dtwcheck.synthesis.speak import speak
from dtwcheck.synthesis.voices import find_voice
from dtwcheck.webui.trellis import trellis_of


def warm() -> None:
    """Compile and load all that a first check would."""
    # A browser's take needs FFmpeg, which WAV never tries.
    decode(starter_lessons()[0].items[0].recordings[0].read())
    with suppress(VoiceError):  # recordings still work
        take = playback.spoken("ship sheep", "en", None)
        _checker().choose(["ship", "sheep"], take)
        _checker().check("ship sheep", take, reference=take)
    gc.freeze()  # or each full collection would go through the dictionaries


def check(text: str, take: bytes, references: Sequence[bytes], **options: Any) -> Result:
    return _checker().check(text, take, reference=[*references] or None, **options)


def mark(
    exercise: str, answer: Answer, take: bytes | None, strictness: str
) -> tuple[Outcome, dict[str, Any] | None]:
    """The outcome as it is stored, and the trellis for the page in place of the whole heatmap."""
    marking, checker = EXERCISES[exercise].mark, _checker(strictness)
    assert marking
    heard = None if take is None else checker.hear(take)
    outcome = marking(checker, replace(answer, heard=heard)).packed()
    if not (outcome.result and (heatmap := outcome.result.heatmap)):
        return outcome, None
    return replace(outcome, result=replace(outcome.result, heatmap=None)), trellis_of(heatmap)


def review_reference(text: str, recording: bytes, language: str) -> tuple[str, ...]:
    return _checker().review_reference(text, recording, language=language)


def closest(text: str, take: bytes, references: Sequence[bytes], **options: Any) -> bytes:
    """The reference that a check of `take` goes by, ready to play."""
    return playback.playable(playback.closest(_checker(), text, take, references, **options))


def spoken_word(text: str, at: int, sounds: str, language: str, voice: str | None) -> bytes:
    """One word of a text, as its sentence has it read or with the sounds that were typed."""
    return wav_bytes(speak(word_alone(text, at, sounds, language), find_voice(voice, language)))


def draw(result: Result, palette: str) -> bytes:
    from dtwcheck.display.plot import heatmap_png

    return heatmap_png(result, palette)


@cache
def _checker(strictness: str = Options.strictness) -> Checker:
    return Checker(strictness=strictness)
