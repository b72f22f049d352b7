"""Label every training frame with an HMM state, by forced alignment with a network."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import torch
from torch.nn.functional import pad

from dtwcheck.acoustic.network import keeping_loud_edges
from dtwcheck.acoustic.outputs import (
    PAD,
    SILENCE_OUTPUT,
    STATE_OUTPUTS,
    STATES_PER_UNIT,
    UNIT_NUMBER,
)
from dtwcheck.acoustic.posteriors import GAP
from dtwcheck.acoustic.viterbi import force_align
from dtwcheck.audio.mel import FLOOR, filter_bank
from dtwcheck.text.language_sounds import units_of_language
from dtwcheck.text.phones import PHONES
from dtwcheck.units import Floats
from training.corpus import Phone, Utterance, Variants, carry_marks, read_manifest
from training.labels import NO_MARK, Labels, save_labels
from training.network import PhoneticNetwork, head_number
from training.precision import PRECISION
from training.saving import load, save
from training.spectra import load_spectra

_UNEXPLAINED_COST = 6.0
_MISREAD_WORD = -6.0  # a synthetic sound that fits worse than this was probably not said
_MISREAD_TEXT = -3.5  # the same for the mean over a recording
_STRESSED_LANGUAGES = ("en", "es", "it", "pt", "ru", "de", "ca", "el", "nl")
_FLAT_VOICES = ("espeak", "flite")  # their stress is not a person's


def label(manifest: Path, work: Path, network: PhoneticNetwork) -> None:
    utterances, spectra = read_manifest(manifest), load_spectra(work, manifest.stem)
    words = _pronunciations(utterances, work / "words" / f"{manifest.stem}.pt")
    labels: list[Labels | None] = []
    for first in range(0, len(utterances), 200):
        some = slice(first, first + 200)
        heard = listen(network, spectra[some], [one.language for one in utterances[some]])
        labels += map(_aligned, utterances[some], words[some], heard)
    save_labels(work, manifest.stem, labels)
    print(f"{manifest.stem}: {sum(map(bool, labels))} of {len(labels)} labelled", flush=True)


@torch.inference_mode()
def listen(network: PhoneticNetwork, spectra: list[torch.Tensor], heads: list[str]) -> list[Floats]:
    """The states' logits for each spectrum. They run end to end in equal blocks, for speed."""
    bank = torch.from_numpy(filter_bank()).to(PRECISION)
    mels = [
        pad(
            torch.log1p((power.to(PRECISION) @ bank).float() / FLOOR),
            (0, 0, PAD, PAD + len(power) % 2),
        )
        for power in spectra
    ]
    stream = torch.cat(mels)
    block, margin = 4096, 40
    padded = pad(stream, (0, 0, margin, margin + -len(stream) % block))
    hidden = [
        network.trunk(window.T[None].to(PRECISION))[0, margin // 2 : -margin // 2]
        for window in padded.unfold(0, block + 2 * margin, block)
    ]
    pieces = torch.cat(hidden)[: len(stream) // 2].split([len(mel) // 2 for mel in mels])
    found = []
    for piece, head, mel, power in zip(pieces, heads, mels, spectra, strict=True):
        outputs = network.outputs(piece[None], torch.tensor([head_number(head)]))[0]
        loudness = mel.amax(1).numpy() + np.log(FLOOR)
        logits = keeping_loud_edges(outputs[:, :STATE_OUTPUTS].float().numpy(), loudness)
        found.append(logits[PAD : PAD + len(power)])
    return found


def _pronunciations(utterances: Sequence[Utterance], path: Path) -> list[list[Variants] | None]:
    if not path.exists():
        save([utterance.pronunciations() for utterance in utterances], path)
    return list(load(path))


def _aligned(utterance: Utterance, words: list[Variants] | None, logits: Floats) -> Labels | None:
    if not words or not all(word and all(word) for word in words):
        return None
    units = [[[UNIT_NUMBER[phone.unit] for phone in one] for one in word] for word in words]
    rivals = {UNIT_NUMBER[unit] for unit in units_of_language(utterance.language)}
    rivals |= {unit for word in units for variant in word for unit in variant}
    states = np.add.outer(np.array(list(rivals)) * STATES_PER_UNIT, range(STATES_PER_UNIT))
    logits[:, SILENCE_OUTPUT] += 1  # or the closure of a stop would claim the pause beside it
    logits -= logits[:, [*states.ravel(), SILENCE_OUTPUT]].max(axis=1, keepdims=True)
    silence = logits[:, SILENCE_OUTPUT:]
    emissions = np.hstack([np.maximum(logits, -10), np.maximum(silence, -_UNEXPLAINED_COST)])
    found = force_align(np.pad(emissions, ((1, 1), (0, 0))), units)
    if found is None:
        return None
    columns, spans = found.columns[1:-1], found.spans - 1
    between = np.where(silence[:, 0] < -_UNEXPLAINED_COST, -1, SILENCE_OUTPUT)
    own = np.maximum(columns, 0)[:, None] // STATES_PER_UNIT * STATES_PER_UNIT + np.arange(3)
    totals = np.append(0, np.take_along_axis(emissions, own, axis=1).max(axis=1).cumsum())
    fits = (np.diff(totals[spans]) / np.diff(spans))[:, 0].astype(np.float32)
    if utterance.source == "synthetic" and fits.min() < _MISREAD_WORD:
        return None
    if utterance.source != "learners" and fits.mean() < _MISREAD_TEXT:
        return None
    chosen = [word[variant or 0] for word, variant in zip(words, found.variants, strict=True)]
    return Labels(
        np.where(columns == GAP, between, columns).astype(np.int16),
        spans,
        np.repeat(np.arange(len(chosen), dtype=np.int32), list(map(len, chosen))),
        np.array([UNIT_NUMBER[phone.unit] for phones in chosen for phone in phones], np.int32),
        np.concatenate([_stresses(utterance, phones) for phones in chosen]),
        _marks(utterance, chosen),
        fits,
    )


def _stresses(utterance: Utterance, phones: list[Phone]) -> list[int]:
    telling = (
        utterance.language in _STRESSED_LANGUAGES
        and not utterance.speaker.startswith(_FLAT_VOICES)
        and sum(phone.stress is not None for phone in phones) > 1
        and any(phone.stress == 1 for phone in phones)
    )
    return [int(stress == 1) if telling and stress is not None else -1 for _, stress in phones]


def _marks(utterance: Utterance, words: list[list[Phone]]) -> Floats:
    if utterance.source != "learners":
        return np.full(sum(map(len, words)), 2, np.float32)
    names = dict(zip(units_of_language("en"), (*PHONES, "AH"), strict=True))
    marks = [
        mark
        for marked, phones in zip(utterance.row["words"], words, strict=True)
        for mark in carry_marks(marked, [names.get(phone.unit, "ER") for phone in phones])
    ]
    return np.array([NO_MARK if mark is None else mark for mark in marks], np.float32)
