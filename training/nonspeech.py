"""Made-up music, humming and noises: things a microphone picks up that must never get a score."""

import numpy as np

from dtwcheck.units import SAMPLE_RATE, Samples

Rng = np.random.Generator


def music(rng: Rng, seconds: float) -> Samples:
    samples = np.zeros(int(seconds * SAMPLE_RATE))
    for _ in range(rng.integers(1, 5)):
        overtones = np.arange(1, rng.integers(2, 18))
        timbre = rng.uniform(0.1, 1, len(overtones)) * overtones ** -rng.uniform(0.5, 2)
        decay, key, at = rng.choice([0, 2, 5, 9]), rng.uniform(100, 600), 0
        while at < len(samples):
            length = min(int(rng.uniform(0.12, 0.8) * SAMPLE_RATE), len(samples) - at)
            time = np.arange(length) / SAMPLE_RATE
            partials = key * 2 ** (rng.integers(-5, 10) / 12) * overtones
            note = (timbre * (partials < 7800)) @ np.sin(2 * np.pi * partials[:, None] * time)
            samples[at : at + len(time)] += note * np.exp(-decay * time) * (time * 200).clip(0, 1)
            at += len(time)
    return _scaled(samples)


def humming(rng: Rng, seconds: float) -> Samples:
    count = int(seconds * SAMPLE_RATE)
    time = np.arange(count) / SAMPLE_RATE
    notes = rng.integers(0, 8, 64)[(time / rng.uniform(0.35, 1.2)).astype(int)]
    glide = np.convolve(np.pad(notes, 400, "edge"), np.ones(801) / 801, "valid")
    hertz = rng.uniform(95, 290) * 2 ** (glide / 12) * (1 + 0.012 * np.sin(34 * time))
    phase = 2 * np.pi * np.cumsum(hertz) / SAMPLE_RATE
    slope = rng.uniform(1.3, 3)
    samples = sum(rng.uniform(0.4, 1) * k**-slope * np.sin(k * phase) for k in range(1, 14))
    return _scaled(samples * (np.minimum(time, seconds - time) * 12).clip(0, 1))


def noises(rng: Rng, seconds: float) -> Samples:
    count = int(seconds * SAMPLE_RATE)
    spectrum = np.fft.rfft(rng.standard_normal(count))
    tilt = (np.arange(len(spectrum)) / seconds + 60) ** rng.uniform(-1.2, 0.1)
    time = np.arange(count) / SAMPLE_RATE
    period = rng.uniform(0.3, 1.2)
    envelopes = [np.ones(count), np.exp(-(time % period) * 25), np.sin(np.pi * time / period) ** 2]
    return _scaled(np.fft.irfft(spectrum * tilt, count) * envelopes[rng.integers(3)])


def nonspeech(rng: Rng, seconds: float) -> Samples:
    return (music, music, humming, noises)[rng.integers(4)](rng, seconds)


def _scaled(samples: np.ndarray) -> Samples:
    return (0.5 * samples / np.abs(samples).max()).astype(np.float32)
