"""Give speech a high, swooping pitch, as children and teachers have and the corpora lack."""

from functools import cache

import numpy as np
import torch
from torch import Tensor

from dtwcheck.audio.mel import BIN_HZ, power_spectrum
from dtwcheck.text.inventory import UNITS
from dtwcheck.text.ipa_chart import CHART, Consonant
from dtwcheck.units import SAMPLE_RATE
from training.pools import unit_of_state

_PITCHES = np.geomspace(150, 520, 160)
_SMOOTHING_HZ = 200  # either side; enough to flatten an adult's harmonics
_SONORANTS = ("nasal", "lateral", "glide")
_BREATHINESS = ((0.001, 12000), (0.004, 7000), (0.015, 4500))  # noise low down; where it is all
_IS_SONORANT = np.array(
    [not isinstance(one := CHART[unit], Consonant) or one.manner in _SONORANTS for unit in UNITS]
    + [False]
)


def with_high_voice(power: Tensor, states: np.ndarray, rng: np.random.Generator) -> Tensor:
    """(frames, 257) power with the envelope kept, and new harmonics on its vowels and sonorants."""
    knots = rng.normal(0, rng.uniform(5, 28), len(states) // 22 + 2) + rng.uniform(45, 125)
    curve = np.interp(np.arange(len(states)), np.arange(len(knots)) * 22, knots)
    harmonics = _combs()[rng.integers(len(_combs())), curve.clip(0, len(_PITCHES) - 1).astype(int)]
    sonorant = _IS_SONORANT[unit_of_state(states)]
    share = torch.from_numpy(np.convolve(sonorant, [0.25, 0.5, 0.25], "same").astype(np.float32))
    return torch.lerp(power.float(), power.float() @ _smoother() * harmonics, share[:, None] ** 2)


@cache
def _smoother() -> Tensor:
    weights = (1 - np.abs(BIN_HZ[:, None] - BIN_HZ) / _SMOOTHING_HZ).clip(min=0)
    return torch.from_numpy((weights / weights.sum(axis=0)).astype(np.float32))


@cache
def _combs() -> Tensor:
    """(breathiness, pitch, 257) harmonics of mean 1. They fade into noise higher up."""
    time = np.arange(800) / SAMPLE_RATE
    combs = []
    for hertz in _PITCHES:
        tones = np.cos(2 * np.pi * hertz * np.arange(1, 7900 // hertz)[:, None] * time)
        comb = sum(power_spectrum(tone.astype(np.float32))[2] for tone in tones)
        combs.append(comb / np.mean(comb))
    noise = np.array([(floor + (BIN_HZ / top) ** 3).clip(max=1) for floor, top in _BREATHINESS])
    return torch.from_numpy(np.array(combs) * (1 - noise[:, None]) + noise[:, None]).float()
