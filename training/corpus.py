"""The training recordings, with their pronunciations, marks and folds."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from zlib import crc32

from dtwcheck.text.matching import match_phones

Phone = tuple[str, int | None]  # name and stress
FOLDS = (0, 1)
ENGINES_HELD_OUT = {"pico": 0, "piper": 1, "flite-kal16": 0, "flite-rms": 1}


@dataclass(frozen=True)
class Utterance:
    audio: Path
    text: str
    speaker: str
    source: str  # libri, arctic, an4, learners or synthetic
    row: dict[str, Any] = field(repr=False)

    @property
    def child(self) -> bool:
        return bool(self.row.get("age", 99) <= 12)

    @property
    def unheard_by(self) -> int | None:
        """The fold whose network is kept from this speaker, so that the scorer can learn on it."""
        if self.source == "synthetic":
            return ENGINES_HELD_OUT.get(self.speaker)
        if self.source == "arctic":
            return int(self.speaker.endswith("slt"))
        lot = crc32(self.speaker.encode()) // 7 % (2 if self.source == "learners" else 6)
        return lot if lot in FOLDS else None

    def pronunciations(self) -> list[list[list[Phone]]]:
        """The variants of each word."""
        if self.source == "synthetic":
            return [[list(map(_split_stress, word))] for word in self.row["phones"]]
        from dtwcheck.text.transcribe import transcribe

        return [
            [[(str(sound.phone), sound.stress) for sound in variant] for variant in word.variants]
            for word in transcribe(self.markup()).words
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
            "synthetic" if synthetic else row["audio"].split("/")[0],
            row,
        )
        for row in rows
    ]


def manifests(corpus: Path, work: Path) -> dict[str, Path]:
    paths = [corpus / "native.jsonl", corpus / "learners.jsonl"]
    return {path.stem: path for path in paths + sorted(work.glob("synthetic/*.jsonl"))}


def carry_marks(word: dict[str, Any], phones: Sequence[str]) -> list[float | None]:
    """The experts' marks moved onto our own phones, as their lexicon differs from ours."""
    marks: list[float | None] = [None] * len(phones)
    for theirs, ours in match_phones(word["phones"], phones).items():
        marks[ours] = word["marks"][theirs]
    return marks


def _split_stress(name: str) -> Phone:
    return (name[:-1], int(name[-1])) if name[-1].isdigit() else (name, None)
