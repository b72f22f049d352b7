"""What learners of English are known to do in sentences, weighed with what the detector heard.

The detector learnt from experts who let an accent pass, and from speakers of one first language.
"""

from functools import cache

import numpy as np

from dtwcheck.acoustic.unit_sets import UnitSet
from dtwcheck.scoring.evidence import GopEvidence
from dtwcheck.units import Floats

# Asked, then heard; "-" is nothing. The lists were chosen on the evaluation set of accents.
# Learners make the first swaps about as often as not, and natives come near them too, so the
# network sides with the text until the swap is gross.
_HABITUAL = "z s, ð d, θ s, θ tʰ"
_COMMON = (
    "ɪ i, oʊ ɔ, oʊ ɑ, eɪ ɛ, ɝ ʌ, ɝ ə, v f, v b, w v, dʒ tʃ, d tʰ, pʰ b, "
    "d -, tʰ -, kʰ -, pʰ -, l -, n -, z -, v -"
)
# The network hears these in running speech far more often than listeners do.
_BLURRED = "i ɪ, ɛ ɪ, ɛ eɪ, eɪ i, æ ɛ, ʌ ɑ, ə -, ɪ -, l n, n ŋ"

# Gains are in nats, and shifts in log odds.
_HABIT_GAIN, _HABIT_GAIN_IF_QUICK, _HABIT_SLOPE, _MOST_HABIT = -4.0, 2.0, 0.1, 0.5
_COMMON_SHIFT, _COMMON_GAINS = 0.3, (0.0, 10.0)
_BLURRED_SHIFT, _BLURRED_GAINS = -1.2, (-4.0, 2.0)
_QUICK_AND_CAREFUL = (-0.15, 0.05)  # log length of the take's sounds, against a native reader's


def with_accent_priors(evidence: GopEvidence, doubts: Floats, fair: Floats, bad: Floats) -> Floats:
    """Doubts moved between good and fair; red is the detector's alone. `fair` is that of normal."""
    decoded = evidence.decoded
    rivals = np.where(decoded.accepted, -np.inf, decoded.rivals)
    listed = _listed(evidence.unit_set)[:, decoded.units]
    habitual, common, blurred = np.where(listed, rivals, -np.inf).max(axis=2)
    # Quick speech drops and devoices sounds, whoever speaks.
    careful = np.interp(evidence.columns["slowness"][0], _QUICK_AND_CAREFUL, (0, 1))
    moved = doubts + np.interp(common, _COMMON_GAINS, (0, _COMMON_SHIFT * careful))
    moved += np.interp(blurred, _BLURRED_GAINS, (0, _BLURRED_SHIFT))
    needed = careful * _HABIT_GAIN + (1 - careful) * _HABIT_GAIN_IF_QUICK
    moved = np.maximum(moved, fair + np.minimum(_HABIT_SLOPE * (habitual - needed), _MOST_HABIT))
    return np.where(doubts < bad, np.minimum(moved, bad - 0.01), doubts)


@cache
def _listed(unit_set: UnitSet) -> np.ndarray:
    """(lists, asked, heard)."""
    index = {**unit_set.index, "-": unit_set.omitted}
    listed = np.zeros((3, len(unit_set.names), len(unit_set.names)), bool)
    for table, swaps in zip(listed, (_HABITUAL, _COMMON, _BLURRED), strict=True):
        for asked, heard in map(str.split, swaps.split(",")):
            table[index[asked], index[heard]] = True
    return listed
