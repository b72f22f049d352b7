"""Diagnose one learner, after Lee and Glass (Interspeech 2015). See docs/diagnosis.md."""

from collections.abc import Callable, Sequence

import numpy as np

from dtwcheck.acoustic.states import OMITTED
from dtwcheck.diagnosis.adaptation import adapted, learn_voice
from dtwcheck.diagnosis.candidates import find_candidates
from dtwcheck.diagnosis.findings import FEWEST_TAKES, Diagnosis
from dtwcheck.diagnosis.observation import Observation
from dtwcheck.diagnosis.patterns import find_patterns
from dtwcheck.diagnosis.place_table import Places
from dtwcheck.diagnosis.rule_decoding import decode_each_alone, decode_greedily
from dtwcheck.diagnosis.sound_chain import Chain
from dtwcheck.diagnosis.worst_words import worst_words


def diagnose(takes: Sequence[Observation], pause: Callable[[], None] = lambda: None) -> Diagnosis:
    """A learner's error patterns and worst words.

    `pause` is called every few milliseconds, and may block to let other work go first.
    """
    if len(takes) < FEWEST_TAKES:
        return Diagnosis(len(takes))
    places = decode_takes(takes, pause=pause)
    pause()
    return Diagnosis(len(takes), tuple(find_patterns(places)), worst_words(takes, places))


def decode_takes(
    takes: Sequence[Observation],
    *,
    adapt: bool = True,
    narrow: bool = True,
    greedy: bool = True,
    pause: Callable[[], None] = lambda: None,
) -> Places:
    """The three steps, each of which can be left out to measure its worth."""

    def align(voice: np.ndarray | None = None) -> list[Chain]:
        chains = []
        for take in takes:
            pause()
            chains.append(
                Chain(take, take.frames if voice is None else adapted(take.frames, voice))
            )
        return chains

    chains = align(learn_voice(align(), pause)) if adapt else align()
    numbers: dict[tuple[str, str, str], int] = {}
    listed = [numbers.setdefault(one, len(numbers)) for take in takes for one in take.contexts]
    contexts = np.array(listed, np.int32)
    pause()
    allowed = (
        find_candidates(chains, contexts) if narrow else np.ones((len(numbers), OMITTED + 1), bool)
    )
    if greedy:
        return Places(takes, decode_greedily(chains, contexts, allowed, pause))
    return Places(takes, decode_each_alone(chains, contexts, allowed))
