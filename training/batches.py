"""Batches for the network: rows of single words and phrases, cut from one pool and joined."""

from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor

from dtwcheck.acoustic.outputs import (
    LENIENT_HEAD,
    SILENCE_OUTPUT,
    STATE_OUTPUTS,
    STATES_PER_UNIT,
    UNIT_NUMBER,
)
from dtwcheck.text.inventory import UNITS
from dtwcheck.text.ipa_chart import CHART, Consonant
from dtwcheck.text.language_sounds import units_of_language
from dtwcheck.units import Floats
from training.augment import Augmenter
from training.high_voice import with_high_voice
from training.network import head_number
from training.nonspeech import nonspeech
from training.pools import (
    LENIENT_TRUST,
    QUIET,
    SOUND,
    STATE,
    STRETCHES,
    TRUST,
    Pool,
    Recording,
    unit_of_state,
)
from training.spectra import level_spectrum

ROWS, FRAMES = 32, 256
_SINGLE_WORDS = 0.6  # of the pieces, which makes about a third of the frames
_HIGH_VOICES = 0.25
_DRAWN_OUT = 0.12  # of single words
_SHARED_HEAD_ALONE = 0.2  # of rows, so that it serves languages with no head of their own
_LENIENT = 0.55  # of learners' rows
_UNHEARD = np.array([-1, 0, -1, -1, -1, 0], np.float32)
_MANNERS = [sound.manner if isinstance(sound, Consonant) else "" for sound in map(CHART.get, UNITS)]
_IS_STOP = np.isin([*_MANNERS, ""], ("stop", "affricate"))
_IS_HELD = np.isin([*_MANNERS, ""], ("fricative", "nasal", "affricate"))
_PLAIN_STOPS = [UNIT_NUMBER[unit] for unit in "ptk"]
_MAY_BE_UNRELEASED = [UNIT_NUMBER["pʰ"], UNIT_NUMBER["tʰ"]]

_PRIOR_WEIGHT = 0.7
_RAREST = -2.5  # log prior, against a language's average state
_STRANGERS = 0.12  # share of the other units that each row must also beat
_ABSENT = -30.0


class Batch(NamedTuple):
    frames: Tensor  # (ROWS, FRAMES, bands) log-mel
    targets: Tensor  # (ROWS, FRAMES, columns)
    # (ROWS, states), added to the logits: the language's priors, and _ABSENT for what it lacks. The
    # network then learns how things sound, and not how common they are or which language it hears.
    offsets: Tensor
    heads: Tensor  # (ROWS,) numbers in HEADS


