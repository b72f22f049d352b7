"""The pitch curves of a take and its reference, on the take's clock and one relative scale."""

import numpy as np

from dtwcheck.audio.fine_pitch import HIGHEST_HZ, LOWEST_HZ
from dtwcheck.audio.octaves import semitones
from dtwcheck.prosody.speech import Speech, teacher_of
from dtwcheck.quantiles import quantile
from dtwcheck.result import Pitch
from dtwcheck.scoring.evidence import Evidence, TrellisEvidence
from dtwcheck.units import Floats

_STEP = 2  # frames


def pitch_of(evidence: Evidence, learner: Speech, *, judged: bool) -> Pitch:
    """Where pitch was `judged`, the curves are those it was judged by. Else they are quicker."""
    take, end = evidence.take, learner.rimes.max() if judged else evidence.spans.max()
    frames = np.arange(evidence.spans.min(), min(end, len(take.frames)), _STEP)
    own, usual = _track(learner, judged)
    model_hertz = model_semitones = None
    if isinstance(evidence, TrellisEvidence):
        comparison = evidence.comparison
        rows = comparison.path[frames * comparison.kind.rate, 0]
        hertz, model_usual = _track(teacher_of(evidence, learner), judged)
        hertz = hertz[comparison.rows[rows] // comparison.kind.rate]
        hertz = np.where(comparison.sounds[rows] >= 0, hertz, np.nan)
        model_hertz, model_semitones = _curve(hertz), _curve(semitones(hertz) - model_usual)
    voiced = own[np.isfinite(own)]
    return Pitch(
        times=tuple(take.clock(frames + 0.5).tolist()),
        take_hz=_curve(own[frames]),
        reference_hz=model_hertz,
        take_semitones=_curve(semitones(own[frames]) - usual),
        reference_semitones=model_semitones,
        usual_hz=round(min(max(quantile(voiced, 0.5), LOWEST_HZ), HIGHEST_HZ), 1)
        if len(voiced)
        else None,
    )


def _track(speech: Speech, judged: bool) -> tuple[Floats, float]:
    """Hz for each frame, and the speaker's usual pitch in semitones."""
    if judged:
        return speech.take.fine_pitch, speech.usual
    hertz = speech.take.pitch
    voiced = hertz[np.isfinite(hertz)]
    return hertz, quantile(semitones(voiced), 0.5) if len(voiced) else 0.0


def _curve(values: Floats) -> tuple[float | None, ...]:
    return tuple([one if one == one else None for one in values.astype(float).round(1).tolist()])
