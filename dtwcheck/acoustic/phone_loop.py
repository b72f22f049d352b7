"""Free phone recognition: any sound may follow any other."""

from dataclasses import dataclass

import numpy as np

from dtwcheck.acoustic.outputs import STATES_PER_UNIT
from dtwcheck.acoustic.viterbi import IMPOSSIBLE
from dtwcheck.compiled import kernel
from dtwcheck.units import Floats, Ints

_ENTRY_COST = 4.0


@dataclass(frozen=True)
class Recognition:
    """The sounds of a take as recognised with no text."""

    units: Ints
    spans: Ints  # (units, 2) frames
    fits: Floats  # each frame's log-likelihood on the path
    spoken: np.ndarray  # for each frame, whether it lies in a sound


def recognise(emissions: Floats) -> Recognition:
    states, silence = _loop_path(emissions), emissions.shape[1] - 2
    changes = np.diff(states, prepend=-1) != 0
    entries = np.flatnonzero(changes & (states % STATES_PER_UNIT == 0))
    spans = np.stack([entries, np.append(entries[1:], len(states))], axis=1).astype(np.int32)
    spans = spans[states[entries] != silence]
    fits = emissions[np.arange(len(states)), states]
    return Recognition(states[spans[:, 0]] // STATES_PER_UNIT, spans, fits, states != silence)


@kernel
def _loop_path(emissions: Floats) -> Ints:
    frames, silence = len(emissions), emissions.shape[1] - 2
    came_from = np.zeros((frames, silence + 1), np.int16)
    before = np.full(silence + 1, IMPOSSIBLE, np.float32)
    before[silence] = 0
    now = before.copy()
    for t in range(frames):
        leaver = silence
        for last in range(STATES_PER_UNIT - 1, silence, STATES_PER_UNIT):
            if before[last] > before[leaver]:
                leaver = last
        for state in range(silence + 1):
            entering = state % STATES_PER_UNIT == 0
            source = leaver if entering else state - 1
            score = before[source] - (_ENTRY_COST if entering and state != silence else 0.0)
            came_from[t, state] = source if score > before[state] else state
            now[state] = max(score, before[state]) + emissions[t, state]
        before, now = now, before
    path = np.empty(frames, np.int32)
    state = silence
    for t in range(frames - 1, -1, -1):
        path[t] = state
        state = int(came_from[t, state])
    return path
