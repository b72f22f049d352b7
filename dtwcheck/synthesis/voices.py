"""The voices on offer: shipped presets, the user's own, and eSpeak NG's other languages."""

import logging
import os
import shutil
import sys
from dataclasses import replace
from functools import cache, lru_cache
from importlib import resources
from pathlib import Path

from dtwcheck.errors import VoiceError
from dtwcheck.home import home
from dtwcheck.phrases import phrase
from dtwcheck.synthesis import hibari
from dtwcheck.synthesis.command_engines import flite_voices
from dtwcheck.synthesis.presets import Voice, read_preset
from dtwcheck.text import languages

__all__ = ["Voice", "find_voice", "list_voices"]

DEFAULT = "default"

_BRITISH = "British English, eSpeak NG"

_log = logging.getLogger(__name__)


def list_voices() -> list[Voice]:
    """The presets that can run here, the default first. A faulty one is logged and left out."""
    voices = []
    for name, path in _preset_files().items():
        try:
            voice = _preset(path)
        except VoiceError as error:
            _log.warning("Leaving out the voice %s. %s", name, error)
        else:
            if not _lack(voice) and (voice.engine != "flite" or voice.voice in flite_voices()):
                voices.append(voice)
    return sorted(voices, key=lambda v: (v.name != DEFAULT, v.language != "en", v.language, v.name))


def find_voice(name: str | None, language: str) -> Voice:
    """The named voice, or with None the usual one for `language`. It starts no process."""
    tag = languages.normalise(language)
    wanted = (name or "").strip().lower() or DEFAULT
    files = _preset_files()
    if wanted == DEFAULT or wanted == _espeak_name(tag):
        voice = _usual(tag, files)
    elif wanted in files:
        voice = _preset(files[wanted])
    else:
        names = ", ".join(voice.name for voice in list_voices())
        raise VoiceError(
            phrase(
                "There is no voice {wanted}. Use one of: {names}.",
                wanted=repr(wanted[:40]),
                names=names,
            )
        )
    if lack := _lack(voice):
        raise VoiceError(
            phrase(
                "The voice {name} needs {lack}. Choose another voice.", name=voice.name, lack=lack
            )
        )
    if voice.engine == "hibari" and languages.is_british(tag):  # its one voice is American
        return replace(voice, engine="espeak", language=tag, description=_BRITISH)
    if languages.are_alike(voice.language, tag):
        return replace(voice, language=tag) if voice.engine == "system" else voice
    if voice.any_language and voice.engine == "system":
        return replace(voice, language=tag, voice="")
    if voice.any_language:
        return replace(_espeak(tag), name=voice.name, speed=voice.speed)
    raise VoiceError(
        phrase(
            "The voice {name} speaks {language}, and the text is in {tag}. Change the "
            "language, or leave the voice out.",
            name=voice.name,
            language=voice.language,
            tag=tag,
        )
    )


def _usual(tag: str, files: dict[str, Path]) -> Voice:
    if languages.is_english(tag):
        return _preset(files[DEFAULT])
    espeak = languages.espeak_voice(tag)
    for path in files.values():
        try:
            voice = _preset(path)
        except VoiceError:
            continue  # it may be for any language; naming it, or listing voices, tells the fault
        same_accent = languages.espeak_voice(voice.language) is espeak
        if languages.are_alike(voice.language, tag) and same_accent and not _lack(voice):
            return voice
    return _espeak(tag)


def _espeak(tag: str) -> Voice:
    espeak = languages.espeak_voice(tag)
    if espeak is None:
        raise VoiceError(
            phrase(
                "There is no synthetic voice for the language {tag}. Record a reference instead.",
                tag=tag,
            )
        )
    return Voice(_espeak_name(tag), tag, "espeak", f"{espeak.name}, eSpeak NG")


def _espeak_name(tag: str) -> str:
    return f"espeak-{tag}"


def _lack(voice: Voice) -> str:
    """What it needs and this computer does not have."""
    if voice.engine == "system":
        return "" if sys.platform in ("win32", "darwin") else "Windows or macOS"
    if voice.engine in ("espeak", "hibari"):
        return ""
    program = voice.command[0] if voice.command else "flite"
    return "" if shutil.which(program) else f"the program {program}, which is not installed"


def _preset_files() -> dict[str, Path]:
    """By name, shipped ones first. The user's file replaces a shipped one of the same name."""
    return _shipped_files() | _files_in(home() / "voices")


@cache
def _shipped_files() -> dict[str, Path]:
    return _files_in(Path(str(resources.files("dtwcheck.tts_voices"))))


def _files_in(folder: Path) -> dict[str, Path]:
    paths = sorted(folder.glob("[!.]*")) if os.access(folder, os.R_OK) else []
    return {path.stem.lower(): path for path in paths if path.suffix.lower() == ".toml"}


def _preset(path: Path) -> Voice:
    try:
        status = path.stat()
    except OSError:
        return read_preset(path)  # which words the failure
    return _preset_as_of(path, status.st_mtime_ns, status.st_size)


@lru_cache(maxsize=256)
def _preset_as_of(path: Path, _modified: int, _size: int) -> Voice:
    voice = read_preset(path)
    missing = voice.engine == "hibari" and not hibari.is_installed()
    return replace(voice, engine="espeak") if missing else voice
