"""Find fonts for users' text among those installed."""

from functools import lru_cache

from matplotlib.font_manager import fontManager, get_font

from dtwcheck.display.labels import printable

_USUAL = "DejaVu Sans"  # comes with matplotlib
_NO_GLYPH = "\N{WHITE SQUARE}"


def drawable(text: str) -> tuple[str, list[str]]:
    """The text, with a box for each character that no font has, and the families it needs."""
    found = [(char, _family_with(char)) for char in printable(text)]
    families = dict.fromkeys([_USUAL, *(family for _, family in found if family)])
    return "".join(char if family else _NO_GLYPH for char, family in found), list(families)


@lru_cache(maxsize=4096)
def _family_with(char: str) -> str | None:
    upright = [font for font in fontManager.ttflist if (font.style, font.weight) == ("normal", 400)]
    for font in sorted(upright, key=lambda font: (font.name != _USUAL, font.name)):
        try:
            if "Last Resort" not in font.name and get_font(font.fname).get_char_index(ord(char)):
                return font.name
        except (OSError, RuntimeError):  # removed since matplotlib listed it
            continue
    return None
