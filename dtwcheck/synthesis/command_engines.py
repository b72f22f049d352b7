"""Speech engines that are command-line programs."""

import re
import subprocess
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from dtwcheck.errors import VoiceError
from dtwcheck.files import reason
from dtwcheck.phrases import phrase
from dtwcheck.synthesis import engine_input
from dtwcheck.synthesis.presets import Voice
from dtwcheck.text.transcript import Transcript

_SECONDS_TO_LIST = 10


@cache
def flite_voices() -> tuple[str, ...]:
    try:
        listed = subprocess.run(["flite", "-lv"], capture_output=True, timeout=_SECONDS_TO_LIST)
    except (OSError, subprocess.TimeoutExpired):
        return ()
    return tuple(listed.stdout.decode(errors="replace").partition(":")[2].split())


def run_flite(transcript: Transcript, voice: Voice, output: Path, seconds: float) -> None:
    if voice.voice not in flite_voices():  # Flite would take its default without a word
        raise VoiceError(
            phrase(
                "Flite has no voice {voice} here. Choose another voice.", voice=repr(voice.voice)
            )
        )
    text, additions = engine_input.for_flite(transcript)
    lexicon = output.with_name("lexicon.txt")
    lexicon.write_text(additions, encoding="ascii")
    command = ["flite", "-voice", voice.voice, "-add_lex", str(lexicon)]
    if voice.speed != 1:
        command += ["--setf", f"duration_stretch={1 / voice.speed:.3f}"]
    _run([*command, "-t", text, "-o", str(output)], "", voice, output, seconds)


def run_command(transcript: Transcript, voice: Voice, output: Path, seconds: float) -> None:
    values = {"{text}": engine_input.plain_text(transcript), "{output}": str(output)}
    command = [re.sub(r"\{text\}|\{output\}", lambda m: values[m[0]], p) for p in voice.command]
    _run(command, values["{text}"], voice, output, seconds)


def _run(command: Sequence[str], text: str, voice: Voice, output: Path, seconds: float) -> None:
    log = output.with_name("errors.txt")  # on Windows, a hung program's child would hold a pipe
    with log.open("wb") as errors:
        try:
            done = subprocess.run(
                command,
                input=text.encode(),
                stdout=subprocess.DEVNULL,
                stderr=errors,
                timeout=seconds,
            )
        except subprocess.TimeoutExpired:
            raise voice.failure(f"gave no answer in {seconds:g} seconds") from None
        except (OSError, ValueError) as cause:
            raise voice.failure(f"could not start ({reason(cause)})") from None
    if done.returncode:
        last_words = log.read_text("utf-8", "replace").strip().rpartition("\n")[2][:200]
        raise voice.failure(f"failed ({last_words or f'exit status {done.returncode}'})")
