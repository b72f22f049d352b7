"""Forced alignment: three-state phone HMMs, optional pauses, variants and skipped words."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from dtwcheck.acoustic.outputs import STATES_PER_UNIT
from dtwcheck.acoustic.posteriors import GAP
from dtwcheck.compiled import highest, kernel
from dtwcheck.spans import spans_of
from dtwcheck.units import Floats, Ints

IMPOSSIBLE = -1e30
# States followed at once, some 50 words. It keeps time and memory in step with a passage's length.
# Most lie ahead of the best one, where a reader who skips a line will be.
_WINDOW, _BEHIND = 800, 200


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
    units = np.array([unit for word in words for one in word for unit in one], np.int32)
    sizes = np.array([len(one) for word in words for one in word], np.int32)
    counts = np.array(list(map(len, words)), np.int32)
    skips = np.array([-1 if one is None else one for one in skip_costs or [None] * len(words)])
    columns, owners, first_arc, sources, costs, gaps = _graph(
        units, sizes, counts, skips.astype(np.float32)
    )
    endings = np.full(len(columns), IMPOSSIBLE, np.float32)
    endings[-1] = 0
    if skip_costs and stop_cost is not None:
        needed = max((at for at, cost in enumerate(skip_costs) if cost is None), default=0)
        endings[gaps[needed + 1 : -1]] = -stop_cost
    path, score = _best_path(
        emissions, columns % emissions.shape[1], first_arc, sources, costs, endings
    )
    if score < IMPOSSIBLE / 2:
        return None

    places = owners[:, 2].take(path)
    spans = spans_of(places).astype(np.int32)
    spans = spans[places.take(spans[:, 0]) >= 0]
    chosen = dict(owners[path.take(spans[:, 0]), :2].tolist())
    return Alignment(tuple(map(chosen.get, range(len(words)))), spans, columns[path], score)


def text_scores(
    emissions: Floats, texts: Iterable[Sequence[Sequence[Sequence[int]]]]
) -> np.ndarray:
    """The score of each text's best path; IMPOSSIBLE for one that cannot be aligned."""
    alignments = (force_align(emissions, words) for words in texts)
    return np.array([found.score if found else IMPOSSIBLE for found in alignments])


@kernel
def _graph(
    units: Ints, sizes: Ints, counts: Ints, skip_costs: Floats
) -> tuple[Ints, Ints, Ints, Ints, Floats, Ints]:
    """The states of words that have `counts` variants, of `sizes` units. No skip costs under 0.

    Gives each state's emission column; its word, variant and place in `units`, or -1 in a gap; and
    its first arc. Then each arc's source and cost, and the states that are gaps.
    """
    states = STATES_PER_UNIT * len(units) + len(counts) + 1
    columns, owners = np.full(states, GAP, np.int32), np.full((states, 3), -1, np.int32)
    first_arc, gaps = np.zeros(states + 1, np.int32), np.zeros(len(counts) + 1, np.int32)
    most_arcs, variants_before = states, 0
    for count in counts:
        most_arcs += count * (variants_before + 2)
        variants_before = count
    sources, costs = np.zeros(most_arcs, np.int32), np.zeros(most_arcs, np.float32)
    exits = np.zeros(len(sizes) + len(counts) + 1, np.int32)  # each word's last states, and its gap
    state, arc, place, variant, low, high = 1, 0, 0, 0, 0, 1
    for word in range(len(counts)):
        for own in range(counts[word]):
            for step in range(STATES_PER_UNIT * sizes[variant]):
                at = place + step // STATES_PER_UNIT
                columns[state] = units[at] * STATES_PER_UNIT + step % STATES_PER_UNIT
                owners[state, 0], owners[state, 1], owners[state, 2] = word, own, at
                for entry in range(low, low + 1 if step else high):
                    sources[arc] = state - 1 if step else exits[entry]
                    arc += 1
                state += 1
                first_arc[state] = arc
            exits[high + own] = state - 1
            place, variant = place + sizes[variant], variant + 1
        low, high = high, high + counts[word] + 1
        exits[high - 1] = gaps[word + 1] = state
        for entry in range(low, high - 1):
            sources[arc] = exits[entry]
            arc += 1
        if skip_costs[word] >= 0:
            sources[arc], costs[arc] = gaps[word], skip_costs[word]
            arc += 1
        state += 1
        first_arc[state] = arc
    return columns, owners, first_arc, sources, costs, gaps


@kernel
def _junctions(first_arc: Ints, sources: Ints, costs: Floats) -> tuple[Ints, Ints]:
    """The states with any other way in than from the one before, and how many precede each."""
    junctions, counts = np.empty(len(first_arc), np.int32), np.zeros(len(first_arc), np.int32)
    for state in range(len(first_arc) - 1):
        arc = first_arc[state]
        plain = first_arc[state + 1] == arc + 1 and sources[arc] == state - 1 and costs[arc] == 0
        junctions[counts[state]] = state
        counts[state + 1] = counts[state] + (not plain)
    return junctions, counts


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
    junctions, first_junction = _junctions(first_arc, sources, costs)
    low = 0
    for t in range(1, frames):
        if width < states and t % 16 == 0:
            leading = low + highest(before[low : low + width])
            moved = min(max(low, leading - _BEHIND), states - width)
            before[low:moved] = now[low:moved] = IMPOSSIBLE
            low = moved
        row, choices, lows[t] = emissions[t], taken[t], low
        # Most states are entered from the one before alone, which a plain loop does at speed.
        first = max(low, 1)
        earlier, own = before[first - 1 : low + width - 1], before[first : low + width]
        reached, moves = now[first : low + width], choices[first - low :]
        for at in range(len(own)):
            reached[at], moves[at] = max(own[at], earlier[at]), earlier[at] > own[at]
        for state in junctions[first_junction[low] : first_junction[low + width]]:
            best, choice = before[state], 0
            for arc in range(first_arc[state], first_arc[state + 1]):
                score = before[np.uint32(sources[arc])] - costs[arc]
                choice = arc - first_arc[state] + 1 if score > best else choice
                best = max(best, score)
            now[state], choices[state - low] = best, choice
        followed, emitting = now[low : low + width], columns[low : low + width]
        for at in range(width):
            followed[at] += row[np.uint32(emitting[at])]
        before, now = now, before
    path = np.empty(frames, np.int32)
    at = last = highest(before + endings)
    for t in range(frames - 1, -1, -1):
        path[t] = at
        if 0 <= at - lows[t] < width and taken[t, at - lows[t]]:
            at = sources[first_arc[at] + taken[t, at - lows[t]] - 1]
    return path, float(before[last] + endings[last])
