"""Other voices, rooms and microphones, imitated on mel power frames."""

import numpy as np
import torch
from torch import Tensor

from dtwcheck.audio.mel import BANDS, FLOOR, band_edges, filter_bank, power_spectrum, triangles
from training.precision import PRECISION

NYQUIST = 8000.0


class Augmenter:
    def __init__(self, talkers: list[Tensor], rng: np.random.Generator) -> None:
        """`talkers` are power spectra to make babble from."""
        self.rng = rng
        self.centres = torch.from_numpy(band_edges()[1:-1]).float()
        # Adults are stretched up as far as a child's formants, and children only a little.
        adults = np.append(rng.normal(0.02, 0.1, 330), rng.normal(0.19, 0.05, 70))
        self.warps = {
            False: self._warped_banks(np.clip(adults, -0.2, 0.3)),
            True: self._warped_banks(np.clip(rng.normal(-0.02, 0.06, 200), -0.18, 0.1)),
        }
        bank = torch.from_numpy(filter_bank())
        hiss = power_spectrum(rng.standard_normal(16_000 * 60).astype(np.float32))
        self.hiss = torch.from_numpy(hiss) @ bank
        talk = torch.cat([power.float() @ bank for power in talkers])
        shifts = rng.integers(len(talk), size=5).tolist()
        self.babble = torch.stack([talk.roll(shift, 0) for shift in shifts]).sum(0)

    def __call__(
        self, power: Tensor, gains: Tensor, children: list[bool], padding: Tensor
    ) -> Tensor:
        """(batch, frames, 257) power to log-mel. `padding` marks frames outside any recording."""
        banks = [self.warps[child][self.rng.integers(len(self.warps[child]))] for child in children]
        mel = torch.bmm(power.to(PRECISION), torch.stack(banks)) * gains[:, :, None].to(PRECISION)
        mel = self._echo(mel).float()
        mel = (mel + self._noise(mel) + self._babble(mel)) * self._microphone(len(mel))
        mel *= ~padding[:, :, None]
        energy = mel.sum(2) + 1e-20
        level = ((energy * energy.sqrt()).sum(1) / energy.sum(1)) ** 2
        gain = _from_db(self._uniform(len(mel), -4, 4)) / (level * FLOOR)
        return self._mask_bands(torch.log(mel * gain[:, None, None] + 1))

    def everyday(self, mel: Tensor) -> Tensor:
        """One recording's mel power in another room, through another microphone."""
        mel = mel[None]
        return ((mel + self._noise(mel) + self._babble(mel)) * self._microphone(1))[0]

    def _warped_banks(self, log_factors: np.ndarray) -> Tensor:
        edges, banks = band_edges(), []
        knots = np.array([0, 400, 800, 1800, 3000, 4800, NYQUIST])
        for log_factor in log_factors:
            # A raised voice opens the jaw, which lifts the first formant. So does a child's throat.
            lift = self.rng.normal(0.015 + 0.25 * max(log_factor, 0), 0.05)
            effort = lift * np.array([0, 0.7, 1, 0.1, 0, 0, 0])
            sources = knots * np.exp(self.rng.normal(0, 0.025, len(knots)) - log_factor - effort)
            sources[-1] = min(sources[-1], NYQUIST)
            banks.append(triangles(np.interp(edges, knots, sources)))
        return torch.from_numpy(np.stack(banks)).to(PRECISION)

    def _echo(self, mel: Tensor) -> Tensor:
        rooms = torch.from_numpy(self.rng.permutation(len(mel))[: len(mel) // 4])
        count, frames = len(rooms), mel.shape[1]
        lag = torch.arange(frames)[:, None] - torch.arange(frames)
        decay_db = -60 * 0.01 / self._uniform(count, 0.15, 0.7)
        response = _from_db(decay_db[:, None] * torch.arange(frames).clamp(max=70))
        response[:, 0] = response[:, 70:] = 0
        response *= (_from_db(self._uniform(count, -16, 0)) / response.sum(1))[:, None]
        tail = torch.bmm(response.to(PRECISION)[:, lag.clamp(min=0)], mel[rooms])
        flutter = self._stretches(self.hiss, count, frames) / self.hiss.mean(0)
        return mel.index_add(0, rooms, (tail * flutter).to(PRECISION))

    def _noise(self, mel: Tensor) -> Tensor:
        count, frames, _ = mel.shape
        tilt = self.centres.log2() * self._uniform(count, -7, 1)[:, None]
        colour = tilt + self._ripple(count, 4)
        colour[:, :4] += (self._chance(count, 0.15) * self._uniform(count, 5, 25))[:, None]  # hum
        noise = self._stretches(self.hiss, count, frames) * _from_db(colour)[:, None]
        clicks = torch.from_numpy(self.rng.random((count, frames, 1)) < 0.002)
        return self._below_speech(noise * (1 + 60 * clicks), 0.65, 14, 55)

    def _babble(self, mel: Tensor) -> Tensor:
        count, frames, _ = mel.shape
        return self._below_speech(self._stretches(self.babble, count, frames), 0.3, 13, 35)

    def _below_speech(self, noise: Tensor, chance: float, least: float, most: float) -> Tensor:
        count = len(noise)
        level = self._chance(count, chance) * _from_db(-self._uniform(count, least, most))
        return noise * (level / (noise.sum(2).mean(1) + 1e-20))[:, None, None]

    def _microphone(self, count: int) -> Tensor:
        octaves = self.centres.log2()
        decibels = self._ripple(count, 2.5) + octaves * self._uniform(count, -2, 2.5)[:, None]
        telephone = self._chance(count, 0.07)
        top = torch.where(self._chance(count, 0.1), self._uniform(count, 4500, 7500), NYQUIST)
        top = torch.where(telephone, self._uniform(count, 3300, 3900), top)
        bottom = torch.where(self._chance(count, 0.25), self._uniform(count, 100, 350), 50.0)
        decibels -= 300 * (octaves - top.log2()[:, None]).clamp(0, 0.3)
        decibels -= 18 * (bottom.log2()[:, None] - octaves).clamp(min=0)
        return _from_db(decibels)[:, None]

    def _mask_bands(self, log_mel: Tensor) -> Tensor:
        for frames in log_mel[: len(log_mel) // 2]:
            width = int(self.rng.integers(2, 9))
            low = int(self.rng.integers(BANDS - width))
            frames[:, low : low + width] = frames[:, low : low + width].mean(1, keepdim=True)
        return log_mel

    def _ripple(self, count: int, decibels: float) -> Tensor:
        orders = torch.arange(1, 9)[:, None]
        waves = torch.cos(torch.pi * orders * torch.linspace(0, 1, BANDS)) / orders.sqrt()
        return torch.from_numpy(self.rng.normal(0, decibels, (count, 8))).float() @ waves

    def _stretches(self, source: Tensor, count: int, frames: int) -> Tensor:
        starts = self.rng.integers(len(source) - frames, size=count).tolist()
        return torch.stack([source[start : start + frames] for start in starts])

    def _uniform(self, count: int, low: float, high: float) -> Tensor:
        return torch.from_numpy(self.rng.uniform(low, high, count)).float()

    def _chance(self, count: int, probability: float) -> Tensor:
        return torch.from_numpy(self.rng.random(count) < probability)


def _from_db(decibels: Tensor) -> Tensor:
    return 10 ** (decibels / 10)
