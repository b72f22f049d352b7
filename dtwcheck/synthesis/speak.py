"""Say a transcript with a synthetic voice."""

import logging
import tempfile
from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import replace
from pathlib import Path
from typing import TypeAlias, TypeVar

import numpy as np

from dtwcheck.audio.decode import decode
from dtwcheck.errors import AudioError, TextError, VoiceError
from dtwcheck.files import reason
from dtwcheck.phrases import phrase
from dtwcheck.synthesis import command_engines, engine_input, hibari
from dtwcheck.synthesis.presets import Voice
from dtwcheck.synthesis.question_tune import with_question_tune
from dtwcheck.text.script import is_latin
from dtwcheck.text.transcribe import require_readable
from dtwcheck.text.transcript import Transcript
from dtwcheck.units import SAMPLE_RATE, Samples
from dtwcheck.worker import Worker, WorkerFailure

SECONDS_ALLOWED = 30.0

_WORDS_PER_MINUTE = 150
_SILENCE = 0.003  # -50 dB
_PYTTSX3 = Worker(Path(__file__).with_name("pyttsx3_child.py"))
_MARGIN = SAMPLE_RATE // 10

_log = logging.getLogger(__name__)

Value = TypeVar("Value")
Speeches: TypeAlias = dict[tuple[Transcript, Voice], Samples | VoiceError]
_given: ContextVar[Speeches | None] = ContextVar("given", default=None)


class SpeechWanted(Exception):
    """Another program has to say this transcript, in this voice. See `with_speeches`."""

    def spoken(self) -> Speeches:
        transcript, voice = self.args
        try:
            return {(transcript, voice): _from_program(transcript, voice)}
        except VoiceError as failure:
            return {(transcript, voice): failure}


def with_speeches(speeches: Speeches, work: Callable[[], Value]) -> Value:
    """Do work that must not wait for another program: speech not given raises SpeechWanted."""
    before = _given.set(speeches)
    try:
        return work()
    finally:
        _given.reset(before)


def speak(transcript: Transcript, voice: Voice) -> Samples:
    """Safe from many threads. Raises VoiceError on any failure, time-out or silent output."""
    _refuse_unreadable(transcript, voice)
    return with_question_tune(transcript, _from_engine(transcript, voice))


def _from_engine(transcript: Transcript, voice: Voice) -> Samples:
    if voice.engine == "hibari":
        try:
            return hibari.say(transcript, voice.speed)
        except Exception as cause:  # onnxruntime's errors share no narrower base
            _log.warning("The natural voice failed, so eSpeak NG speaks instead: %s", cause)
            voice = replace(voice, engine="espeak")
    given = _given.get()
    samples = _from_program(transcript, voice) if given is None else given.get((transcript, voice))
    if samples is None:
        raise SpeechWanted(transcript, voice)
    if isinstance(samples, VoiceError):
        raise samples
    # eSpeak leaves no silence, and a lone vowel with none around it is taken for a hum.
    return np.pad(samples, _MARGIN) if voice.engine == "espeak" else samples


def _from_program(transcript: Transcript, voice: Voice) -> Samples:
    run = {"flite": command_engines.run_flite, "command": command_engines.run_command}.get(
        voice.engine, _pyttsx3
    )
    try:
        with tempfile.TemporaryDirectory(prefix="dtwcheck-", ignore_cleanup_errors=True) as folder:
            output = Path(folder) / "speech.wav"
            run(transcript, voice, output, SECONDS_ALLOWED)
            if not output.exists():
                raise voice.failure("wrote no recording")
            samples = decode(output).samples
    except OSError as cause:
        raise VoiceError(
            phrase(
                "Cannot write to the folder for temporary files: {cause_phrase}. Make room there.",
                cause_phrase=reason(cause),
            )
        ) from None
    except (AudioError, TextError) as cause:
        raise VoiceError(
            phrase(
                "The voice {name} gave no usable recording. {cause_phrase}",
                name=voice.name,
                cause_phrase=cause,
            )
        ) from None
    if not np.any(np.abs(samples) > _SILENCE):
        raise voice.failure("gave only silence")
    return samples


def _refuse_unreadable(transcript: Transcript, voice: Voice) -> None:
    """eSpeak would name the letters and Flite skip them, and learners be marked against that."""
    if voice.engine not in ("espeak", "flite", "hibari"):
        return
    unread = (s.ipa for word in transcript.words for s in word.variants[0] if s.phone is None)
    if any(voice.engine != "espeak" or not is_latin(letter) for letter in unread):
        try:
            require_readable(transcript)
        except TextError as cause:
            raise VoiceError(
                phrase(
                    "The voice {name} cannot read the text. {cause_phrase}",
                    name=voice.name,
                    cause_phrase=cause,
                )
            ) from None


def _pyttsx3(transcript: Transcript, voice: Voice, output: Path, seconds: float) -> None:
    is_espeak = voice.engine == "espeak"
    language = transcript.language if transcript.english else voice.language
    request = {
        "driver": "espeak" if is_espeak else None,
        "voice": voice.voice or (engine_input.espeak_file(language) if is_espeak else ""),
        "language": voice.language,
        "words_per_minute": round(_WORDS_PER_MINUTE * voice.speed),
        "text": engine_input.for_espeak(transcript)
        if is_espeak
        else engine_input.plain_text(transcript),
        "output": str(output),
    }
    try:
        _PYTTSX3.ask(request, seconds=seconds)
    except WorkerFailure as failure:
        raise voice.failure(str(failure)) from None
