"""Pitch by normalised cross-correlation and a best path through its peaks (after Talkin's RAPT)."""

import numpy as np

from dtwcheck.compiled import highest, kernel
from dtwcheck.units import SAMPLE_RATE, Floats, Samples

LOWEST_HZ = 60
HIGHEST_HZ = 600

_RATE = SAMPLE_RATE // 2
_HOP = _RATE // 100
_FIRST_LAG = _RATE // HIGHEST_HZ - 1  # one spare at each end, to tell a peak from a slope
_LAGS = _RATE // LOWEST_HZ + 3 - _FIRST_LAG
_USUAL_LAG = _RATE // 180
_PADDING = 3 * _HOP
_CANDIDATES = 6  # the first stands for "unvoiced"

# The best path collects the most correlation, less these costs.
_LOW_OCTAVE_COST = 0.04  # twice the period correlates as well as the period does
_JUMP_COST = 0.6  # for each octave between frames
_VOICING_COST = 0.3
_UNVOICED_SCORE = 0.5


def _low_pass(cutoff_hz: float, taps: int) -> Floats:
    shape = np.sinc(2 * cutoff_hz / SAMPLE_RATE * (np.arange(taps) - taps // 2)) * np.hamming(taps)
    return (shape / shape.sum()).astype(np.float32)


_FILTER = _low_pass(1200, 32)
_SAMPLES_AT_ONCE = 2048  # which stay in the processor's cache


def track_pitch(samples: Samples) -> Floats:
    """Hz every 10 ms, NaN where unvoiced. Frame k is centred on k * 10 ms."""
    frames = len(samples) // (2 * _HOP) + 1
    lead = 2 * _PADDING + len(_FILTER) // 2
    padded = np.zeros(2 * _HOP * frames + 2 * lead, np.float32)
    padded[lead : lead + len(samples)] = samples
    return np.clip(_RATE / np.exp2(_log_lags(padded, frames)), LOWEST_HZ, HIGHEST_HZ)


@kernel
def _log_lags(padded: Samples, frames: int) -> Floats:
    """One kernel for all four steps, as each that Python calls takes time to load."""
    correlation, energy = _correlate(_voice_band(padded, _FILTER), frames)
    octaves, scores = _candidates(correlation, energy)
    return _best_path(octaves, scores)


@kernel
def _voice_band(samples: Samples, taps: Floats) -> Floats:
    """Half the rate, without the hiss above the first harmonics or the rumble below them."""
    count = (len(samples) - len(taps)) // 2
    phases = (samples[0::2].copy(), samples[1::2].copy())
    signal = np.zeros(count, np.float32)
    for start in range(0, count, _SAMPLES_AT_ONCE):
        some = signal[start : start + _SAMPLES_AT_ONCE]
        for tap in range(len(taps)):
            shifted, weight = phases[tap % 2][start + tap // 2 :], taps[tap]
            for i in range(len(some)):
                some[i] += weight * shifted[i]
    drift = slow_drift = np.float32(0.0)
    share = np.float32(0.06)  # two high-pass stages near 80 Hz
    for i in range(count):
        drift += share * (signal[i] - drift)
        slow_drift += share * (signal[i] - drift - slow_drift)
        signal[i] -= drift + slow_drift
    return signal


@kernel
def _correlate(signal: Floats, frames: int) -> tuple[Floats, Floats]:
    """Each 30 ms frame's normalised correlation at each lag, and its energy."""
    # Frames overlap, so products are summed once for each 10 ms block.
    products = np.zeros((frames + 2, _LAGS), np.float32)
    origin = _PADDING - 3 * _HOP // 2 - _USUAL_LAG // 2  # centres the two stretches compared
    for block in range(frames + 2):
        row = products[block]
        own = signal[origin + block * _HOP :]
        for i in range(0, _HOP, 4):
            a, b, c, d, later = own[i], own[i + 1], own[i + 2], own[i + 3], own[_FIRST_LAG + i :]
            for lag in range(_LAGS):
                row[lag] += (a * later[lag] + b * later[lag + 1]) + (
                    c * later[lag + 2] + d * later[lag + 3]
                )
    running = np.zeros(len(signal) + 1)
    for i in range(len(signal)):
        running[i + 1] = running[i] + signal[i] * signal[i]
    window = (running[3 * _HOP :] - running[: -3 * _HOP]).astype(np.float32)
    scale = np.float32(1.0) / np.sqrt(window + np.float32(1e-12))
    correlation = np.empty((frames, _LAGS), np.float32)
    energy = np.empty(frames, np.float32)
    for frame in range(frames):
        start = origin + frame * _HOP
        energy[frame] = window[_PADDING - 3 * _HOP // 2 + frame * _HOP]
        own, later = scale[start], scale[start + _FIRST_LAG :]
        for lag in range(_LAGS):
            total = products[frame, lag] + products[frame + 1, lag] + products[frame + 2, lag]
            correlation[frame, lag] = total * own * later[lag]
    return correlation, energy


@kernel
def _candidates(correlation: Floats, energy: Floats) -> tuple[Floats, Floats]:
    """The best peaks of each frame: log2 of their lags, and their scores."""
    octaves = np.full((len(energy), _CANDIDATES), np.nan, np.float32)
    scores = np.full((len(energy), _CANDIDATES), -np.inf, np.float32)
    loudest = max(energy) + 1e-12
    for frame in range(len(energy)):
        quietness = -10 * np.log10(energy[frame] / loudest + 1e-12)
        scores[frame, 0] = _UNVOICED_SCORE + max(0.0, quietness - 22) / 30
        row = correlation[frame]
        for lag in range(1, _LAGS - 1):
            before, height, after = row[lag - 1], row[lag], row[lag + 1]
            if height < 0.3 or height <= before or height < after:
                continue
            shift = 0.5 * (after - before) / ((height - before) + (height - after))
            octave = np.log2(_FIRST_LAG + lag + shift)
            score = height + 0.25 * (after - before) * shift - _LOW_OCTAVE_COST * (octave - 4)
            worst = 1
            for slot in range(2, _CANDIDATES):
                if scores[frame, slot] < scores[frame, worst]:
                    worst = slot
            if score > scores[frame, worst]:
                octaves[frame, worst], scores[frame, worst] = octave, score
    return octaves, scores


@kernel
def _best_path(octaves: Floats, scores: Floats) -> Floats:
    totals = scores.copy()
    came_from = np.zeros(scores.shape, np.int8)
    for frame in range(1, len(scores)):
        for slot in range(_CANDIDATES):
            best = -np.inf
            for earlier in range(_CANDIDATES):
                if slot and earlier:
                    cost = _JUMP_COST * abs(octaves[frame, slot] - octaves[frame - 1, earlier])
                else:
                    cost = _VOICING_COST if slot or earlier else 0.0
                if totals[frame - 1, earlier] - cost > best:
                    best = totals[frame - 1, earlier] - cost
                    came_from[frame, slot] = earlier
            totals[frame, slot] += best
    path = np.empty(len(scores), np.float32)
    slot = highest(totals[-1])
    for frame in range(len(scores) - 1, -1, -1):
        path[frame] = octaves[frame, slot]
        slot = came_from[frame, slot]
    return path
