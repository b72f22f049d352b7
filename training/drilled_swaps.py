"""The swaps that teachers of English drill."""

import numpy as np

from dtwcheck.acoustic.outputs import UNIT_NUMBER
from dtwcheck.text.inventory import ENGLISH_UNITS, UNITS

# Asked, then heard; "-" is nothing.
_SWAPS = {
    "z": "s", "ð": "d z l", "θ": "s tʰ f d", "v": "b f w", "w": "v", "f": "pʰ", "ʃ": "s",
    "dʒ": "tʃ", "l": "ɹ n w -", "ɹ": "l w", "ŋ": "n", "n": "ŋ", "d": "tʰ -", "tʰ": "-", "pʰ": "b",
    "ɪ": "i", "i": "ɪ", "æ": "ɛ ɑ", "ɛ": "æ", "ʌ": "ɑ", "ʊ": "u", "eɪ": "ɛ", "oʊ": "ɔ ɑ",
}  # fmt: skip
# By the unit asked for, then the English unit heard or, last, nothing.
DRILLED = np.zeros((len(UNITS), len(ENGLISH_UNITS) + 1))
for _asked, _heard in _SWAPS.items():
    DRILLED[UNIT_NUMBER[_asked], [UNIT_NUMBER.get(one, -1) for one in _heard.split()]] = 1
