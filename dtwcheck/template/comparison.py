"""Lay a take against a reference in the trellis.

The rows are the frames of the reference's words, with one extra row before, between and after
them. That row takes up pauses, and at a price anything else the learner said there.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from dtwcheck.acoustic.take import ATTEMPT_FRAMES, ATTEMPT_ROUNDS, Take
from dtwcheck.spans import edges_of
from dtwcheck.template.frame_kinds import FrameKind
from dtwcheck.template.passage_path import best_path
from dtwcheck.template.reference import Reference
from dtwcheck.template.trellis import Jump, Trellis, longest_step, squared_distances
from dtwcheck.units import Floats, Ints

UNEXPLAINED_DISTANCE = 0.75
_STAY_COST, _STEP_COST = 0.03, 0.12
_SKIP_COST, _SKIP_COST_A_FRAME = 2.0, 0.12
_STOP_COST = 3.0  # for leaving all the rest unread, however much that is


@dataclass(frozen=True)
class Comparison:
    """A take aligned with a reference by the trellis.

    Frames here are those of `kind`, unless they are called network frames.
    """

    kind: FrameKind
    path: Ints  # (take frames, 2): row, take frame
    trellis: Trellis | None  # None for a passage, whose path is found piece by piece
    rows: Ints  # each row's frame in the reference
    sounds: Ints  # each row's sound; -1 between words
    reference_frames: Floats  # for each row
    take_frames: Floats
    gap_distances: Floats  # for each frame of the take
    skipped: tuple[bool, ...]  # for each word

    @cached_property
    def diagonal(self) -> Ints:
        """The path as (row, take frame), with the rows that it steps over filled in."""
        rows = self.path[:, 0]
        counts = np.maximum(np.diff(rows, prepend=-1), 1)
        behind = np.repeat(counts.cumsum(), counts) - np.arange(counts.sum()) - 1
        cells = np.repeat(self.path, counts, axis=0)
        cells[:, 0] -= behind
        return cells[(behind == 0) | (self.sounds[cells[:, 0]] >= 0)]

    @cached_property
    def distances(self) -> Floats:
        """The frame distance at each cell of the diagonal."""
        rows, frames = self.diagonal.T
        apart = self.reference_frames[rows]
        apart -= self.take_frames[frames]
        squares = np.einsum("ij,ij->i", apart, apart)
        within = squares if self.kind.squared else np.sqrt(squares)
        return np.where(self.sounds[rows] >= 0, within, self.gap_distances[frames])

    @cached_property
    def spans(self) -> Ints:
        """(sounds, 2) network frames of the take; empty for a sound that the path passes by."""
        edges = np.searchsorted(self.path[:, 0], self._row_spans)
        return (edges // self.kind.rate).astype(np.int32)

    @cached_property
    def cells(self) -> Ints:
        """(sounds, 2): each sound's stretch of the diagonal."""
        return np.searchsorted(self.diagonal[:, 0], self._row_spans).astype(np.int32)

    @cached_property
    def _row_spans(self) -> Ints:
        rows = np.flatnonzero(self.sounds >= 0)
        edges = edges_of(self.sounds[rows])
        return np.stack([rows[edges[:-1]], rows[edges[1:]] + 1], axis=1)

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
    reference_frames = kind.of(reference.take, reference.unit_set)[rows]
    take_frames = kind.of(take, reference.unit_set)
    silence = np.where(take.spoken, take.frames.silence, 1)
    gap_distances = (UNEXPLAINED_DISTANCE * (1 - silence)).repeat(kind.rate).astype(np.float32)

    def costs(some_rows: slice, frames: slice) -> Floats:
        compared = reference_frames[some_rows], take_frames[frames]
        return _distances(kind, *compared, sounds[some_rows] < 0, gap_distances[frames])

    gaps = np.flatnonzero(sounds < 0).tolist()
    longest = 3 if len(gaps) > 2 else max(3, longest_step(len(rows), len(take_frames)))
    steps = _STEP_COST * (np.arange(longest + 1, dtype=np.float32) - 1)
    steps[0] = _STAY_COST
    skips: dict[int, Jump] = {
        word: (start, end, _SKIP_COST * kind.rate + _SKIP_COST_A_FRAME * (end - start))
        for word, (start, end) in enumerate(pairwise(gaps))
        if len(gaps) > 2
    }
    endings = np.full(len(rows), np.inf, np.float32)
    endings[gaps[1:]], endings[-1] = _STOP_COST * kind.rate, 0
    spoken = take.spoken.repeat(kind.rate)
    for _ in range(ATTEMPT_ROUNDS):
        path, trellis = best_path(costs, len(take_frames), steps, list(skips.values()), endings)
        on_rows = sounds[path[:, 0]]
        visited = np.bincount(reference.words[on_rows[on_rows >= 0]], minlength=len(gaps) - 1) > 0
        # Speech where a word should be is a try at it, not a skip.
        speech = np.bincount(path[:, 0], spoken, len(rows))[gaps]
        tried = ~visited & (speech[:-1] + speech[1:] >= ATTEMPT_FRAMES * kind.rate)
        attempted = [word for word in np.flatnonzero(tried).tolist() if word in skips]
        if not attempted:
            break
        for word in attempted:
            del skips[word]
        endings[: gaps[attempted[-1]] + 1] = np.inf
    skipped = tuple((~visited).tolist())
    return Comparison(
        kind, path, trellis, rows, sounds, reference_frames, take_frames, gap_distances, skipped
    )


def _lay_out_rows(reference: Reference, rate: int) -> tuple[Ints, Ints]:
    spans = reference.spans * rate
    rows, sounds = [int(spans[0, 0])], [-1]
    ends_word = edges_of(reference.words)[1:].tolist()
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
