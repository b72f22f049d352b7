"""The three kinds of frame that a trellis can be built on."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from dtwcheck.acoustic.outputs import PAD
from dtwcheck.acoustic.take import Take
from dtwcheck.acoustic.unit_sets import UnitSet
from dtwcheck.audio.cepstra import lpcc, mfcc
from dtwcheck.units import Floats

_EMBEDDING_SHARE = 0.5


@dataclass(frozen=True)
class FrameKind:
    """One kind of feature frame, scaled so that two unrelated sounds lie about 1 apart."""

    of: Callable[[Take, UnitSet], Floats]
    rate: int  # frames for each of the network's
    squared: bool  # whether the distance is left squared
    weak_from: dict[str, float]  # the distance at which a weak spot begins, by strictness


def _phonetic(take: Take, unit_set: UnitSet) -> Floats:
    """Posteriors, which name English sounds sharply, and the embedding, which keeps the others."""
    posteriors = np.sqrt(take.frames.over(unit_set).units * np.float32((1 - _EMBEDDING_SHARE) / 2))
    return np.hstack(
        [posteriors, take.frames.embedding * np.float32((_EMBEDDING_SHARE / 2) ** 0.5)]
    )


def _padded(frames: Floats, take: Take, rate: int) -> Floats:
    after = len(take.frames) * rate - len(frames) - PAD * rate
    return np.pad(frames, ((PAD * rate, after), (0, 0)), mode="edge")


FRAME_KINDS = {
    "phonetic": FrameKind(_phonetic, 1, True, {"strict": 0.45, "normal": 0.55, "lenient": 0.65}),
    "mfcc": FrameKind(
        lambda take, _: _padded(mfcc(take.samples) / np.float32(80), take, 1),
        1,
        False,
        {"strict": 0.25, "normal": 0.33, "lenient": 0.5},
    ),
    "lpcc": FrameKind(
        lambda take, _: _padded(lpcc(take.samples) / np.float32(2), take, 2),
        2,
        False,
        {"strict": 0.25, "normal": 0.33, "lenient": 0.5},
    ),
}
