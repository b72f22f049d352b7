"""How eSpeak NG reads a text. It runs in a child process, since odd text can crash it."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from dtwcheck.errors import TextError
from dtwcheck.phrases import phrase
from dtwcheck.worker import Worker, WorkerFailure

AMERICAN = "gmw/en-US"

_SECONDS_ALLOWED = 20
_LANGUAGE_SWITCH = re.compile(r"\([\w-]+\)")
_WORKER = Worker(Path(__file__).with_name("espeak_child.py"))


@dataclass(frozen=True)
class Phoneme:
    ipa: str
    stress: int


@dataclass(frozen=True)
class EspeakReading:
    words: tuple[tuple[Phoneme, ...], ...]  # a number, for one, is read as several
    borrowed: bool  # by the rules of another language

    @property
    def phonemes(self) -> tuple[Phoneme, ...]:
        return tuple(phoneme for word in self.words for phoneme in word)


@lru_cache(maxsize=8192)
def read(text: str, voice: str, *, as_phonemes: bool = False) -> EspeakReading:
    """With `as_phonemes`, names between [[ and ]] are taken as the voice's own phonemes."""
    request = {"voice": voice, "text": text, "as_phonemes": as_phonemes}
    try:
        answer = _WORKER.ask(request, seconds=_SECONDS_ALLOWED)
    except WorkerFailure as failure:
        raise TextError(
            phrase(
                "eSpeak NG {failure} while reading {text}. Spell the word another way, or "
                "give its sounds, as in {ipa}.",
                failure=failure,
                text=repr(text[:40]),
                ipa="[read]{/red/}",
            )
        ) from failure
    words = (_phonemes(word) for word in _LANGUAGE_SWITCH.sub("", answer).split())
    return EspeakReading(tuple(filter(None, words)), borrowed=bool(_LANGUAGE_SWITCH.search(answer)))


def _phonemes(word: str) -> tuple[Phoneme, ...]:
    phonemes: list[Phoneme] = []
    for marked in word.split("|"):
        ipa = "".join(c for c in marked if c not in "ˈˌ" and unicodedata.category(c)[0] in "LM")
        ipa = ipa[:1] + ipa[1:].removesuffix("ɜ")  # how the digit of tone 3 comes out
        if any(unicodedata.category(c) in ("Ll", "Lu", "Lo") for c in ipa):
            phonemes.append(Phoneme(ipa, 1 if "ˈ" in marked else 2 if "ˌ" in marked else 0))
        elif phonemes:  # a mark such as ʲ belongs to the sound before it
            phonemes[-1] = Phoneme(phonemes[-1].ipa + ipa, phonemes[-1].stress)
    return tuple(phonemes)
