"""Mistakes in real voices: one sound of a word gives way to another that the same speaker said."""

from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import torch

from dtwcheck.scoring.unit_features import DISTANCES
from dtwcheck.text.inventory import ENGLISH_UNITS, UNITS
from training.drilled_swaps import DRILLED
from training.labels import NO_MARK
from training.pools import LENIENT_TRUST, MARK, SOUND, TRUST, Recording

_PAUSE = len(UNITS)
_LEAST_FRAMES = 4
_WORST_FIT = -1.5
_CANDIDATES = 40


class _Donor(NamedTuple):
    recording: int
    sound: int
    before: int
    after: int
    stress: int


class Splicer:
    def __init__(self, recordings: list[Recording], english: bool) -> None:
        self.recordings, self.swaps = recordings, _swap_odds(english)
        found: dict[str, dict[int, list[_Donor]]] = defaultdict(lambda: defaultdict(list))
        for at, one in enumerate(recordings):
            labels, (before, after) = one.labels, _neighbours(one)
            for sound in np.flatnonzero(_clear(one) & (labels.fits > _WORST_FIT)).tolist():
                donor = _Donor(at, sound, before[sound], after[sound], labels.stresses[sound])
                found[one.speaker][labels.units[sound]].append(donor)
        self.donors = {
            speaker: {unit: np.array(some, np.int32) for unit, some in by_unit.items()}
            for speaker, by_unit in found.items()
        }

    def splice(self, host: Recording, words: range, rng: np.random.Generator) -> Recording:
        """The recording with one sound of those words replaced, if it has one that can be."""
        labels, donors = host.labels, self.donors.get(host.speaker)
        open_to = _clear(host) & (labels.words >= words.start) & (labels.words < words.stop)
        if not donors or not open_to.any():
            return host
        sound, units = rng.choice(np.flatnonzero(open_to)), list(donors)
        odds = self.swaps[labels.units[sound], units].cumsum()
        some = donors[units[np.searchsorted(odds, rng.random() * odds[-1])]]
        some = some[rng.integers(len(some), size=_CANDIDATES)]
        before, after = (one[sound] for one in _neighbours(host))
        unlike = DISTANCES[before, some[:, 2]] + DISTANCES[after, some[:, 3]]
        donor = _Donor(*some[np.argmin(unlike + (some[:, 4] != labels.stresses[sound]))])
        return _joined(host, sound, self.recordings[donor.recording], donor.sound)


def _swap_odds(english: bool) -> np.ndarray:
    """(units, units). Some keep their unit, so that a join is no sign of a mistake."""
    odds = np.exp(-2 * DISTANCES[:-1, :-1]) * (1 - np.eye(len(UNITS)))
    odds /= odds.max(axis=1, keepdims=True)
    if english:
        odds[:, : len(ENGLISH_UNITS)] += (
            2.5 * DRILLED[:, :-1] / DRILLED.sum(axis=1)[:, None].clip(1)
        )
    return odds + np.eye(len(UNITS))


def _joined(host: Recording, sound: int, donor: Recording, given: int) -> Recording:
    (start, end), (low, high) = host.labels.spans[sound], donor.labels.spans[given]
    length = round(((end - start) * (high - low) ** 2) ** (1 / 3))
    frames = np.linspace(low, high - 1, length).round().astype(int)
    power = torch.cat([host.power[:start], donor.power[frames], host.power[end:]])
    targets = np.vstack([host.targets[:start], donor.targets[frames], host.targets[end:]])
    targets[start : start + length, [SOUND, MARK]] = sound, NO_MARK
    for join in (start, start + length):
        if 0 < join < len(power):
            logs = power[join - 1 : join + 1].float().clamp(min=1e-20).log()
            power[join - 1 : join + 1] = torch.lerp(logs, logs.flip(0), 0.3).exp()
    # Its neighbours lose the glide into it, which may be what told them apart.
    targets[np.abs(targets[:, SOUND] - sound) == 1, TRUST] *= 0.3
    targets[:, LENIENT_TRUST] = 0
    expected = host.expected.copy()
    expected[sound] = 0
    words = host.words + (length - (end - start)) * (host.words >= end)
    return replace(host, power=power, targets=targets, words=words, expected=expected)


def _clear(recording: Recording) -> np.ndarray:
    """For each sound, whether it is surely its unit and long enough to stand alone."""
    spans = recording.labels.spans
    return (recording.targets[spans[:, 0], TRUST] > 0.9) & (np.diff(spans)[:, 0] >= _LEAST_FRAMES)


def _neighbours(recording: Recording) -> tuple[np.ndarray, np.ndarray]:
    units, spans = recording.labels.units, recording.labels.spans
    touch = spans[1:, 0] - spans[:-1, 1] < _LEAST_FRAMES
    return (
        np.append(_PAUSE, np.where(touch, units[:-1], _PAUSE)),
        np.append(np.where(touch, units[1:], _PAUSE), _PAUSE),
    )
