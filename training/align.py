"""Label every training frame with an HMM state.

With no network given, only Flite's speech is labelled, from the times Flite reports. A network
trained on that aligns the rest, and each better network aligns it again.
"""

import argparse
from pathlib import Path

import numpy as np
import torch

from dtwcheck.acoustic.network import PAD
from dtwcheck.acoustic.states import SILENCE, STATE_COUNT, STATES_PER_UNIT, unit_of
from dtwcheck.acoustic.viterbi import GAP, force_align
from dtwcheck.audio.mel import FLOOR, FRAME_SECONDS, filter_bank
from dtwcheck.units import Floats, Ints
from training.corpus import Phone, Utterance, carry_marks, manifests, read_manifest
from training.labels import NO_MARK, Labels, save_labels
from training.network import PhoneticNetwork, load_network
from training.spectra import load_spectra

UNEXPLAINED_COST = 6.0
MISREAD = -5.0  # a synthetic sound that fits worse than this was probably not said


def from_engine_times(utterance: Utterance, frames: int) -> Labels:
    states = np.full(frames, SILENCE, np.int32)
    phones = utterance.pronunciations()[0][0]
    spans: list[tuple[int, int]] = []
    start = 0
    for name, seconds in utterance.row["timed"]:
        end = min(round(seconds / FRAME_SECONDS), frames)
        if name != "SIL":
            thirds = np.arange(end - start) * STATES_PER_UNIT // max(end - start, 1)
            states[start:end] = unit_of(*phones[len(spans)]) * STATES_PER_UNIT + thirds
            spans.append((start, end))
        start = end
    return describe(utterance, states, np.array(spans, np.int32), [phones])


def from_network(utterance: Utterance, log_posteriors: Floats) -> Labels | None:
    words = utterance.pronunciations()
    best = log_posteriors.max(axis=1, keepdims=True)
    silence = log_posteriors[:, SILENCE:]
    gap = np.maximum(silence, best - UNEXPLAINED_COST)
    emissions = np.hstack([np.maximum(log_posteriors, best - 10), gap])
    units = [[[unit_of(*phone) for phone in variant] for variant in word] for word in words]
    found = force_align(np.pad(emissions, ((1, 1), (0, 0))), units)
    if found is None:
        return None
    columns = found.columns[1:-1]
    states = np.where(columns < GAP, columns, np.where((gap > silence)[:, 0], -1, SILENCE))
    spans = found.spans - 1
    if utterance.source == "synthetic":
        fit = log_posteriors[np.arange(len(states)), states]
        if min(fit[start:end].mean() for start, end in spans) < MISREAD and len(words) == 1:
            return None
    chosen = [word[variant or 0] for word, variant in zip(words, found.variants, strict=True)]
    return describe(utterance, states.astype(np.int32), spans, chosen)


def describe(utterance: Utterance, states: Ints, spans: Ints, words: list[list[Phone]]) -> Labels:
    marks: list[float | None] = []
    stresses = []
    for index, phones in enumerate(words):
        if utterance.source == "learners":
            marks += carry_marks(utterance.row["words"][index], [name for name, _ in phones])
        else:
            marks += [2.0] * len(phones)
        telling = utterance.source != "synthetic" and sum(s is not None for _, s in phones) > 1
        stresses += [
            int(stress == 1) if telling and stress is not None else -1 for _, stress in phones
        ]
    return Labels(
        states,
        spans,
        np.repeat(np.arange(len(words), dtype=np.int32), list(map(len, words))),
        np.array([unit_of(*phone) for phones in words for phone in phones], np.int32),
        np.array(stresses, np.int32),
        np.array([NO_MARK if mark is None else mark for mark in marks], np.float32),
    )


@torch.inference_mode()
def listen(network: PhoneticNetwork, spectra: list[torch.Tensor]) -> list[Floats]:
    """Log posteriors of each spectrum. They run end to end in blocks of one size, for speed."""
    bank = torch.from_numpy(filter_bank()).bfloat16()
    silence = torch.zeros(PAD, bank.shape[1])
    parts = [part for power in spectra for part in (silence, (power @ bank).float(), silence)]
    stream = torch.log1p(torch.cat(parts) / FLOOR)
    block, margin = 8192, 32
    padded = torch.nn.functional.pad(stream, (0, 0, margin, margin + -len(stream) % block))
    outputs = [
        network(window.T[None].bfloat16())[0, margin:-margin, :STATE_COUNT].float().log_softmax(1)
        for window in padded.unfold(0, block + 2 * margin, block)
    ]
    pieces = torch.cat(outputs)[: len(stream)].split([len(power) + 2 * PAD for power in spectra])
    return [piece[PAD:-PAD].numpy() for piece in pieces]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("work", type=Path)
    parser.add_argument("--network", type=Path)
    parser.add_argument("--only", nargs="+", help="manifest names")
    args = parser.parse_args()
    network = load_network(args.network).bfloat16() if args.network else None
    for name, manifest in manifests(args.corpus, args.work).items():
        utterances = read_manifest(manifest)
        # Flite's own times stay, so that boundaries cannot drift from one round to the next.
        timed = bool(utterances[0].row.get("timed"))
        if timed == bool(network) or (args.only and name not in args.only):
            continue
        spectra = load_spectra(args.work, name)
        labels: list[Labels | None] = []
        for first in range(0, len(utterances), 200):
            some, powers = utterances[first : first + 200], spectra[first : first + 200]
            if network:
                labels += map(from_network, some, listen(network, powers))
            else:
                labels += map(from_engine_times, some, map(len, powers))
        save_labels(args.work, name, labels)
        print(f"{name}: {sum(map(bool, labels))} of {len(labels)} labelled", flush=True)


if __name__ == "__main__":
    main()
