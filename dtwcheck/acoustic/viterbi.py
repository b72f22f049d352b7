"""Forced alignment: three-state phone HMMs, optional pauses, variants and skipped words."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from dtwcheck.acoustic.outputs import STATES_PER_UNIT
from dtwcheck.acoustic.posteriors import GAP
from dtwcheck.compiled import kernel
from dtwcheck.units import Floats, Ints

IMPOSSIBLE = -1e30
# States followed at once, some 80 words. It keeps time and memory in step with a passage's length.
_WINDOW = 1200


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
    stop_cost: float | None = None,
) -> Alignment | None:
    """The best path through `words`, or None when there are too few frames for them.

    `emissions` is (frames, states + 2) log-likelihoods. Each word lists its variants, and each
    variant its units. A word may be skipped at its cost, and at `stop_cost` together with all
    that follow it, if each of them may be. The path starts and ends in a gap.
    """
    columns, owners = [GAP], [(-1, -1, -1)]  # owner: word, variant, place in the variant
    arcs: list[tuple[int, int, float]] = []  # to, from, cost; in order of `to`
    gaps, exits = [0], [0]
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
            arcs.append((len(columns), gaps[-1], cost))
        gaps.append(len(columns))
        exits.append(gaps[-1])
        columns.append(GAP)
        owners.append((-1, -1, -1))

    table = np.array(arcs, np.float32).reshape(-1, 3)
    first_arc = np.searchsorted(table[:, 0], np.arange(len(columns) + 1)).astype(np.int32)
    column_of = np.array(columns, np.int32)
    endings = np.full(len(columns), IMPOSSIBLE, np.float32)
    endings[-1] = 0
    if skip_costs and stop_cost is not None:
        needed = max((at for at, cost in enumerate(skip_costs) if cost is None), default=0)
        endings[gaps[needed + 1 : -1]] = -stop_cost
    origins, costs = table[:, 1].astype(np.int32), table[:, 2].copy()
    path, score = _best_path(
        emissions, column_of % emissions.shape[1], first_arc, origins, costs, endings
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
    emissions: Floats, columns: Ints, first_arc: Ints, sources: Ints, costs: Floats, endings: Floats
) -> tuple[Ints, float]:
    frames, states = len(emissions), len(columns)
    width = min(states, _WINDOW)
    taken = np.zeros((frames, width), np.uint8)  # 0 stays; k takes the state's k-th arc
    lows = np.zeros(frames, np.int32)  # the first state followed in each frame
    before = np.full(states, IMPOSSIBLE, np.float32)
    now = before.copy()
    before[0] = emissions[0, columns[0]]
    low = 0
    for t in range(1, frames):
        if width < states and t % 16 == 0:
            leader = low + int(before[low : low + width].argmax())
            moved = min(max(low, leader - width // 2), states - width)
            before[low:moved] = now[low:moved] = IMPOSSIBLE
            low = moved
        row, choices, lows[t] = emissions[t], taken[t], low
        for state in range(np.uint32(low), np.uint32(low + width)):
            best, choice, first = before[state], 0, first_arc[state]
            for arc in range(first, first_arc[state + np.uint32(1)]):
                score = before[np.uint32(sources[arc])] - costs[arc]
                choice = arc - first + 1 if score > best else choice
                best = max(best, score)
            now[state] = best + row[np.uint32(columns[state])]
            choices[state - np.uint32(low)] = choice
        before, now = now, before
    path = np.empty(frames, np.int32)
    at = last = int((before + endings).argmax())
    for t in range(frames - 1, -1, -1):
        path[t] = at
        if 0 <= at - lows[t] < width and taken[t, at - lows[t]]:
            at = sources[first_arc[at] + taken[t, at - lows[t]] - 1]
    return path, float(before[last] + endings[last])
