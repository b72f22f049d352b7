"""Prepared references, kept in memory and on disk. A copy that is lost or damaged is made again."""

import io
import json
import os
from collections import OrderedDict
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import asdict, replace
from pathlib import Path
from threading import Lock
from typing import Any

import numpy as np

from dtwcheck.acoustic.network import PhoneticFrames
from dtwcheck.acoustic.stored_layers import Layer
from dtwcheck.acoustic.take import Take
from dtwcheck.audio.quality import Quality
from dtwcheck.errors import DtwcheckError
from dtwcheck.files import write_whole
from dtwcheck.home import home
from dtwcheck.template.reference import Reference
from dtwcheck.text.transcript import Sound, Transcript

FRAMES_IN_MEMORY = 6_000  # about 25 MB: a lesson's words, or some 25 sentences
BYTES_ON_DISK = 300 * 2**20
_WRITES_BETWEEN_SWEEPS = 50


class ReferenceCache:
    def __init__(self, heads: Mapping[str, Layer]) -> None:
        """`heads` are those of the network that hears the references."""
        self._heads = heads
        self._recent: OrderedDict[str, Reference] = OrderedDict()
        self._lock = Lock()
        self._writes = 0

    def get(self, key: str, transcript: Transcript, prepare: Callable[[], Reference]) -> Reference:
        """The cached reference, or a new one. `key` is a hex digest of all that it depends on."""
        with self._lock:
            if key in self._recent:
                self._recent.move_to_end(key)
                return self._recent[key]
        path = home() / "cache" / "references" / f"{key}.npz"
        try:
            reference = _unpack(path.read_bytes(), transcript, self._heads)
        except Exception:  # a damaged archive can fail in any number of ways
            packed = _pack(prepare())
            # Read back what was stored, so that the first check and the later ones agree exactly.
            reference = _unpack(packed, transcript, self._heads)
            with suppress(OSError, DtwcheckError):  # a full or read-only disk only costs time
                path.parent.mkdir(parents=True, exist_ok=True)
                write_whole(path, packed)
                self._writes += 1
                if self._writes % _WRITES_BETWEEN_SWEEPS == 1:
                    _drop_oldest(list(os.scandir(path.parent)))
        with self._lock:
            self._recent[key] = reference
            while sum(len(one.take.frames) for one in self._recent.values()) > max(
                FRAMES_IN_MEMORY, len(reference.take.frames)
            ):
                self._recent.popitem(last=False)
        return reference


def _drop_oldest(entries: list[os.DirEntry[str]]) -> None:
    total = 0
    for entry in sorted(entries, key=lambda entry: -entry.stat().st_mtime):
        total += entry.stat().st_size
        if total > BYTES_ON_DISK:
            Path(entry).unlink()


def _pack(reference: Reference) -> bytes:
    take, frames = reference.take, reference.take.frames
    facts = {
        "offset": take.offset,
        "words": [asdict(word)["variants"] for word in reference.transcript.words],
        "variants": reference.variants,
        "warnings": reference.warnings,
        "robotic": reference.robotic,
        "named": reference.named,
    }
    packed = io.BytesIO()
    np.savez(
        packed,
        facts=np.frombuffer(json.dumps(facts).encode(), np.uint8),
        spans=reference.spans,
        samples=take.samples,
        logits=frames.logits.astype(np.float16),
        embedding=frames.embedding.astype(np.float16),
        marks=frames.marks,
        stress=frames.stress,
        loudness=frames.loudness,
        hidden=np.asarray(frames.hidden, np.float16),
        pitch=() if take.kept_pitch is None else take.kept_pitch,
    )
    return packed.getvalue()


def _unpack(packed: bytes, transcript: Transcript, heads: Mapping[str, Layer]) -> Reference:
    with np.load(io.BytesIO(packed)) as stored:
        facts = json.loads(stored["facts"].tobytes())
        names = ("logits", "embedding", "marks", "stress", "loudness", "hidden")
        arrays = {name: stored[name].astype(np.float32) for name in names}
        frames = PhoneticFrames(**arrays, heads=heads)
        pitch, quality = stored["pitch"], Quality((), narrow_band=False)
        take = Take(
            stored["samples"], facts["offset"], frames, quality, pitch if len(pitch) else None
        )
        spans = stored["spans"]
    words = tuple(
        replace(word, variants=tuple(tuple(map(_sound, variant)) for variant in variants))
        for word, variants in zip(transcript.words, facts["words"], strict=True)
    )
    return Reference(
        take,
        replace(transcript, words=words),
        tuple(facts["variants"]),
        spans,
        tuple(facts["warnings"]),
        facts["robotic"],
        facts["named"],
    )


def _sound(fields: dict[str, Any]) -> Sound:
    fields["letters"] = tuple(fields["letters"])
    return Sound(**fields)
