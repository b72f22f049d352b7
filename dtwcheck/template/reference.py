"""A reference recording, prepared: its frames, and where each sound of the text lies in them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dtwcheck.acoustic.native_accents import accepted_units
from dtwcheck.acoustic.posteriors import WORST_FIT, forgiving, with_gap_cost
from dtwcheck.acoustic.repairs import MOST_GAIN, RepairedText
from dtwcheck.acoustic.take import Take
from dtwcheck.acoustic.unit_sets import WIDE, UnitSet, unit_set_for
from dtwcheck.acoustic.viterbi import force_align
from dtwcheck.text.transcript import Pronunciation, Transcript
from dtwcheck.units import Floats, Ints


@dataclass(frozen=True)
class Reference:
    take: Take
    transcript: Transcript  # with the pronunciations that this reference allows
    variants: tuple[int, ...]  # the one it says itself, for each word
    spans: Ints  # (sounds, 2) frames, none empty
    warnings: tuple[str, ...] = ()
    robotic: bool = False  # said by a voice too crude to be trusted over the sounds' models
    named: bool = True  # False where the text's sounds are unknown, or are not the recording's

    @cached_property
    def pronunciations(self) -> tuple[Pronunciation, ...]:
        return self.transcript.pronounced(self.variants)

    @cached_property
    def words(self) -> Ints:
        """The word that each sound belongs to."""
        sizes = list(map(len, self.pronunciations))
        return np.repeat(np.arange(len(sizes), dtype=np.int32), sizes)

    @cached_property
    def unit_set(self) -> UnitSet:
        return unit_set_for(self.transcript) if self.named else WIDE

    @cached_property
    def units(self) -> Ints:
        return np.concatenate(list(map(self.unit_set.of, self.pronunciations)))

    @cached_property
    def accepted(self) -> np.ndarray:
        """What counts as each sound, with what the word's other variants have in its place."""
        weak = [sound.stress == 0 for word in self.pronunciations for sound in word]
        own, first = accepted_units(self.unit_set, self.units, self.words, weak), 0
        for word, named in zip(self.transcript.words, self.pronunciations, strict=True):
            for variant in word.variants:
                if len(variant) == len(named):
                    own[range(first, first + len(named)), self.unit_set.of(variant)] = True
            first += len(named)
        return own

    @cached_property
    def rivals(self) -> Floats:
        """How the HMMs hear the reference's own sounds: a doubt here is no learner's fault."""
        emissions, every = (
            self.take.frames.over(self.unit_set).emissions,
            np.arange(len(self.words)),
        )
        chain = RepairedText(emissions, self.units, self.words, self.accepted, every, self.spans)
        return np.minimum(chain.rivals(), MOST_GAIN)


def locate_sounds(
    transcript: Transcript, take: Take, *, first_variants: bool = False
) -> Reference | None:
    """Align a recording with its text. None if it is too short to hold the text."""
    if not transcript.has_phones:
        return spread_evenly(transcript, take)
    unit_set = unit_set_for(transcript)
    emissions = take.frames.over(unit_set).emissions
    # Outside English a reading may be rough, so no speech may be left out for not fitting it.
    emissions = forgiving(emissions) if transcript.english else with_gap_cost(emissions, WORST_FIT)
    words = [word[:1] if first_variants else word for word in unit_set.spell(transcript)]
    found = force_align(emissions, words)
    if found is None:
        return None
    return Reference(take, transcript, tuple(at or 0 for at in found.variants), found.spans)


def spread_evenly(transcript: Transcript, take: Take) -> Reference | None:
    """Give each sound or letter an equal share of the speech."""
    count = sum(len(word.variants[0]) for word in transcript.words)
    spoken = np.flatnonzero(take.spoken)
    if len(spoken) < count:
        return None
    spans = np.array([(part[0], part[-1] + 1) for part in np.array_split(spoken, count)], np.int32)
    return Reference(take, transcript, (0,) * len(transcript.words), spans, named=False)
