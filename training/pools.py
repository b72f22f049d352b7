"""The labelled recordings, pooled by source and language, and how often each pool is drawn on."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
from torch import Tensor

from dtwcheck.acoustic.outputs import SILENCE_OUTPUT, STATE_OUTPUTS, STATES_PER_UNIT, UNIT_NUMBER
from dtwcheck.spans import edges_of, lengths_of
from dtwcheck.text.inventory import UNITS
from dtwcheck.text.ipa_chart import is_vowel
from dtwcheck.units import Floats, Ints
from training.corpus import Utterance, manifests, read_manifest
from training.labels import NO_MARK, Labels, frame_sounds, load_labels
from training.spectra import load_spectra

# Columns of the targets. TRUST is how far a frame is an example of its STATE, and LENIENT_TRUST
# the same by the experts' marks alone.
STATE, TRUST, MARK, STRESS, SOUND, LENIENT_TRUST = range(6)
QUIET = np.array([SILENCE_OUTPUT, 0.5, NO_MARK, -1, -1, 0.5], np.float32)
IS_VOWEL = np.array([*map(is_vowel, UNITS), False])  # by unit; the last is for no unit

# Of all rows, roughly in hundredths, for each language that a source or an engine has.
_SHARES = {
    "libri": 21, "arctic": 3, "an4": 3, "commands": 5, "learners": 22, "hsk": 4.5, "aishell": 1,
    "kerstin": 1.2, "tofugu": 1.2, "voices": 0.8, "hibari": 2.5, "piper": 1.5, "pico": 0.9,
    "espeak": 0.15, "kokoro": 0.7,
}  # fmt: skip
_OTHER_ENGINES = 1.5
_BY_LANGUAGE = {
    ("voices", "zh"): 11, ("voices", "es"): 3, ("voices", "fr"): 3, ("voices", "it"): 1.3,
    ("voices", "ca"): 1.3, ("voices", "de"): 1.2, ("voices", "en"): 1.2, ("pico", "en"): 1.5,
    ("pico", "es"): 1.5, ("pico", "fr"): 1.5, ("espeak", "en"): 0.5, ("espeak", "es"): 0.4,
    ("espeak", "fr"): 0.4, ("espeak", "zh"): 0.4, ("kokoro", "en"): 4, ("kokoro", "es"): 2.5,
    ("kokoro", "fr"): 3,
}  # fmt: skip
# The experts let much pass for these, such as s for z. A learner's is an example only if a network
# of native speech hears it so too.
_OFTEN_REPLACED = [UNIT_NUMBER[unit] for unit in (*"θðzvʒɪiʊuæɛʌɝdbɡŋlɹ", "dʒ")]
_LAX = [UNIT_NUMBER[unit] for unit in "ʌɛɪʊ"]
# How far each unit follows a word that is drawn out. English's short vowels stay short.
STRETCHES = {False: IS_VOWEL * 1.0, True: IS_VOWEL - 0.5 * np.isin(range(len(IS_VOWEL)), _LAX)}


@dataclass(frozen=True)
class Recording:
    power: Tensor
    targets: Floats  # (frames, columns)
    words: Ints  # (words, 2) frames
    carefulness: Floats  # how much each word is like one said alone


@dataclass(frozen=True)
class Pool:
    recordings: list[Recording]
    language: str
    child: bool
    learners: bool
    share: float

    @cached_property
    def words(self) -> list[tuple[int, int]]:
        return [
            (at, word) for at, one in enumerate(self.recordings) for word in range(len(one.words))
        ]

    @cached_property
    def word_odds(self) -> np.ndarray:
        """Cumulative, for drawing a word to stand alone."""
        totals = np.concatenate([one.carefulness for one in self.recordings]).cumsum(dtype=float)
        return totals / totals[-1]

    @cached_property
    def state_shares(self) -> np.ndarray:
        states = np.concatenate([one.targets[:, STATE] for one in self.recordings]).astype(int)
        return np.bincount(states[states >= 0], minlength=STATE_OUTPUTS) / len(states)


def load_pools(corpus: Path, work: Path, heard: Callable[[Utterance], bool]) -> list[Pool]:
    groups: dict[tuple[str, str, bool], list[Recording]] = defaultdict(list)
    for name, manifest in manifests(corpus, work).items():
        columns = read_manifest(manifest), load_spectra(work, name), load_labels(work, name)
        for utterance, power, labels in zip(*columns, strict=True):
            if labels and heard(utterance):
                source = utterance.speaker if utterance.source == "synthetic" else utterance.source
                key = source, utterance.language, utterance.child
                groups[key].append(_recording(power, labels, source == "learners"))
    return [
        Pool(found, language, child, source == "learners", _share(source, language, len(found)))
        for (source, language, child), found in groups.items()
    ]


def _share(source: str, language: str, recordings: int) -> float:
    full = _BY_LANGUAGE.get((source, language), _SHARES.get(source, _OTHER_ENGINES))
    return full * min(recordings / 60, 1)


def _recording(power: Tensor, labels: Labels, learner: bool) -> Recording:
    lenient = ((labels.marks - 1.3) / 0.6).clip(0, 1)
    if learner:
        trust = lenient * (~np.isin(labels.units, _OFTEN_REPLACED) | (labels.fits > -1.0))
    else:
        trust = lenient * np.where(labels.fits < -5, 0.3, 1)  # the dictionary is probably wrong
    columns = trust, labels.marks, labels.stresses, np.arange(len(trust)), lenient
    by_sound = np.vstack([np.stack(columns, 1), QUIET[1:]])
    targets = np.column_stack([labels.states, by_sound[frame_sounds(labels)]]).astype(np.float32)
    targets[labels.states < 0, TRUST] = targets[labels.states < 0, LENIENT_TRUST] = 0

    firsts = edges_of(labels.words)[:-1]
    lasts = edges_of(labels.words)[1:]
    words = np.stack([labels.spans[firsts, 0], labels.spans[lasts, 1]], axis=1)
    gaps = words[1:, 0] - words[:-1, 1]
    usual_frames = np.where(np.isin(labels.units, _LAX), 9, 16)  # of a stressed vowel
    vowels = np.where(
        IS_VOWEL[labels.units] & (labels.units != UNIT_NUMBER["ə"]),
        lengths_of(labels.spans) / usual_frames,
        0.2,
    )
    longest = np.maximum.reduceat(vowels, np.flatnonzero(firsts)).clip(max=1.8)
    sizes = np.bincount(labels.words)
    carefulness = (
        longest**2.5
        * (1 + 3 * np.append(gaps > 12, True))
        * (1 + np.append(True, gaps > 12))
        * np.where(sizes < 3, 0.4, 3 / sizes)
    )
    return Recording(power, targets, words, carefulness.astype(np.float32))


def unit_of_state(states: np.ndarray) -> np.ndarray:
    """Silence and unexplained speech give the row after the last unit."""
    return np.where(states < 0, SILENCE_OUTPUT, states).astype(int) // STATES_PER_UNIT
