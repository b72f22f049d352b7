"""Lay a take against a reference in the trellis.

The rows are the frames of the reference's words, with one extra row before, between and after
them. That row takes up pauses, and at a price anything else the learner said there.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dtwcheck.acoustic.take import ATTEMPT_FRAMES, Take
from dtwcheck.template.frame_kinds import FrameKind
from dtwcheck.template.reference import Reference
from dtwcheck.template.trellis import Jump, Trellis, longest_step, squared_distances, sweep
from dtwcheck.units import Floats, Ints

UNEXPLAINED_DISTANCE = 0.75
_STAY_COST, _STEP_COST = 0.03, 0.12
_SKIP_COST, _SKIP_COST_A_FRAME = 2.0, 0.12


@dataclass(frozen=True)
class Comparison:
    """A take aligned with a reference by the trellis.

    Frames here are those of `kind`, unless they are called network frames.
    """

    kind: FrameKind
    trellis: Trellis
    rows: Ints  # each row's frame in the reference
    sounds: Ints  # each row's sound; -1 between words
    reference_frames: Floats  # for each row
    take_frames: Floats
    gap_distances: Floats  # for each frame of the take
    skipped: tuple[bool, ...]  # for each word

    @cached_property
    def diagonal(self) -> Ints:
        """The path as (row, take frame), with the rows that it steps over filled in."""
        rows = self.trellis.path[:, 0]
        counts = np.maximum(np.diff(rows, prepend=-1), 1)
        behind = np.repeat(counts.cumsum(), counts) - np.arange(counts.sum()) - 1
        cells = np.repeat(self.trellis.path, counts, axis=0)
        cells[:, 0] -= behind
        return cells[(behind == 0) | (self.sounds[cells[:, 0]] >= 0)]

    @cached_property
    def distances(self) -> Floats:
        """The frame distance at each cell of the diagonal."""
        rows, frames = self.diagonal.T
        squares = ((self.reference_frames[rows] - self.take_frames[frames]) ** 2).sum(axis=1)
        within = squares if self.kind.squared else np.sqrt(squares)
        return np.where(self.sounds[rows] >= 0, within, self.gap_distances[frames])

    @cached_property
    def spans(self) -> Ints:
        """(sounds, 2) network frames of the take; empty for a sound that the path passes by."""
        edges = np.searchsorted(self.trellis.path[:, 0], self._row_spans)
        return (edges // self.kind.rate).astype(np.int32)

    @cached_property
    def cells(self) -> Ints:
        """(sounds, 2): each sound's stretch of the diagonal."""
        return np.searchsorted(self.diagonal[:, 0], self._row_spans).astype(np.int32)

    @cached_property
    def _row_spans(self) -> Ints:
        rows = np.flatnonzero(self.sounds >= 0)
        firsts = rows[np.diff(self.sounds[rows], prepend=-1) != 0]
        lasts = rows[np.diff(self.sounds[rows], append=-1) != 0]
        return np.stack([firsts, lasts + 1], axis=1)

    def distances_between(self, rows: Ints, frames: Ints) -> Floats:
        """(frames, rows) distances for any part of the trellis."""
        return _distances(
            self.kind,
            self.reference_frames[rows],
            self.take_frames[frames],
            self.sounds[rows] < 0,
            self.gap_distances[frames],
        )


def compare(reference: Reference, take: Take, kind: FrameKind) -> Comparison:
    rows, sounds = _lay_out_rows(reference, kind.rate)
    reference_frames, take_frames = kind.of(reference.take)[rows], kind.of(take)
    silence = np.where(take.spoken, take.frames.unit_posteriors[:, -1], 1)
    gap_distances = (UNEXPLAINED_DISTANCE * (1 - silence)).repeat(kind.rate).astype(np.float32)
    steps = _STEP_COST * (np.arange(max(3, longest_step(len(rows), len(take_frames))) + 1) - 1)
    steps[0] = _STAY_COST

    gaps = np.flatnonzero(sounds < 0).tolist()
    skips: dict[int, Jump] = {
        word: (start, end, _SKIP_COST * kind.rate + _SKIP_COST_A_FRAME * (end - start))
        for word, (start, end) in enumerate(zip(gaps, gaps[1:], strict=False))
        if len(gaps) > 2
    }
    spoken = take.spoken.repeat(kind.rate)
    while True:
        costs = _distances(kind, reference_frames, take_frames, sounds < 0, gap_distances)
        trellis = sweep(costs, steps.astype(np.float32), list(skips.values()))
        path = trellis.path[:, 0]
        visited = np.isin(
            np.arange(len(gaps) - 1), reference.words[sounds[path][sounds[path] >= 0]]
        )
        # Speech where a word should be is a try at it, not a skip.
        attempted = [
            word
            for word, (start, end, _) in skips.items()
            if not visited[word]
            and spoken[(path == start) | (path == end)].sum() >= ATTEMPT_FRAMES * kind.rate
        ]
        if not attempted:
            break
        for word in attempted:
            del skips[word]
    skipped = tuple((~visited).tolist())
    return Comparison(
        kind, trellis, rows, sounds, reference_frames, take_frames, gap_distances, skipped
    )


def _lay_out_rows(reference: Reference, rate: int) -> tuple[Ints, Ints]:
    spans = reference.spans * rate
    rows, sounds = [int(spans[0, 0])], [-1]
    ends_word = np.diff(reference.words, append=-1) != 0
    for sound, (start, end) in enumerate(spans.tolist()):
        rows += range(start, end)
        sounds += [sound] * (end - start)
        if ends_word[sound]:
            rows.append(end - 1)
            sounds.append(-1)
    return np.array(rows, np.int32), np.array(sounds, np.int32)


def _distances(
    kind: FrameKind, reference: Floats, take: Floats, is_gap: np.ndarray, gap_distances: Floats
) -> Floats:
    distances = squared_distances(reference, take)
    if not kind.squared:
        np.sqrt(np.abs(distances, out=distances), out=distances)
    distances[:, is_gap] = gap_distances[:, None]
    return distances
