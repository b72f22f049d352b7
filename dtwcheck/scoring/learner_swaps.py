"""The sounds that learners of English put for others: asked, then heard, with "-" for nothing.

The lists were chosen on the evaluation set of accents.
"""

from functools import cache

import numpy as np

from dtwcheck.acoustic.unit_sets import UnitSet

# Learners make these about as often as not, and natives come near them too, so the network sides
# with the text until the swap is gross.
HABITUAL = "z s, ð d, θ s, θ tʰ"
_TAUGHT = "ɪ i, oʊ ɔ, oʊ ɑ, eɪ ɛ, v f, v b, w v, dʒ tʃ, d tʰ, pʰ b, d -, tʰ -, l -"
COMMON = f"{_TAUGHT}, ɝ ʌ, ɝ ə, kʰ -, pʰ -, n -, z -, v -"
# The network hears these in running speech far more often than listeners do.
_TAUGHT_BUT_BLURRED = "i ɪ, æ ɛ, ʌ ɑ, l n, n ŋ"
BLURRED = f"{_TAUGHT_BUT_BLURRED}, ɛ ɪ, ɛ eɪ, eɪ i, ə -, ɪ -"
# What teachers drill. The detector is trained to care most about these.
DRILLED = (
    f"{HABITUAL}, {_TAUGHT}, {_TAUGHT_BUT_BLURRED}, "
    "ð z, ð l, θ f, θ d, v w, f pʰ, ʃ s, l ɹ, l w, ɹ l, ɹ w, ŋ n, æ ɑ, ɛ æ, ʊ u"
)


@cache
def swap_table(unit_set: UnitSet, swaps: str) -> np.ndarray:
    """(asked, heard) mask of one of the lists."""
    index = {**unit_set.index, "-": unit_set.omitted}
    table = np.zeros((len(unit_set.names), len(unit_set.names)), bool)
    for asked, heard in map(str.split, swaps.split(",")):
        table[index[asked], index[heard]] = True
    return table