class Batches:
    def __init__(self, pools: list[Pool], seed: int) -> None:
        self.rng, self.pools = np.random.default_rng(seed), pools
        self.odds = np.cumsum([pool.share for pool in pools]) / sum(pool.share for pool in pools)
        self.priors = {name: _log_priors(name, pools) for name in {p.language for p in pools}}
        talkers = [self._pick(self._pool()).power[:400] for _ in range(600)]
        self.augment = Augmenter(talkers, self.rng)
        self.nonspeech = [level_spectrum(nonspeech(self.rng, 2.6))[:FRAMES] for _ in range(200)]

    def draw(self) -> Batch:
        power = torch.zeros(ROWS, FRAMES, 257, dtype=torch.bfloat16)
        targets = np.tile(QUIET, (ROWS, FRAMES, 1))
        gains = np.zeros((ROWS, FRAMES), np.float32)
        padding = np.zeros((ROWS, FRAMES), bool)
        pools = [self._pool() for _ in range(ROWS)]
        speaking = ROWS - (self.rng.random() < 0.4)
        for row, pool in enumerate(pools[:speaking]):
            self._fill(pool, power[row], gains[row], targets[row], padding[row])
            if not pool.child and self.rng.random() < _HIGH_VOICES:
                power[row] = with_high_voice(power[row], targets[row, :, STATE], self.rng)
        if speaking < ROWS:
            some = slice(self.rng.integers(60), self.rng.integers(140, FRAMES))
            power[-1, some] = self.nonspeech[self.rng.integers(len(self.nonspeech))][some]
            gains[-1] = 1
        heads = [self._head(pool) for pool in pools]
        lenient = np.array(heads) == LENIENT_HEAD
        targets[lenient, :, TRUST] = targets[lenient, :, LENIENT_TRUST]
        children = [pool.child for pool in pools]
        return Batch(
            self.augment(power, torch.from_numpy(gains), children, torch.from_numpy(padding)),
            torch.from_numpy(targets),
            torch.from_numpy(np.stack(list(map(self._offsets, pools, targets)))),
            torch.tensor(list(map(head_number, heads))),
        )

    def _head(self, pool: Pool) -> str:
        if pool.learners and self.rng.random() < _LENIENT:
            return LENIENT_HEAD
        return "" if self.rng.random() < _SHARED_HEAD_ALONE else pool.language

    def _offsets(self, pool: Pool, targets: Floats) -> Floats:
        extra = self.rng.random(len(UNITS) + 1) < _STRANGERS
        extra[_PLAIN_STOPS] = False  # an English b often is one, and must not be taught to beat it
        extra[unit_of_state(targets[:, STATE])] = True
        floor = np.where(extra, _PRIOR_WEIGHT * _RAREST, _ABSENT).repeat(STATES_PER_UNIT)
        return np.maximum(self.priors[pool.language], floor[:STATE_OUTPUTS]).astype(np.float32)

    def _fill(
        self, pool: Pool, power: Tensor, gains: Floats, targets: Floats, padding: np.ndarray
    ) -> None:
        rng, at = self.rng, 0
        while at < FRAMES - 20:
            if rng.random() < 0.4:
                padding[at : at + 8] = True
                at += 8
            at += int(rng.integers(5))
            recording, first, count = self._choose_words(pool)
            cut = self._cut(recording, first, count, STRETCHES[pool.language == "en"])
            frames, own, gain = (one[: FRAMES - at] for one in cut)
            end = at + len(frames)
            torch.index_select(recording.power, 0, torch.from_numpy(frames), out=power[at:end])
            gains[at:end] = gain * 10 ** rng.uniform(-0.3, 0.3)
            targets[at:end] = recording.targets[frames]
            targets[at:end][~own & (targets[at:end, STATE] != SILENCE_OUTPUT)] = _UNHEARD
            at = end + int(rng.integers(4))
        if end == FRAMES:  # cut off in the middle of a word
            targets[-5:] = _UNHEARD

    def _cut(
        self, recording: Recording, first: int, count: int, stretches: np.ndarray
    ) -> tuple[np.ndarray, ...]:
        """Frames of a few words at a new tempo, which of them lie inside those words, and gains."""
        rng, words = self.rng, recording.words
        last = first + count - 1
        start, end = int(words[first, 0]), int(words[last, 1])
        earliest = words[first - 1, 1] - 2 if first else 0
        latest = words[last + 1, 0] + 2 if last + 1 < len(words) else len(recording.power)
        low = int(rng.integers(max(earliest, start - 18, 0), start + 1))
        high = int(rng.integers(end, min(latest, end + 22, len(recording.power)) + 1))
        opening, closing = unit_of_state(recording.targets[[start, end - 1], STATE])
        sounds = recording.targets[:, SOUND]
        if rng.random() < 0.3 and not _IS_STOP[opening]:  # a recording that starts late
            low = start + rng.integers((sounds[start : start + 20] == sounds[start]).sum() // 2 + 1)

        units = unit_of_state(recording.targets[low:high, STATE])
        # Vowels stretch most, above all in a short word that is cut from a sentence to stand alone.
        hurried = count == 1 and end - start < 32 and len(words) > 2
        longer = rng.uniform(-0.1, 0.85 if hurried else 0.4 if count == 1 else 0.2)
        slower = rng.uniform(-0.2, 0.25)
        if count == 1 and end - start < 50 and rng.random() < _DRAWN_OUT:
            slower, longer = rng.uniform(0.2, 0.55), rng.uniform(0.3, 0.9)
        stretch = np.exp(slower + longer * (stretches[units] + 0.4 * _IS_HELD[units]))
        frames = low + np.searchsorted(stretch.cumsum(), np.arange(0.5, stretch.sum()))
        frames = frames.clip(max=high - 1)
        gain = np.ones(len(frames), np.float32)
        if closing in _MAY_BE_UNRELEASED and rng.random() < 0.12:
            release = np.flatnonzero(sounds[start:end] == sounds[end - 1])[2] + start
            gain[frames >= release] = 10 ** rng.uniform(-3.5, -1.5)
        return frames, (frames >= start) & (frames < end), gain

    def _choose_words(self, pool: Pool) -> tuple[Recording, int, int]:
        """A recording, a word of it, and how many words to take from there."""
        rng = self.rng
        if rng.random() < _SINGLE_WORDS:
            index, word = pool.words[np.searchsorted(pool.word_odds, rng.random())]
            return pool.recordings[index], word, 1
        recording = pool.recordings[pool.words[rng.integers(len(pool.words))][0]]
        count = min(int(rng.integers(2, 10)), len(recording.words))
        return recording, int(rng.integers(len(recording.words) - count + 1)), count

    def _pool(self) -> Pool:
        return self.pools[np.searchsorted(self.odds, self.rng.random())]

    def _pick(self, pool: Pool) -> Recording:
        return pool.recordings[self.rng.integers(len(pool.recordings))]


def _log_priors(language: str, pools: list[Pool]) -> np.ndarray:
    """For each state, weighted; 0 for silence and for the language's average state."""
    shares = np.sum([p.share * p.state_shares for p in pools if p.language == language], axis=0)
    own = np.isin(UNITS, units_of_language(language)).repeat(STATES_PER_UNIT)
    relative = np.log(shares[:-1] / shares[:-1][own].mean() + 1e-9).clip(min=_RAREST) + 0.4
    return np.append(np.where(own, _PRIOR_WEIGHT * relative, _ABSENT), 0)
