"""Words and sentences cut from the labelled recordings, as the log-mel frames that a take gives."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import numpy as np
import torch
from torch import Tensor

from dtwcheck.acoustic.english_units import arpabet_of
from dtwcheck.audio.mel import FLOOR, filter_bank, speech_level
from dtwcheck.spans import firsts_of
from dtwcheck.text.inventory import UNITS
from dtwcheck.text.ipa_chart import is_vowel
from dtwcheck.text.script import is_spoken
from dtwcheck.units import Floats
from training.augment import Augmenter
from training.corpus import Utterance, manifests, read_manifest
from training.high_voice import with_high_voice
from training.labels import Labels, load_labels
from training.pools import STRETCHES, unit_of_state
from training.spectra import load_spectra

WELL_SAID = 1.8

Units = tuple[str, ...]


@dataclass(frozen=True)
class Said:
    """What one word really was."""

    text: str  # as the product should be given it
    units: Units
    marks: tuple[float, ...]
    frames: tuple[int, int]


@dataclass(frozen=True, eq=False)
class Labelled:
    utterance: Utterance
    labels: Labels = field(repr=False)
    power: Tensor = field(repr=False)

    @cached_property
    def words(self) -> list[Said]:
        """Empty if the text does not split into the labelled words."""
        row, labels = self.utterance.row, self.labels
        texts = list(filter(is_spoken, (row.get("pinyin") or self.utterance.markup()).split()))
        firsts = [*firsts_of(labels.words).tolist(), len(labels.words)]
        if len(texts) + 1 != len(firsts):
            return []
        return [
            Said(
                text,
                tuple(UNITS[unit] for unit in labels.units[first:stop]),
                tuple(labels.marks[first:stop].tolist()),
                (int(labels.spans[first, 0]), int(labels.spans[stop - 1, 1])),
            )
            for text, first, stop in zip(texts, firsts, firsts[1:], strict=False)
        ]


@dataclass(frozen=True)
class Token:
    """Some words in a row, inside a recording."""

    whole: Labelled
    first: int
    count: int = 1

    @property
    def words(self) -> list[Said]:
        return self.whole.words[self.first : self.first + self.count]

    @property
    def room(self) -> tuple[int, int]:
        """The frames of pause before and after."""
        ends = [-100, *(word.frames[1] for word in self.whole.words)]
        starts = [*(word.frames[0] for word in self.whole.words), len(self.whole.power) + 100]
        stop = self.first + self.count
        return starts[self.first] - ends[self.first], starts[stop] - ends[stop]

    @property
    def frames(self) -> range:
        (before, after), start, end = self.room, self.words[0].frames[0], self.words[-1].frames[1]
        return range(
            max(start - min(before, 20), 0), min(end + min(after, 20), len(self.whole.power))
        )

    @property
    def weight(self) -> float:
        """How much it is like a word said alone."""
        (before, after), short = self.room, len(self.words[0].units) <= 4
        return (1 + 2 * (before > 8)) * (1 + 9 * (after > 12)) * (1 + short)

    def bands(self, stretch: float = 1.0, augmenter: Augmenter | None = None) -> Floats:
        """`stretch` draws it out, the vowels most, as a word said alone has them."""
        frames = np.array(self.frames)
        units = unit_of_state(self.whole.labels.states[frames])
        lengths = stretch ** (0.4 + 0.6 * STRETCHES[self.whole.utterance.language == "en"][units])
        frames = frames[np.searchsorted(lengths.cumsum(), np.arange(0.5, lengths.sum()))]
        power = self.whole.power[frames].float()
        if augmenter and not self.whole.utterance.child and augmenter.rng.random() < 0.35:
            power = with_high_voice(power, self.whole.labels.states[frames], augmenter.rng)
        mel = power @ torch.from_numpy(filter_bank())
        heard = (augmenter.everyday(mel) if augmenter else mel).numpy()
        return np.log1p(heard * np.float32(1 / (speech_level(heard) * FLOOR)))


def load_labelled(corpus: Path, work: Path) -> list[Labelled]:
    return [
        Labelled(utterance, labels, power)
        for name, manifest in manifests(corpus, work).items()
        for utterance, labels, power in zip(
            read_manifest(manifest), load_labels(work, name), load_spectra(work, name), strict=True
        )
        if labels
        and utterance.speaker != "espeak"
        and (utterance.language != "zh" or "pinyin" in utterance.row)
    ]


def single_words(whole: Labelled) -> Iterator[Token]:
    """Those that are well said, and slow enough to stand alone."""
    english = whole.utterance.language == "en"
    for at, word in enumerate(whole.words):
        count, frames = len(word.units), word.frames[1] - word.frames[0]
        slow = frames >= (max(25, 7 * count) if english else max(22, 6 * count))
        if 2 <= count <= 9 and slow and min(word.marks) >= WELL_SAID:
            yield Token(whole, at)


def english_markup(units: Units) -> str:
    """A made-up word with just these sounds."""
    names = [
        "AH0" if unit == "ə" else f"{arpabet_of(unit)}{'1' * is_vowel(unit)}" for unit in units
    ]
    return f"[{''.join(name[0] for name in names).lower()}]{{{' '.join(names)}}}"
