"""Forced alignment: three-state phone HMMs, optional pauses, variants and skipped words."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from dtwcheck.acoustic.states import STATE_COUNT, STATES_PER_UNIT
from dtwcheck.compiled import kernel
from dtwcheck.units import Floats, Ints

GAP = STATE_COUNT  # the emission column for what lies between words
IMPOSSIBLE = -1e30


@dataclass(frozen=True)
class Alignment:
    variants: tuple[int | None, ...]  # the variant chosen for each word; None if skipped
    spans: Ints  # (units of the chosen variants, 2): first frame, frame after the last
    columns: Ints  # each frame's emission column
    score: float


def force_align(
    emissions: Floats,
    words: Sequence[Sequence[Sequence[int]]],
    skip_costs: Sequence[float | None] | None = None,
) -> Alignment | None:
    """The best path through `words`, or None when there are too few frames for them.

    `emissions` is (frames, GAP + 1) log-likelihoods. Each word lists its variants, and each
    variant its units. A word may be skipped at its cost. The path starts and ends in a gap.
    """
    columns, owners = [GAP], [(-1, -1, -1)]  # owner: word, variant, place in the variant
    arcs: list[tuple[int, int, float]] = []  # to, from, cost; in order of `to`
    gap, exits = 0, [0]
    for word, variants in enumerate(words):
        entries, exits = exits, []
        for variant, units in enumerate(variants):
            sources = entries
            for place, unit in enumerate(units):
                for state in range(STATES_PER_UNIT):
                    arcs += [(len(columns), source, 0.0) for source in sources]
                    sources = [len(columns)]
                    columns.append(unit * STATES_PER_UNIT + state)
                    owners.append((word, variant, place))
            exits += sources
        arcs += [(len(columns), source, 0.0) for source in exits]
        if skip_costs and (cost := skip_costs[word]) is not None:
            arcs.append((len(columns), gap, cost))
        gap = len(columns)
        exits.append(gap)
        columns.append(GAP)
        owners.append((-1, -1, -1))

    table = np.array(arcs, np.float32).reshape(-1, 3)
    first_arc = np.searchsorted(table[:, 0], np.arange(len(columns) + 1)).astype(np.int32)
    column_of = np.array(columns, np.int32)
    path, score = _best_path(
        emissions, column_of, first_arc, table[:, 1].astype(np.int32), table[:, 2].copy()
    )
    if score < IMPOSSIBLE / 2:
        return None

    owner = np.array(owners)[path]
    changes = np.flatnonzero((owner[1:] != owner[:-1]).any(axis=1)) + 1
    runs = np.stack([changes[:-1], changes[1:]], axis=1).astype(np.int32)
    spans = runs[owner[runs[:, 0], 0] >= 0]
    chosen = dict(owner[spans[:, 0], :2].tolist())
    return Alignment(tuple(map(chosen.get, range(len(words)))), spans, column_of[path], score)


def text_scores(
    emissions: Floats, texts: Iterable[Sequence[Sequence[Sequence[int]]]]
) -> np.ndarray:
    """The score of each text's best path; IMPOSSIBLE for one that cannot be aligned."""
    alignments = (force_align(emissions, words) for words in texts)
    return np.array([found.score if found else IMPOSSIBLE for found in alignments])


@kernel
def _best_path(
    emissions: Floats, columns: Ints, first_arc: Ints, sources: Ints, costs: Floats
) -> tuple[Ints, float]:
    frames, states = len(emissions), len(columns)
    taken = np.zeros((frames, states), np.uint8)  # 0 stays; k takes the state's k-th arc
    before = np.full(states, IMPOSSIBLE, np.float32)
    now = before.copy()
    before[0] = emissions[0, columns[0]]
    for t in range(1, frames):
        row, choices = emissions[t], taken[t]
        for state in range(states):
            best, choice, first = before[state], 0, first_arc[state]
            for arc in range(first, first_arc[state + 1]):
                score = before[np.uint32(sources[arc])] - costs[arc]
                choice = arc - first + 1 if score > best else choice
                best = max(best, score)
            now[state] = best + row[np.uint32(columns[state])]
            choices[state] = choice
        before, now = now, before
    path = np.empty(frames, np.int32)
    state = states - 1
    for t in range(frames - 1, -1, -1):
        path[t] = state
        if taken[t, state]:
            state = sources[first_arc[state] + taken[t, state] - 1]
    return path, float(before[states - 1])
