"""Batches for the network: rows of single words and phrases, cut from one speaker and joined."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
import torch
from torch import Tensor

from dtwcheck.acoustic.states import SILENCE, STATES_PER_UNIT, UNIT_INDEX, phone_of
from dtwcheck.text.phones import SOUND_CLASSES, VOWELS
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
_SINGLE_WORDS = 0.6  # of the pieces, which makes about a third of the frames
_STATE_PHONES = [phone_of(state // STATES_PER_UNIT) for state in range(SILENCE + 1)]
_IS_VOWEL = np.isin(_STATE_PHONES, sorted(VOWELS))
_IS_STOP = np.isin(_STATE_PHONES, SOUND_CLASSES["stops"] + SOUND_CLASSES["affricates"])
_QUIET = np.array([SILENCE, NO_MARK, -1, -1, 1], np.float32)


@dataclass(frozen=True)
class Recording:
    power: Tensor
    targets: Floats  # (frames, 5)
    words: Ints  # (words, 2) frames
    carefulness: Floats  # how much each word is like one said alone


@dataclass(frozen=True)
class Speaker:
    recordings: list[Recording]
    child: bool

    @cached_property
    def words(self) -> list[tuple[int, int]]:
        return [
            (at, word) for at, one in enumerate(self.recordings) for word in range(len(one.words))
        ]

    @cached_property
    def word_odds(self) -> np.ndarray:
        """Cumulative, for drawing a word to stand alone."""
        totals = np.concatenate([one.carefulness for one in self.recordings]).cumsum(dtype=float)
        return totals / totals[-1]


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
            recording, first, count = self._choose_words(speaker)
            frames, own = self._cut(recording, first, count)
            frames, own = frames[: FRAMES - at], own[: FRAMES - at]
            end = at + len(frames)
            power[at:end] = recording.power[torch.from_numpy(frames)] * 10 ** rng.uniform(-0.3, 0.3)
            targets[at:end] = recording.targets[frames]
            targets[at:end][~own & (targets[at:end, STATE] != SILENCE), :PLACE] = -1
            at = end + int(rng.integers(6))
        if end == FRAMES:  # cut off in the middle of a word
            targets[-5:, :PLACE] = -1

    def _cut(self, recording: Recording, first: int, count: int) -> tuple[np.ndarray, np.ndarray]:
        """Frames of a few words at a new tempo, and which of them lie inside those words."""
        rng, words = self.rng, recording.words
        last = first + count - 1
        start, end = words[first, 0], words[last, 1]
        earliest = words[first - 1, 1] - 2 if first else 0
        latest = words[last + 1, 0] + 2 if last + 1 < len(words) else len(recording.power)
        low = rng.integers(max(earliest, start - 30, 0), start + 1)
        high = rng.integers(end, min(latest, end + 40, len(recording.power)) + 1)
        states = recording.targets[:, STATE].astype(int)
        if rng.random() < 0.35 and not _IS_STOP[states[start]]:  # a recording that starts late
            opening = int(
                (
                    recording.targets[start : start + 20, SOUND] == recording.targets[start, SOUND]
                ).sum()
            )
            low = start + rng.integers(opening // 2 + 1)
        # Vowels stretch more than consonants do, above all in a word said alone.
        stretch = np.exp(
            rng.uniform(-0.2, 0.3)
            + rng.uniform(-0.1, 0.45 if count == 1 else 0.25) * _IS_VOWEL[states[low:high]]
        )
        frames = low + np.searchsorted(stretch.cumsum(), np.arange(0.5, stretch.sum()))
        return frames.clip(max=high - 1), (frames >= start) & (frames < end)

    def _choose_words(self, speaker: Speaker) -> tuple[Recording, int, int]:
        """A recording, a word of it, and how many words to take from there."""
        rng = self.rng
        if rng.random() < _SINGLE_WORDS:
            index, word = speaker.words[np.searchsorted(speaker.word_odds, rng.random())]
            return speaker.recordings[index], word, 1
        recording = self._pick(speaker)
        count = min(int(rng.integers(2, 10)), len(recording.words))
        return recording, int(rng.integers(len(recording.words) - count + 1)), count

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
    pause_after = np.append(words[1:, 0] - words[:-1, 1] > 12, True)
    vowels = np.where(
        _IS_VOWEL[labels.units * STATES_PER_UNIT] & (labels.units != UNIT_INDEX["AX"]),
        np.diff(labels.spans)[:, 0] / _vowel_frames(labels.units),
        0.2,
    )
    longest = np.maximum.reduceat(vowels, np.flatnonzero(firsts)).clip(max=1.8)
    sizes = np.bincount(labels.words)
    carefulness = longest**3 * (1 + 3 * pause_after) * np.where(sizes < 3, 0.3, 3 / sizes)
    return Recording(power, np.stack(targets, axis=1), words, carefulness.astype(np.float32))


def _vowel_frames(units: Ints) -> np.ndarray:
    """Roughly how long a stressed vowel lasts; the lax ones are short even when said with care."""
    return np.where(np.isin(units, [UNIT_INDEX[name] for name in ("AH", "EH", "IH", "UH")]), 9, 16)
