"""The units that a text's sounds are weighed against: those of its language, and its own."""

from collections.abc import Container, Iterable
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from dtwcheck.acoustic.outputs import SILENCE_OUTPUT, STATES_PER_UNIT, UNIT_NUMBER
from dtwcheck.text.inventory import ENGLISH_UNITS, UNITS, unit_of
from dtwcheck.text.language_sounds import base_language, units_of_language
from dtwcheck.text.phones import IPA
from dtwcheck.text.transcript import Sound, Transcript
from dtwcheck.units import Ints


@dataclass(frozen=True)
class UnitSet:
    """Units numbered from 0, in the inventory's order. One more number stands for nothing said."""

    units: tuple[str, ...]
    language: str

    @property
    def omitted(self) -> int:
        return len(self.units)

    @cached_property
    def names(self) -> tuple[str, ...]:
        return (*self.units, "")

    @cached_property
    def numbers(self) -> Ints:
        """Each one's number in the whole inventory; for nothing said, the number after the last."""
        return np.array([*map(UNIT_NUMBER.__getitem__, self.units), len(UNITS)])

    @cached_property
    def outputs(self) -> Ints:
        """The network's outputs for their states, then for silence."""
        states = np.add.outer(self.numbers[:-1] * STATES_PER_UNIT, range(STATES_PER_UNIT))
        return np.append(states, SILENCE_OUTPUT)

    @cached_property
    def index(self) -> dict[str, int]:
        return {name: number for number, name in enumerate(self.names)}

    def among(self, wanted: Container[str]) -> np.ndarray:
        """A mask over `names`."""
        return np.array([name in wanted for name in self.names])

    def of(self, sounds: Iterable[Sound]) -> list[int]:
        return [self.index[unit_of_sound(sound, self.language)] for sound in sounds]

    def spell(self, transcript: Transcript) -> list[list[list[int]]]:
        """The units of each variant of each word."""
        return [list(map(self.of, word.variants)) for word in transcript.words]


def unit_of_sound(sound: Sound, language: str) -> str:
    """English goes by ARPAbet, which leaves the weak vowel and the British "bird" unmarked."""
    if language != "en" or sound.phone is None or sound.ipa[0] in "əɜ" and sound.phone != "OW":
        return unit_of(sound.ipa, language)
    return unit_of(IPA[sound.phone], language)


def unit_set_for(*transcripts: Transcript) -> UnitSet:
    """One set for texts of one language, whose sounds are known."""
    language = base_language(transcripts[0].language)
    own = {
        unit_of_sound(sound, language)
        for transcript in transcripts
        for word in transcript.words
        for variant in word.variants
        for sound in variant
    }
    return _unit_set(language, frozenset(own.difference(units_of_language(language))))


def language_set(language: str) -> UnitSet:
    """The language's own units, whatever the text."""
    return _unit_set(base_language(language), frozenset())


@cache
def _unit_set(language: str, more: frozenset[str]) -> UnitSet:
    wanted = more.union(units_of_language(language))
    return UnitSet(tuple(unit for unit in UNITS if unit in wanted), language)


ENGLISH = UnitSet(ENGLISH_UNITS, "en")
# For a recording whose sounds are unknown: a spread over the whole chart, with no near twins.
_SPREAD = "pʰ tʰ kʰ ts tʃ dʒ tɕ ɕ θ ð x ʁ ʔ ŋ ɲ ɾ ɹ ɛ ɔ ə y ø ɯ æ"
WIDE = _unit_set("", frozenset(_SPREAD.split()))
