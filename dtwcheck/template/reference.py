"""A reference recording, prepared: its frames, and where each sound of the text lies in them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dtwcheck.acoustic.emissions import UNEXPLAINED_COST, WORST_FIT, emissions_of, forgiving
from dtwcheck.acoustic.network import Network
from dtwcheck.acoustic.states import spell_in_units
from dtwcheck.acoustic.take import Take
from dtwcheck.acoustic.viterbi import force_align
from dtwcheck.text.transcript import Pronunciation, Transcript
from dtwcheck.units import Ints


@dataclass(frozen=True)
class Reference:
    take: Take
    transcript: Transcript  # with the pronunciations that this reference allows
    variants: tuple[int, ...]  # the one it says itself, for each word
    spans: Ints  # (sounds, 2) frames, none empty
    warnings: tuple[str, ...] = ()

    @cached_property
    def pronunciations(self) -> tuple[Pronunciation, ...]:
        return self.transcript.pronounced(self.variants)

    @cached_property
    def words(self) -> Ints:
        """The word that each sound belongs to."""
        sizes = list(map(len, self.pronunciations))
        return np.repeat(np.arange(len(sizes), dtype=np.int32), sizes)


def locate_sounds(
    transcript: Transcript, take: Take, network: Network, *, first_variants: bool = False
) -> Reference | None:
    """Find each sound of the text in a reference. None if it is too short to hold them."""
    if not transcript.has_phones:
        return _spread_evenly(transcript, take)
    # Outside English the phones are only a guide, so no speech may be left out for not fitting.
    cost = UNEXPLAINED_COST if transcript.english else WORST_FIT
    emissions = emissions_of(take.frames, network.log_priors, cost)
    words = [word[:1] if first_variants else word for word in spell_in_units(transcript)]
    found = force_align(forgiving(emissions) if transcript.english else emissions, words)
    if found is None:
        return None
    spans = found.spans
    if not transcript.english:
        spoken = np.flatnonzero(take.spoken)
        spans[0, 0] = min(spans[0, 0], max(spoken[0], spans[0, 0] - 20))
        spans[-1, 1] = max(spans[-1, 1], min(spoken[-1] + 1, spans[-1, 1] + 20))
    return Reference(take, transcript, tuple(at or 0 for at in found.variants), spans)


def _spread_evenly(transcript: Transcript, take: Take) -> Reference | None:
    count = sum(len(word.variants[0]) for word in transcript.words)
    spoken = np.flatnonzero(take.spoken)
    if len(spoken) < count:
        return None
    spans = np.array([(part[0], part[-1] + 1) for part in np.array_split(spoken, count)], np.int32)
    return Reference(take, transcript, (0,) * len(transcript.words), spans)
