"""Free phone recognition: any sound may follow any other."""

from dataclasses import dataclass

import numpy as np

from dtwcheck.acoustic.states import SILENCE, STATE_COUNT, STATES_PER_UNIT, UNIT_COUNT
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
    states = _loop_path(emissions)
    changes = np.diff(states, prepend=-1) != 0
    entries = np.flatnonzero(changes & (states % STATES_PER_UNIT == 0))
    spans = np.stack([entries, np.append(entries[1:], len(states))], axis=1).astype(np.int32)
    spans = spans[states[entries] != SILENCE]
    fits = emissions[np.arange(len(states)), states]
    return Recognition(states[spans[:, 0]] // STATES_PER_UNIT, spans, fits, states != SILENCE)


@kernel
def _loop_path(emissions: Floats) -> Ints:
    frames = len(emissions)
    came_from = np.zeros((frames, STATE_COUNT), np.uint8)
    before = np.full(STATE_COUNT, IMPOSSIBLE, np.float32)
    before[SILENCE] = 0
    now = before.copy()
    for t in range(frames):
        leaver = SILENCE
        for last in range(STATES_PER_UNIT - 1, UNIT_COUNT * STATES_PER_UNIT, STATES_PER_UNIT):
            if before[last] > before[leaver]:
                leaver = last
        for state in range(STATE_COUNT):
            entering = state % STATES_PER_UNIT == 0
            source = leaver if entering else state - 1
            score = before[source] - (_ENTRY_COST if entering and state != SILENCE else 0.0)
            came_from[t, state] = source if score > before[state] else state
            now[state] = max(score, before[state]) + emissions[t, state]
        before, now = now, before
    path = np.empty(frames, np.int32)
    state = SILENCE
    for t in range(frames - 1, -1, -1):
        path[t] = state
        state = int(came_from[t, state])
    return path
