"""Decode every manifest once and keep its power spectra, which augmentation starts from."""

import argparse
from pathlib import Path

import numpy as np
import torch

from dtwcheck.audio.decode import decode
from dtwcheck.audio.mel import filter_bank, power_spectrum, speech_level
from dtwcheck.units import Samples
from training.corpus import manifests, read_manifest


def level_spectrum(samples: Samples) -> torch.Tensor:
    """(frames, 257) bfloat16 power, scaled so that the speech has level 1."""
    power = power_spectrum(samples)
    return torch.from_numpy(power / np.float32(speech_level(power @ filter_bank()))).bfloat16()


def load_spectra(work: Path, name: str) -> list[torch.Tensor]:
    """The spectrum of each row of a manifest."""
    stored = torch.load(work / "spectra" / f"{name}.pt", mmap=True)
    return list(stored["power"].split(stored["lengths"]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("work", type=Path)
    args = parser.parse_args()
    (args.work / "spectra").mkdir(parents=True, exist_ok=True)
    for name, manifest in manifests(args.corpus, args.work).items():
        target = args.work / "spectra" / f"{name}.pt"
        if target.exists():
            continue
        spectra = [level_spectrum(decode(one.audio).samples) for one in read_manifest(manifest)]
        torch.save({"power": torch.cat(spectra), "lengths": list(map(len, spectra))}, target)
        print(f"{name}: {sum(map(len, spectra)) / 360_000:.2f} h", flush=True)


if __name__ == "__main__":
    main()
