"""The network's outputs: three states for each unit, then silence.

The units are the 39 phones and the weak vowel AX, which the dictionary writes AH0. Kept with AH,
it would blur the vowel of "cup".
"""

from dtwcheck.text.phones import PHONES
from dtwcheck.text.transcript import Pronunciation, Transcript

UNITS = (*PHONES, "AX")
UNIT_INDEX = {name: index for index, name in enumerate(UNITS)}
UNIT_COUNT = len(UNITS)
STATES_PER_UNIT = 3
SILENCE = UNIT_COUNT * STATES_PER_UNIT
STATE_COUNT = SILENCE + 1
OMITTED = UNIT_COUNT  # stands in for a unit where nothing was said


def unit_of(phone: str, stress: int | None) -> int:
    return UNIT_INDEX["AX" if phone == "AH" and stress == 0 else phone]


def phone_of(unit: int) -> str:
    """The unit's ARPAbet name; "" for OMITTED."""
    return (*PHONES, "AH", "")[unit]


def units_of(sounds: Pronunciation) -> list[int]:
    return [unit_of(str(sound.phone), sound.stress) for sound in sounds]


def spell_in_units(transcript: Transcript) -> list[list[list[int]]]:
    """The units of each variant of each word. Every sound must have a phone."""
    return [list(map(units_of, word.variants)) for word in transcript.words]
