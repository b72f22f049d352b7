"""Which of several English sentences a learner meant, heard through a reduced sound set."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from dtwcheck.acoustic.emissions import emissions_of
from dtwcheck.acoustic.network import shipped_network
from dtwcheck.acoustic.phone_loop import recognise
from dtwcheck.acoustic.states import STATES_PER_UNIT, UNIT_INDEX, spell_in_units
from dtwcheck.acoustic.take import Take
from dtwcheck.acoustic.viterbi import force_align, text_scores
from dtwcheck.phonesets.tree import SoundSet
from dtwcheck.scoring.columns import word_means
from dtwcheck.scoring.evidence import from_gop
from dtwcheck.scoring.scorer import shipped_scorer
from dtwcheck.text.transcript import Transcript
from dtwcheck.units import Floats

# In nats below free phone recognition: what an accent may lose in each frame, and how much more
# any one stretch may lose before it counts as another word.
_ACCENT_ALLOWANCE = 3.0
_OTHER_WORD = 45.0


def recognise_answer(
    answers: Sequence[Transcript], take: Take, sounds: SoundSet | None
) -> int | None:
    """The index of the answer that was said, if any was. `sounds` None is the full set."""
    best = likeliest(answers, take, sounds)
    return best if was_said(answers[best], take, sounds) else None


def likeliest(answers: Sequence[Transcript], take: Take, sounds: SoundSet | None) -> int:
    """The index of the best-fitting answer. The full set breaks a tie, then the order given."""
    fits = text_scores(_emissions(take, sounds), map(spell_in_units, answers))
    tied = np.flatnonzero(fits == fits.max()).tolist()
    if sounds is None or len(tied) == 1:
        return int(tied[0])
    return int(tied[likeliest([answers[at] for at in tied], take, None)])


def was_said(answer: Transcript, take: Take, sounds: SoundSet | None) -> bool:
    """Whether the take is this answer: on target, with most of every word and nothing else."""
    emissions = _emissions(take, sounds)
    found = force_align(emissions, spell_in_units(answer))
    if found is None:
        return False
    lost = recognise(emissions).fits - emissions[np.arange(len(emissions)), found.columns]
    running = np.append(0, lost - _ACCENT_ALLOWANCE).cumsum()
    if (running - np.minimum.accumulate(running)).max() > _OTHER_WORD:
        return False
    evidence = from_gop(answer, take, shipped_network())
    if evidence is None:
        return False
    verdict = shipped_scorer().judge(evidence, "normal")
    left_out = word_means(np.array([heard == "" for heard in verdict.heard]), evidence.words)
    return verdict.on_target and bool(left_out.max() <= 0.5)


def _emissions(take: Take, sounds: SoundSet | None) -> Floats:
    frames, log_priors = take.frames, shipped_network().log_priors
    if sounds:
        frames = replace(frames, log_posteriors=_pooled(frames.log_posteriors, sounds))
        log_priors = _pooled(log_priors, sounds)
    return emissions_of(frames, log_priors)


def _pooled(log_probabilities: Floats, sounds: SoundSet) -> Floats:
    """Each state gets the sum over its group, as if the network had one output for them all."""
    pooled = log_probabilities.copy()
    for group in sounds.groups:
        firsts = [UNIT_INDEX[sound] * STATES_PER_UNIT for sound in group]
        states = np.add.outer(firsts, range(STATES_PER_UNIT))
        pooled[..., states] = np.logaddexp.reduce(pooled[..., states], axis=-2, keepdims=True)
    return pooled
