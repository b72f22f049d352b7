"""Diagnose one learner, after Lee and Glass (Interspeech 2015). See docs/diagnosis.md."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from dtwcheck.diagnosis.adaptation import adapted, learn_voice
from dtwcheck.diagnosis.candidates import find_candidates
from dtwcheck.diagnosis.findings import FEWEST_TAKES, Diagnosis
from dtwcheck.diagnosis.observation import Observation
from dtwcheck.diagnosis.patterns import find_patterns
from dtwcheck.diagnosis.place_table import Places
from dtwcheck.diagnosis.rule_decoding import decode_each_alone, decode_greedily
from dtwcheck.diagnosis.sound_chain import Chain
from dtwcheck.diagnosis.worst_words import worst_words
from dtwcheck.errors import TextError
from dtwcheck.text.language_sounds import base_language
from dtwcheck.text.languages import normalise


def diagnose(takes: Sequence[Observation], pause: Callable[[], None] = lambda: None) -> Diagnosis:
    """A learner's error patterns and worst words, from takes in one language.

    `pause` is called every few milliseconds, and may block to let other work go first.
    """
    if len(takes) < FEWEST_TAKES:
        return Diagnosis(len(takes))
    places = decode_takes(takes, pause=pause)
    pause()
    return Diagnosis(len(takes), tuple(find_patterns(places)), worst_words(takes, places))


def main_language(languages: Iterable[str]) -> str:
    """The one that most of a learner's takes are in, which is the one to diagnose."""
    counts = Counter(base_language(_tag(one)) for one in languages)
    return max(counts, key=counts.__getitem__, default="en")


def _tag(language: str) -> str:
    try:
        return normalise(language)
    except TextError:  # the check of that take names the fault
        return language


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
            chains.append(Chain(take, take.frames if voice is None else adapted(take, voice)))
        return chains

    chains = align(learn_voice(align(), pause)) if adapt else align()
    numbers: dict[tuple[str, str, str], int] = {}
    listed = [numbers.setdefault(one, len(numbers)) for take in takes for one in take.contexts]
    contexts = np.array(listed, np.int32)
    pause()
    allowed = (
        find_candidates(chains, contexts)
        if narrow
        else np.ones((len(numbers), takes[0].accepted.shape[1]), bool)
    )
    if greedy:
        return Places(takes, decode_greedily(chains, contexts, allowed, pause))
    return Places(takes, decode_each_alone(chains, contexts, allowed))
