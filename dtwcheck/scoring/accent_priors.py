"""What learners of English are known to do in sentences, weighed with what the detector heard.

The detector learnt from experts who let an accent pass, and from speakers of one first language.
"""

import numpy as np

from dtwcheck.scoring.columns import Columns
from dtwcheck.scoring.evidence import GopEvidence
from dtwcheck.scoring.learner_swaps import BLURRED, COMMON, HABITUAL, swap_table
from dtwcheck.spans import moving_mean
from dtwcheck.units import Floats

# Gains are in nats, and shifts in log odds.
_HABIT_GAIN, _HABIT_GAIN_IF_QUICK, _HABIT_SLOPE, _MOST_HABIT = -8.0, 2.0, 0.1, 0.5
_COMMON_SHIFT, _COMMON_GAINS = 0.3, (0.0, 10.0)
_BLURRED_SHIFT, _BLURRED_GAINS = -1.2, (-4.0, 2.0)
_QUICK_AND_CAREFUL = (-0.15, 0.05)  # log length of the take's sounds, against a native reader's
_HURRIED_SHIFT, _HURRIED = -1.0, (-0.45, -0.05)  # the same, of three sounds in a row
_LENGTH_SPREAD = 0.42  # of a sound's log length, which is the unit of the "duration" column
_FLUENT = (3.75, 3.92)  # the logit of the mark that experts would give the whole take


def with_accent_priors(evidence: GopEvidence, doubts: Floats, fair: Floats, bad: Floats) -> Floats:
    """Doubts moved between good and fair; red is the detector's alone. `fair` is that of normal."""
    decoded = evidence.decoded
    rivals = np.where(decoded.accepted, -np.inf, decoded.rivals)
    listed = [
        swap_table(evidence.unit_set, swaps)[decoded.units] for swaps in (HABITUAL, COMMON, BLURRED)
    ]
    habitual, common, blurred = np.where(listed, rivals, -np.inf).max(axis=2)
    # Quick speech drops and devoices sounds, whoever speaks.
    careful = np.interp(evidence.columns["slowness"][0], _QUICK_AND_CAREFUL, (0, 1))
    moved = doubts + np.interp(common, _COMMON_GAINS, (0, _COMMON_SHIFT * careful))
    moved += np.interp(blurred, _BLURRED_GAINS, (0, _BLURRED_SHIFT))
    moved += _HURRIED_SHIFT * _hurried(evidence.columns)
    needed = careful * _HABIT_GAIN + (1 - careful) * _HABIT_GAIN_IF_QUICK
    moved = np.maximum(moved, fair + np.minimum(_HABIT_SLOPE * (habitual - needed), _MOST_HABIT))
    return np.where(doubts < bad, np.minimum(moved, bad - 0.01), doubts)


def _hurried(columns: Columns) -> np.ndarray:
    """How far each sound lies where a fluent speaker hurries, as between two stresses.

    Sounds run together there, and the network doubts a native's several times as often.
    """
    lengths = _LENGTH_SPREAD * columns["duration"] + columns["slowness"]
    nearby = moving_mean(lengths, 3)
    fluent = np.interp(columns["english take mark"], _FLUENT, (0, 1))
    return fluent * np.interp(nearby, _HURRIED, (1, 0))
