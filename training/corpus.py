"""The training recordings, with their pronunciations, marks and folds."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple
from zlib import crc32

from dtwcheck.acoustic.unit_sets import unit_of_sound
from dtwcheck.errors import TextError
from dtwcheck.text.inventory import unit_of
from dtwcheck.text.language_sounds import base_language
from dtwcheck.text.matching import match_phones
from dtwcheck.text.phones import IPA
from dtwcheck.text.pinyin import syllable_sounds
from dtwcheck.text.transcribe import transcribe

FOLDS = (0, 1)
UNSEEN_LANGUAGE = "ro"  # kept from fold 0 altogether, to show how a new language fares
_ENGINES_HELD_OUT = {"flite-kal16": 0, "flite-rms": 1}
_AMERICAN_SOURCES = ("arctic", "an4", "synthetic")
_ONE_VOICE_SETS = ("hsk", "tofugu", "kerstin", "aishell")


class Phone(NamedTuple):
    unit: str
    stress: int | None  # None unless it is a syllable's nucleus


Variants = list[list[Phone]]


@dataclass(frozen=True)
class Utterance:
    audio: Path
    text: str
    speaker: str
    source: str  # its folder, such as libri, learners or voices; or synthetic
    row: dict[str, Any] = field(repr=False)

    @property
    def language(self) -> str:
        return base_language(self.row.get("language", "en").lower())

    @property
    def tag(self) -> str:
        """The language with its accent, where that is known."""
        tag = self.row.get("language", "en")
        return "en-us" if tag == "en" and self.source in _AMERICAN_SOURCES else tag

    @property
    def child(self) -> bool:
        return bool(self.row.get("age", 99) <= 12)

    @property
    def unheard_by(self) -> int | None:
        """The fold whose network is kept from this speech, so that the scorer can learn on it.

        Neither fold's speech is in the trunk that both folds' networks start from.
        """
        if self.source == "synthetic":
            return _ENGINES_HELD_OUT.get(self.speaker)
        if self.language == UNSEEN_LANGUAGE:
            return 0
        if self.source == "arctic":
            return None
        who = self.audio.name if self.source in _ONE_VOICE_SETS else self.speaker
        lots = {"learners": 2, "commands": 4}.get(self.source, 9)
        lot = crc32(who.encode()) // 7 % lots
        return lot if lot in FOLDS else None

    def pronunciations(self) -> list[Variants] | None:
        """The variants of each word, or in Mandarin of each syllable. None if any is unknown."""
        if phones := self.row.get("phones"):
            return [[list(map(_from_arpabet, word))] for word in phones]
        if pinyin := self.row.get("pinyin"):
            syllables = [syllable_sounds(syllable[:-1]) for syllable in pinyin.split()]
            return [
                [[Phone(unit_of(one.ipa, "zh"), 0 if one.nucleus else None) for one in sounds]]
                for sounds in syllables
            ]
        try:
            transcript = transcribe(self.markup(), self.tag)
        except TextError:
            return None
        if any(word.source == "letters" for word in transcript.words):
            return None
        return [
            [
                [Phone(unit_of_sound(sound, self.language), sound.stress) for sound in variant]
                for variant in word.variants
            ]
            for word in transcript.words
        ]

    def markup(self) -> str:
        """The text as the product should read it. AN4 spells, so its "a" is the letter."""
        if self.source != "an4":
            return self.text
        return " ".join("[a]{EY1}" if word == "a" else word for word in self.text.split())


def read_manifest(path: Path) -> list[Utterance]:
    rows = map(json.loads, path.read_text("utf-8").splitlines())
    synthetic = path.parent.name == "synthetic"
    return [
        Utterance(
            path.parent / row["audio"],
            row["text"],
            row["speaker"],
            "synthetic" if synthetic else row["audio"].split("/")[-2],
            row,
        )
        for row in rows
    ]


def manifests(corpus: Path, work: Path) -> dict[str, Path]:
    paths = [corpus / f"{name}.jsonl" for name in ("native", "learners", "world")]
    return {path.stem: path for path in paths + sorted(work.glob("synthetic/*.jsonl"))}


def carry_marks(word: dict[str, Any], phones: Sequence[str]) -> list[float | None]:
    """The experts' marks moved onto our own ARPAbet phones, as their lexicon differs from ours."""
    marks: list[float | None] = [None] * len(phones)
    for theirs, ours in match_phones(word["phones"], phones).items():
        marks[ours] = word["marks"][theirs]
    return marks


def _from_arpabet(name: str) -> Phone:
    ipa = "ə" if name == "AH0" else IPA[name.rstrip("012")]
    return Phone(unit_of(ipa, "en"), int(name[-1]) if name[-1].isdigit() else None)
