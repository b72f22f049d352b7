"""The strip under the heatmap that shows each verdict on prosody, and any extra speech."""

from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from dtwcheck.display.labels import EXTRA_NAMES
from dtwcheck.display.palettes import MARKS, Colour
from dtwcheck.result import Result

LANE_HEIGHT = 18  # pixels
_CHARACTER_WIDTH = 6.5


def lanes_of(result: Result) -> list[str]:
    """A lane for each kind of prosody that was judged, then one for extra speech."""
    kinds: list[str] = list(dict.fromkeys(one.kind for one in result.prosody))
    return kinds + ["extra"] * bool(result.extra)


def draw_strip(axes: Axes, result: Result, colour_of: dict[str, Colour]) -> None:
    lanes = lanes_of(result)
    axes.yaxis.tick_left()
    axes.set_ylim(len(lanes) - 0.5, -0.5)
    axes.set_yticks(range(len(lanes)), lanes, fontsize=9)
    axes.tick_params(axis="y", length=0)
    bars: list[tuple[str, float, float, str, str, str]] = []
    for one in result.prosody:
        words = one.expected if one.grade == "good" else f"{one.heard} for {one.expected}"
        bars.append((one.kind, one.start, one.end, one.grade, MARKS[one.grade], words))
    for more in result.extra:
        grade = "bad" if more.kind == "word" else "silent"
        bars.append(("extra", more.start, more.end, grade, MARKS[grade], EXTRA_NAMES[more.kind]))
    left, right = axes.get_xlim()
    for lane, start, end, grade, mark, words in bars:
        start, end, y = max(start, left), min(end, right), lanes.index(lane)
        colour = colour_of[grade].hex
        axes.add_patch(Rectangle((start, y - 0.45), end - start, 0.9, fc=colour, ec="white"))
        room = (end - start) / (right - left) * axes.bbox.width / _CHARACTER_WIDTH
        if label := next((one for one in (f"{mark} {words}", mark) if len(one) <= room), ""):
            axes.text((start + end) / 2, y, label, color="white", size=8, ha="center", va="center")
