"""Free phone recognition: any sound may follow any other."""

from dataclasses import dataclass

import numpy as np

from dtwcheck.acoustic.outputs import STATES_PER_UNIT
from dtwcheck.acoustic.viterbi import IMPOSSIBLE
from dtwcheck.compiled import kernel
from dtwcheck.spans import edges_of
from dtwcheck.units import Floats, Ints

_ENTRY_COST = 4.0


@dataclass(frozen=True)
class Recognition:
    """The sounds of a take as recognised with no text."""

    units: Ints
    spans: Ints  # (units, 2) frames
    fits: Floats  # each frame's log-likelihood on the path
    spoken: np.ndarray  # for each frame, whether it lies in a sound

    @property
    def middles(self) -> np.ndarray:
        return (self.spans[:, 0] + self.spans[:, 1]) / 2


def recognise(emissions: Floats) -> Recognition:
    states, silence = _loop_path(emissions), emissions.shape[1] - 2
    entries = np.flatnonzero(edges_of(states)[:-1] & (states % STATES_PER_UNIT == 0))
    spans = np.stack([entries, np.append(entries[1:], len(states))], axis=1).astype(np.int32)
    spans = spans[states[entries] != silence]
    fits = emissions[np.arange(len(states)), states]
    return Recognition(states[spans[:, 0]] // STATES_PER_UNIT, spans, fits, states != silence)


@kernel
def _loop_path(emissions: Floats) -> Ints:
    frames, silence = len(emissions), emissions.shape[1] - 2
    moved, leavers = np.empty((frames, silence + 1), np.bool_), np.empty(frames, np.int32)
    before = np.full(silence + 1, IMPOSSIBLE, np.float32)
    ways_in = np.empty_like(before)
    before[silence] = 0
    for t in range(frames):
        leaver = silence
        for last in range(STATES_PER_UNIT - 1, silence, STATES_PER_UNIT):
            if before[last] > before[leaver]:
                leaver = last
        following, row, moves = ways_in[1:], emissions[t], moved[t]
        for state in range(silence):
            following[state] = before[state]
        ways_in[::STATES_PER_UNIT] = before[leaver] - _ENTRY_COST
        ways_in[silence], leavers[t] = before[leaver], leaver
        for state in range(silence + 1):
            moves[state] = ways_in[state] > before[state]
            before[state] = max(ways_in[state], before[state]) + row[state]
    path = np.empty(frames, np.int32)
    state = silence
    for t in range(frames - 1, -1, -1):
        path[t] = state
        if moved[t, state]:
            state = state - 1 if state % STATES_PER_UNIT else int(leavers[t])
    return path
