"""The colours of the grades, and the marks that say the same without colour."""

from typing import NamedTuple

from dtwcheck.errors import OptionError


class Colour(NamedTuple):
    hex: str  # readable as text on white
    terminal: int  # one of the 256 standard colours, readable on black and on white


_BLUE = Colour("#1558d6", 33)
_GREEN = Colour("#14803c", 34)
_AMBER = Colour("#b06a00", 172)
_RED = Colour("#d21f1f", 196)
_GREY = Colour("#757575", 244)

PALETTES = {
    "plaser": {"good": _BLUE, "fair": _GREEN, "bad": _RED, "silent": _GREY},
    "traffic": {"good": _GREEN, "fair": _AMBER, "bad": _RED, "silent": _GREY},
}
DEFAULT_PALETTE = "plaser"
MARKS = {"good": "+", "fair": "~", "bad": "!", "silent": "."}
WITHHELD_MARK = "?"


def colours(palette: str) -> dict[str, Colour]:
    if palette not in PALETTES:
        raise OptionError(f"There is no palette {palette!r}. Use one of: {', '.join(PALETTES)}.")
    return PALETTES[palette]
