"""The pitch curves of a take and its reference, on the take's clock."""

import numpy as np

from dtwcheck.result import Pitch
from dtwcheck.scoring.evidence import Evidence, TrellisEvidence
from dtwcheck.units import Floats

_PITCH_STEP = 2  # frames


def pitch_of(evidence: Evidence) -> Pitch:
    take = evidence.take
    frames = np.arange(
        evidence.spans.min(), min(evidence.spans.max(), len(take.frames)), _PITCH_STEP
    )
    model = None
    if isinstance(evidence, TrellisEvidence):
        comparison = evidence.comparison
        rows = comparison.trellis.path[frames * comparison.kind.rate, 0]
        hertz = evidence.reference.take.pitch[comparison.rows[rows] // comparison.kind.rate]
        model = _curve(np.where(comparison.sounds[rows] >= 0, hertz, np.nan))
    return Pitch(tuple(take.clock(frames + 0.5).tolist()), _curve(take.pitch[frames]), model)


def _curve(hertz: Floats) -> tuple[float | None, ...]:
    return tuple(round(value, 1) if value > 0 else None for value in hertz.tolist())
