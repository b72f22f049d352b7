"""Pitch tracks and spectra of the training speech, kept in the work folder for train_prosody."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from dtwcheck.audio.decode import decode
from dtwcheck.audio.fine_pitch import track_fine_pitch
from dtwcheck.audio.mel import log_mel
from dtwcheck.audio.octaves import semitones
from dtwcheck.units import Floats

_EVERY = 4  # of the recordings that are not Mandarin


@dataclass(frozen=True)
class Track:
    row: dict[str, Any]
    pitch: Floats  # semitones for each 10 ms of the file
    bands: Floats  # log-mels


def read_tracks(corpus: Path, work: Path) -> Iterator[Track]:
    """All the Mandarin, and a share of the other voices, children's among them."""
    rows = [
        json.loads(line)
        for name in ("world", "learners")
        for line in (corpus / f"{name}.jsonl").read_text("utf-8").splitlines()
    ]
    for number, row in enumerate(rows):
        if "pinyin" not in row and number % _EVERY:
            continue
        path = work / "tracks" / Path(row["audio"]).with_suffix(".npz")
        if not path.exists():
            samples = decode(corpus / row["audio"]).samples
            path.parent.mkdir(parents=True, exist_ok=True)
            bands = log_mel(samples).astype(np.float16)
            np.savez(path, pitch=semitones(track_fine_pitch(samples)), bands=bands)
        with np.load(path) as stored:
            yield Track(row, stored["pitch"], stored["bands"].astype(np.float32))
