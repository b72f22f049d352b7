"""Quiet speech before the learner's own, such as the example still playing from a loudspeaker."""

from dataclasses import replace

import numpy as np

from dtwcheck.acoustic.outputs import SILENCE_OUTPUT
from dtwcheck.acoustic.posteriors import WORST_FIT, with_gap_cost
from dtwcheck.acoustic.take import Take
from dtwcheck.acoustic.unit_sets import unit_set_for
from dtwcheck.acoustic.viterbi import force_align
from dtwcheck.audio.levels import sustained
from dtwcheck.text.transcript import Transcript

_QUIETER = 1.6  # in log energy, which is 7 dB
_PAUSE_FRAMES = 8
_VOWEL_FRAMES = 5
_WORST_LOSS = 1.0  # nats a frame
_FRAMES_A_SOUND = 3.5  # less speech than this cannot hold the text


def without_lead_in(take: Take, transcript: Transcript) -> Take:
    """The take with a quiet start silenced, if both that and the rest could hold the text.

    The alignment would otherwise pick whichever fits the text better, and that is the example.
    """
    spoken = np.flatnonzero(take.spoken)
    enough = int(_FRAMES_A_SOUND * sum(len(word.variants[0]) for word in transcript.words))
    before = np.flatnonzero(np.diff(spoken) > _PAUSE_FRAMES) + 1  # counts of spoken frames
    before = before[(before >= enough) & (len(spoken) - before >= enough)]
    if not len(before):
        return take
    loudness = take.frames.loudness - take.frames.loudness.min()
    limit = sustained(loudness, _VOWEL_FRAMES) - _QUIETER
    quiet = [
        count for count in before if sustained(loudness[: spoken[count]], _VOWEL_FRAMES) < limit
    ]
    ends = [(spoken[count - 1] + spoken[count]) // 2 for count in quiet]
    if not ends or not _holds_text(take, end := ends[-1], transcript):
        return take
    logits = take.frames.logits.copy()
    logits[:end, SILENCE_OUTPUT] = logits[:end].max(axis=1) + 20
    return replace(take, frames=replace(take.frames, logits=logits))


def _holds_text(take: Take, end: int, transcript: Transcript) -> bool:
    """A sentence may also just begin softly, which leaves its start without the rest of it."""
    if len(transcript.words) == 1:
        return True
    if not transcript.has_phones:
        return bool(take.spoken[:end].sum() > take.spoken[end:].sum() / 2)
    unit_set = unit_set_for(transcript)
    emissions = with_gap_cost(take.frames.over(unit_set).emissions[:end], WORST_FIT)
    found = force_align(emissions, unit_set.spell(transcript))
    return found is not None and -found.score < _WORST_LOSS * take.spoken[:end].sum()
