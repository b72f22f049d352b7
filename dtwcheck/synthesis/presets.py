"""The voice record, and the TOML files that describe one."""

import codecs
import hashlib
import tomllib
from dataclasses import astuple, dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from dtwcheck.errors import TextError, VoiceError
from dtwcheck.files import read_limited
from dtwcheck.phrases import phrase
from dtwcheck.text import languages

ENGINES = ("espeak", "hibari", "flite", "system", "command")

_REVISION = 3  # raise it when the same preset starts to sound different, to refresh caches
_MAX_BYTES = 2**20
_SPEEDS = (0.5, 2.0)
_SETTINGS: dict[str, tuple[type | tuple[type, ...], str]] = {
    "engine": (str, "text in quotes"),
    "language": (str, "text in quotes"),
    "description": (str, "text in quotes"),
    "voice": (str, "text in quotes"),
    "speed": ((int, float), "a number"),
    "any_language": (bool, "true or false"),
    "command": (list, "a list of texts in quotes"),
}


@dataclass(frozen=True)
class Voice:
    name: str
    language: str
    engine: str  # one of ENGINES; "espeak" and "system" go through pyttsx3
    description: str = ""
    voice: str = ""  # the engine's own name for it; empty lets the engine choose
    speed: float = 1.0
    any_language: bool = False  # follow the text's language, at this speed
    command: tuple[str, ...] = ()

    @cached_property
    def fingerprint(self) -> str:
        """For cache keys: it changes whenever the preset does."""
        return hashlib.sha256(repr((_REVISION, astuple(self))).encode()).hexdigest()[:16]

    def failure(self, what_it_did: str) -> VoiceError:
        return VoiceError(
            phrase(
                "The voice {name} {what_it_did}. Choose another voice, or record a reference.",
                name=self.name,
                what_it_did=what_it_did,
            )
        )


def read_preset(path: Path) -> Voice:
    """The voice takes the file's name."""
    data = read_limited(path, _MAX_BYTES, "voice preset", VoiceError)
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = data.decode("utf-16" if wide else "utf-8-sig")
        return _voice(path.stem.lower(), tomllib.loads("\n".join(text.splitlines())))
    except UnicodeDecodeError:
        raise VoiceError(
            phrase("The voice preset {path} is not in UTF-8. Save it as UTF-8.", path=path)
        ) from None
    except (ValueError, TextError) as cause:
        raise VoiceError(
            phrase("Correct the voice preset {path}: {cause_phrase}", path=path, cause_phrase=cause)
        ) from None


def _voice(name: str, settings: dict[str, Any]) -> Voice:
    for key, value in settings.items():
        if key not in _SETTINGS:
            raise ValueError(f"there is no setting {key!r}. Use: {', '.join(_SETTINGS)}.")
        kind, wanted = _SETTINGS[key]
        items = value if isinstance(value, list) else []
        if not isinstance(value, kind) or not all(isinstance(item, str) for item in items):
            raise ValueError(f"{key} must be {wanted}.")
    voice = Voice(
        name,
        languages.normalise(settings.get("language", "en")),
        settings.get("engine", "espeak").strip().lower(),
        settings.get("description", "").strip(),
        settings.get("voice", "").strip(),
        float(settings.get("speed", 1)),
        settings.get("any_language", False),
        tuple(settings.get("command", ())),
    )
    _check(voice)
    return voice


def _check(voice: Voice) -> None:
    if voice.engine not in ENGINES:
        raise ValueError(f"there is no engine {voice.engine!r}. Use one of: {', '.join(ENGINES)}.")
    if not _SPEEDS[0] <= voice.speed <= _SPEEDS[1]:
        raise ValueError(f"speed must be from {_SPEEDS[0]} to {_SPEEDS[1]}.")
    if voice.engine == "command" and not any("{output}" in part for part in voice.command[1:]):
        raise ValueError('command must name its output, as in ["say", "-o", "{output}"].')
    if voice.command and voice.engine != "command":
        raise ValueError('a command needs engine = "command".')
    if voice.engine == "command" and voice.speed != 1:
        raise ValueError("give the speed in the command's own options.")
    if voice.any_language and voice.engine not in ("espeak", "hibari", "system"):
        raise ValueError('any_language needs the engine "espeak", "hibari" or "system".')
    if voice.engine == "hibari" and (voice.voice or not languages.is_english(voice.language)):
        raise ValueError("hibari has one voice, in English. Leave out voice and language.")
    if voice.engine == "flite" and not (voice.voice and languages.is_english(voice.language)):
        raise ValueError('Flite speaks only English, and needs a voice such as voice = "rms".')
    if voice.engine == "espeak" and not (voice.voice or languages.espeak_voice(voice.language)):
        raise ValueError(f"eSpeak NG has no voice for {voice.language}. Use another engine.")
