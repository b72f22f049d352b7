"""Which of several sentences a learner meant; in English, heard through a reduced sound set."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from dtwcheck.acoustic.english_units import UNIT_INDEX
from dtwcheck.acoustic.network import shipped_network
from dtwcheck.acoustic.outputs import LENIENT_HEAD, STATES_PER_UNIT
from dtwcheck.acoustic.phone_loop import recognise
from dtwcheck.acoustic.posteriors import Posteriors
from dtwcheck.acoustic.take import Take
from dtwcheck.acoustic.unit_sets import UnitSet, unit_set_for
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
_OTHER_WORD = 40.0
# A small word said quickly is shorter than its states, and fits worse than none. In slow speech a
# word that was not said finds room, so there it gets no bonus.
_WORD_BONUS, _QUICK_AND_SLOW = 9.0, (9, 11)  # nats, and frames a sound


def recognise_answer(
    answers: Sequence[Transcript], take: Take, sounds: SoundSet | None
) -> int | None:
    """The index of the answer that was said, if any was. `sounds` None is the full set."""
    best = likeliest(answers, take, sounds)
    return best if was_said(answers[best], take, sounds) else None


def likeliest(answers: Sequence[Transcript], take: Take, sounds: SoundSet | None) -> int:
    """The index of the best-fitting answer. The full set breaks a tie, then the order given."""
    unit_set = unit_set_for(*answers)
    fits = text_scores(_emissions(take, unit_set, sounds), map(unit_set.spell, answers))
    sounds_said = sum(len(word.variants[0]) for word in answers[int(fits.argmax())].words)
    bonus = np.interp(take.spoken.sum() / sounds_said, _QUICK_AND_SLOW, (_WORD_BONUS, 0))
    fits += bonus * np.array([len(answer.words) for answer in answers])
    tied = np.flatnonzero(fits == fits.max()).tolist()
    if sounds is None or len(tied) == 1:
        return int(tied[0])
    return int(tied[likeliest([answers[at] for at in tied], take, None)])


def was_said(answer: Transcript, take: Take, sounds: SoundSet | None) -> bool:
    """Whether the take is this answer: on target, with most of every word and nothing else."""
    unit_set = unit_set_for(answer)
    emissions = _emissions(take, unit_set, sounds)
    found = force_align(emissions, unit_set.spell(answer))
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
    more = any(one.kind == "word" for one in verdict.extra)
    return verdict.on_target and not more and bool(left_out.max() <= 0.5)


def _emissions(take: Take, unit_set: UnitSet, sounds: SoundSet | None) -> Floats:
    """With `sounds`, each state gets the best of its group's, as if they were one sound."""
    if unit_set.language != "en":
        return take.frames.over(unit_set).emissions
    # The question is what was meant, so an accent is heard as the experts heard it.
    heard = take.frames.over(replace(unit_set, language=LENIENT_HEAD))
    if sounds is None:
        return heard.emissions
    pooled = heard.logits.copy()
    for group in sounds.groups:
        firsts = [UNIT_INDEX[sound] * STATES_PER_UNIT for sound in group]
        states = np.add.outer(firsts, range(STATES_PER_UNIT))
        pooled[:, states] = pooled[:, states].max(axis=1, keepdims=True)
    return Posteriors(pooled).emissions
