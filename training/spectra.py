"""Decode a manifest once and keep its power spectra, which augmentation starts from."""

from pathlib import Path

import numpy as np
import torch

from dtwcheck.audio.decode import decode
from dtwcheck.audio.mel import filter_bank, power_spectrum, speech_level
from dtwcheck.units import Samples
from training.corpus import read_manifest
from training.saving import save


def level_spectrum(samples: Samples) -> torch.Tensor:
    """(frames, 257) bfloat16 power, scaled so that the speech has level 1."""
    power = power_spectrum(samples)
    return torch.from_numpy(power / np.float32(speech_level(power @ filter_bank()))).bfloat16()


def save_spectra(manifest: Path, work: Path) -> None:
    spectra = [level_spectrum(decode(one.audio).samples) for one in read_manifest(manifest)]
    stored = {"power": torch.cat(spectra), "lengths": list(map(len, spectra))}
    save(stored, work / "spectra" / f"{manifest.stem}.pt")


def load_spectra(work: Path, name: str) -> list[torch.Tensor]:
    """The spectrum of each row of a manifest."""
    stored = torch.load(work / "spectra" / f"{name}.pt", mmap=True)
    return list(stored["power"].split(stored["lengths"]))
