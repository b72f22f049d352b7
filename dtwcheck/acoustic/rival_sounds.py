"""How well every other sound, or none, would fit in one sound's place.

Plain GOP keeps the boundaries of the forced alignment, which are least reliable exactly where the
sound is wrong. Here each rival is aligned afresh together with its two neighbours.
"""

import numpy as np

from dtwcheck.acoustic.outputs import STATES_PER_UNIT
from dtwcheck.acoustic.posteriors import GAP
from dtwcheck.acoustic.viterbi import IMPOSSIBLE
from dtwcheck.compiled import kernel
from dtwcheck.units import Floats, Ints


def rival_scores(emissions: Floats, units: Ints, words: Ints, spans: Ints, places: Ints) -> Floats:
    """(places, units + 1) log-likelihoods; the last column is for saying nothing there.

    `units`, `words` and `spans` describe an aligned chain of sounds. Each row of `places` holds the
    index of the sound before (-1 for none), of the sound after (past the end for none), and the
    word that the place belongs to. A pause may fall wherever two words meet.
    """
    whole = (np.ascontiguousarray(one, np.int32) for one in (units, words, spans, places))
    return _score_places(emissions, *whole)


@kernel
def _score_places(emissions: Floats, units: Ints, words: Ints, spans: Ints, places: Ints) -> Floats:
    count = emissions.shape[1] // STATES_PER_UNIT
    scores = np.full((len(places), count + 1), IMPOSSIBLE, np.float32)
    for index in range(len(places)):
        before, after, word = places[index]
        left, start, pause_before = -1, 0, True
        if before >= 0:
            left, start, pause_before = units[before], spans[before, 0], words[before] != word
        right, end, pause_after = -1, len(emissions), True
        if after < len(units):
            right, end, pause_after = units[after], spans[after, 1], words[after] != word
        window = emissions[start:end]
        entries = _flank(window, left, pause_before, False)
        exits = _flank(window, right, pause_after, True)
        best = scores[index]
        best[count] = max(entries + exits)
        held = np.full((STATES_PER_UNIT, count), IMPOSSIBLE, np.float32)
        first, middle, last = held[0], held[1], held[2]
        for t in range(len(window)):
            row, entering, leaving = window[t], entries[t], exits[t + 1]
            for unit in range(count):
                column = unit * STATES_PER_UNIT
                last[unit] = max(last[unit], middle[unit]) + row[column + 2]
                middle[unit] = max(middle[unit], first[unit]) + row[column + 1]
                first[unit] = max(first[unit], entering) + row[column]
                best[unit] = max(best[unit], last[unit] + leaving)
    return scores


@kernel
def _flank(window: Floats, unit: int, pause: bool, backwards: bool) -> Floats:
    """For each boundary, the best score of the neighbour and its pause reaching it from one end."""
    frames = len(window)
    reach = np.full(frames + 1, IMPOSSIBLE, np.float32)
    first = middle = last = IMPOSSIBLE
    done = 0.0 if unit < 0 else IMPOSSIBLE
    reach[frames if backwards else 0] = done
    for step in range(frames):
        t = frames - 1 - step if backwards else step
        if unit >= 0:
            column = unit * STATES_PER_UNIT
            last = max(last, middle) + window[t, column + (0 if backwards else 2)]
            middle = max(middle, first) + window[t, column + 1]
            first = (first if step else 0.0) + window[t, column + (2 if backwards else 0)]
        done = max(last, done + window[t, GAP]) if pause else last
        reach[t if backwards else t + 1] = done
    return reach
