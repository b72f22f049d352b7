"""English's units by their ARPAbet names, which results, habits and sound sets are stored under.

They are the 39 phones and the weak vowel AX, which the dictionary writes AH0.
"""

from dtwcheck.text.inventory import ENGLISH_UNITS
from dtwcheck.text.phones import PHONES

UNITS = (*PHONES, "AX")
UNIT_INDEX = {name: index for index, name in enumerate(UNITS)}
UNIT_COUNT = len(UNITS)
OMITTED = UNIT_COUNT  # stands in for a unit where nothing was said

_PHONE_OF = dict(zip(ENGLISH_UNITS, (*PHONES, "AH"), strict=True)) | {"ɜ": "ER", "": ""}


def arpabet_of(unit: str | None) -> str | None:
    """The ARPAbet name of an IPA unit; "" for nothing said, and None if it has no name."""
    return None if unit is None else _PHONE_OF.get(unit)


def unit_of(phone: str, stress: int | None) -> int:
    return UNIT_INDEX["AX" if phone == "AH" and stress == 0 else phone]


def phone_of(unit: int) -> str:
    """The ARPAbet name of a unit's number; "" for OMITTED."""
    return (*PHONES, "AH", "")[unit]
