"""Batches for the network: rows of single words and phrases, cut from one speaker and joined."""

from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from torch import Tensor

from dtwcheck.acoustic.states import SILENCE
from dtwcheck.units import Floats, Ints
from training.augment import Augmenter
from training.corpus import manifests, read_manifest
from training.labels import NO_MARK, Labels, load_labels, per_frame
from training.nonspeech import nonspeech
from training.spectra import level_spectrum, load_spectra

ROWS, FRAMES = 40, 256
SHARES = {"libri": 0.37, "arctic": 0.07, "an4": 0.08, "learners": 0.27, "synthetic": 0.21}
# Columns of the targets. PLACE is 0, 1 or 2 for a word's first, inner and last sound.
STATE, MARK, STRESS, SOUND, PLACE = range(5)
_QUIET = np.array([SILENCE, NO_MARK, -1, -1, 1], np.float32)


@dataclass(frozen=True)
class Recording:
    power: Tensor
    targets: Floats  # (frames, 5)
    words: Ints  # (words, 2) frames


@dataclass(frozen=True)
class Speaker:
    recordings: list[Recording]
    child: bool


class Batches:
    def __init__(self, corpus: Path, work: Path, fold: int | None, seed: int) -> None:
        """Draw on every labelled speaker, less those that `fold` must not hear."""
        self.rng = np.random.default_rng(seed)
        groups: dict[tuple[str, str, bool], list[Recording]] = defaultdict(list)
        for name, manifest in manifests(corpus, work).items():
            if not (work / "labels" / f"{name}.pt").exists():
                continue
            columns = read_manifest(manifest), load_spectra(work, name), load_labels(work, name)
            for utterance, power, labels in zip(*columns, strict=True):
                if labels and (fold is None or utterance.unheard_by != fold):
                    key = utterance.source, utterance.speaker, utterance.child
                    groups[key].append(_recording(power, labels))
        self.speakers = [Speaker(found, child) for (_, _, child), found in groups.items()]
        sources = np.array([source for source, _, _ in groups])
        weights = np.sqrt([len(found) for found in groups.values()])
        for source in set(sources):
            weights[sources == source] *= SHARES[source] / weights[sources == source].sum()
        self.chances = weights / weights.sum()
        talkers = [self._pick(self._speaker()).power[:400] for _ in range(400)]
        self.augment = Augmenter(talkers, self.rng)
        self.nonspeech = [level_spectrum(nonspeech(self.rng, 2.6))[:FRAMES] for _ in range(300)]

    def draw(self) -> tuple[Tensor, Tensor]:
        """Log-mel frames (ROWS, FRAMES, bands) and targets (ROWS, FRAMES, 5)."""
        power = torch.zeros(ROWS, FRAMES, 257, dtype=torch.bfloat16)
        targets = np.tile(_QUIET, (ROWS, FRAMES, 1))
        padding = np.zeros((ROWS, FRAMES), bool)
        speakers = [self._speaker() for _ in range(ROWS)]
        for row, speaker in enumerate(speakers[:-1]):
            self._fill(speaker, power[row], targets[row], padding[row])
        start, end = self.rng.integers(60), self.rng.integers(140, FRAMES)
        power[-1, start:end] = self.nonspeech[self.rng.integers(len(self.nonspeech))][start:end]
        children = [speaker.child for speaker in speakers]
        return self.augment(power, children, torch.from_numpy(padding)), torch.from_numpy(targets)

    def _fill(self, speaker: Speaker, power: Tensor, targets: Floats, padding: np.ndarray) -> None:
        rng, at = self.rng, 0
        while at < FRAMES - 20:
            if rng.random() < 0.5:
                padding[at : at + 8] = True
                at += 8
            at += int(rng.integers(8))
            recording = self._pick(speaker)
            frames, own = self._cut(recording)
            frames, own = frames[: FRAMES - at], own[: FRAMES - at]
            end = at + len(frames)
            power[at:end] = recording.power[torch.from_numpy(frames)] * 10 ** rng.uniform(-0.3, 0.3)
            targets[at:end] = recording.targets[frames]
            targets[at:end][~own & (targets[at:end, STATE] != SILENCE), :PLACE] = -1
            at = end + int(rng.integers(6))
        if end == FRAMES:  # cut off in the middle of a word
            targets[-5:, :PLACE] = -1

    def _cut(self, recording: Recording) -> tuple[np.ndarray, np.ndarray]:
        """Frames of a few words at a new tempo, and which of them lie inside those words."""
        rng, words = self.rng, recording.words
        count = min(1 if rng.random() < 0.35 else int(rng.integers(2, 10)), len(words))
        first = int(rng.integers(len(words) - count + 1))
        if count == 1:  # long words sound more like words said alone
            other = int(rng.integers(len(words)))
            first = max(first, other, key=lambda word: words[word, 1] - words[word, 0])
        last = first + count - 1
        start, end = words[first, 0], words[last, 1]
        earliest = words[first - 1, 1] - 2 if first else 0
        latest = words[last + 1, 0] + 2 if last + 1 < len(words) else len(recording.power)
        low = rng.integers(max(earliest, start - 30, 0), start + 1)
        high = rng.integers(end, min(latest, end + 30, len(recording.power)) + 1)
        step = np.exp(rng.uniform(-0.4, 0.2))
        frames = np.arange(low, high, step).astype(np.int64).clip(max=high - 1)
        return frames, (frames >= start) & (frames < end)

    def _speaker(self) -> Speaker:
        return self.speakers[self.rng.choice(len(self.speakers), p=self.chances)]

    def _pick(self, speaker: Speaker) -> Recording:
        return speaker.recordings[self.rng.integers(len(speaker.recordings))]


def _recording(power: Tensor, labels: Labels) -> Recording:
    firsts = np.diff(labels.words, prepend=-1) != 0
    lasts = np.diff(labels.words, append=-1) != 0
    places = np.where(firsts, 0, np.where(lasts, 2, 1)).astype(np.int32)
    targets = [
        labels.states.astype(np.float32),
        per_frame(labels, labels.marks, NO_MARK),
        per_frame(labels, labels.stresses, -1),
        per_frame(labels, np.arange(len(labels.spans), dtype=np.int32), -1),
        per_frame(labels, places, 1),
    ]
    words = np.stack([labels.spans[firsts, 0], labels.spans[lasts, 1]], axis=1)
    return Recording(power, np.stack(targets, axis=1), words)
