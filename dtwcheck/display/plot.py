"""Draw a result's trellis: the take along the bottom, the reference down the side."""

import io
import threading
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure, FigureBase
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle
from matplotlib.patheffects import withStroke
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import IdentityTransform

from dtwcheck.display.fonts import drawable
from dtwcheck.display.labels import is_sayable, spelling
from dtwcheck.display.palettes import DEFAULT_PALETTE, MARKS, WITHHELD_MARK, Colour, colours
from dtwcheck.display.prosody_strip import LANE_HEIGHT, draw_strip, lanes_of
from dtwcheck.errors import DtwcheckError
from dtwcheck.result import Heatmap, Pitch, Result, WordResult

# Sizes are in pixels from the bottom left. Placing things by hand is several times quicker than
# matplotlib's layout engines, which draw everything twice.
_PIXELS = IdentityTransform()
_DPI = 100
_WIDTH, _LEFT, _RIGHT = 900, 235, 835
_HEADER, _FOOTER, _PITCH_HEIGHT = 72, 48, 80
_ROW_HEIGHT = 16
_MOST_ROWS = 90
_INK, _FAINT = "#222222", "#b5b5b5"
_COLOUR_MAP = "viridis"

_DRAWING = threading.Lock()  # matplotlib's text caches are shared and not thread-safe


@dataclass(frozen=True)
class _Row:
    """One line of labels beside the reference axis."""

    position: float  # along the heatmap's rows
    word: int
    letters: str
    grade: str
    mark: str
    ipa: str = ""


def heatmap_png(result: Result, palette: str = DEFAULT_PALETTE) -> bytes:
    """The picture as a PNG file. Safe to call from several threads."""
    buffer = io.BytesIO()
    with _DRAWING:
        canvas = FigureCanvasAgg(heatmap_figure(result, palette))
        canvas.print_png(buffer, pil_kwargs={"compress_level": 2})
    return buffer.getvalue()


def heatmap_figure(result: Result, palette: str = DEFAULT_PALETTE) -> Figure:
    colour_of = colours(palette)
    heatmap = result.heatmap
    if heatmap is None:
        raise DtwcheckError("There is no heatmap, because the take was not scored.")
    rows = _rows(result.words, heatmap)
    height = max(360, _ROW_HEIGHT * len(rows) + 40)
    pitch = result.pitch if result.pitch and any(result.pitch.take_hz) else None
    strip_bottom = _FOOTER + (_PITCH_HEIGHT + 6 if pitch else 0)
    strip_height = LANE_HEIGHT * len(lanes_of(result))
    bottom = strip_bottom + (strip_height + 6 if strip_height else 0)
    top = bottom + height
    figure = Figure((_WIDTH / _DPI, (top + _HEADER) / _DPI), dpi=_DPI, facecolor="white")

    lowest = trellis = _axes(figure, bottom, height, heatmap)
    _draw_trellis(trellis, heatmap, _box_colours(result.words, heatmap, colour_of))
    if strip_height:
        lowest.set_xticks([])
        lowest = _axes(figure, strip_bottom, strip_height, heatmap)
        draw_strip(lowest, result, colour_of)
    if pitch:
        lowest.set_xticks([])
        lowest = _axes(figure, _FOOTER, _PITCH_HEIGHT, heatmap)
        _draw_pitch(lowest, pitch)
    lowest.set_xlabel("Your take (seconds)", fontsize=9)
    _draw_rows(trellis, rows, result.words, colour_of)
    _draw_header(figure, top, result, colour_of, any(row.mark == WITHHELD_MARK for row in rows))
    return figure


def _axes(figure: Figure, bottom: int, height: int, heatmap: Heatmap) -> Axes:
    total = figure.bbox.height
    box = (_LEFT / _WIDTH, bottom / total, (_RIGHT - _LEFT) / _WIDTH, height / total)
    axes = figure.add_axes(box, xlim=heatmap.take_extent)
    axes.yaxis.tick_right()
    axes.yaxis.set_label_position("right")
    axes.xaxis.set_major_locator(MaxNLocator(7, steps=[1, 2, 5, 10]))
    axes.yaxis.set_major_locator(MaxNLocator(max(height // 70, 3), steps=[1, 2, 5, 10]))
    axes.tick_params(labelsize=8)
    return axes


def _box_colours(
    words: tuple[WordResult, ...], heatmap: Heatmap, colour_of: dict[str, Colour]
) -> list[str]:
    """A weak spot whose sounds are only nearly right has their colour. Any other is red."""
    grades = [phone.grade for word in words for phone in word.phones]
    middles = [(low + high) / 2 for low, high in heatmap.sounds]
    within = (
        {grade for grade, middle in zip(grades, middles, strict=False) if low <= middle <= high}
        for _, _, low, high in heatmap.boxes
    )
    return [colour_of["fair" if one - {"good"} == {"fair"} else "bad"].hex for one in within]


def _draw_trellis(axes: Axes, heatmap: Heatmap, box_colours: list[str]) -> None:
    row_step, frame_step = (size // 1000 + 1 for size in heatmap.values.shape)
    axes.imshow(
        heatmap.values[::row_step, ::frame_step],
        cmap=_COLOUR_MAP,
        vmin=0,
        vmax=1,
        origin="lower",
        aspect="auto",
        interpolation="nearest",
        extent=(*heatmap.take_extent, *heatmap.row_extent),
    )
    axes.set_ylim(heatmap.row_extent[::-1])  # so that the letters read downwards
    if len(heatmap.sounds) <= _MOST_ROWS:
        edges = sorted({edge for sound in heatmap.sounds for edge in sound})
        axes.hlines(edges, *heatmap.take_extent, colors="white", linewidths=0.5, alpha=0.3)
    axes.plot(heatmap.path[:, 0], heatmap.path[:, 1], **_path_style())
    # A sound that was left out takes no time, and one that was added has no rows.
    least_width, least_height = (
        (high - low) / 70 for low, high in (heatmap.take_extent, heatmap.row_extent)
    )
    for (start, end, low, high), colour in zip(heatmap.boxes, box_colours, strict=True):
        width, height = max(end - start, least_width), max(high - low, least_height)
        corner = ((start + end - width) / 2, (low + high - height) / 2)
        axes.add_patch(Rectangle(corner, width, height, zorder=3, **_box_style(colour)))
    if heatmap.kind == "template":
        axes.set_ylabel("Reference (seconds)", fontsize=9)
    else:
        axes.set_yticks([])
        axes.set_ylabel("Expected sounds (HMM states)", fontsize=9)


def _path_style() -> dict[str, Any]:
    outline = withStroke(linewidth=2.6, foreground=_INK)
    return {"color": "white", "linewidth": 1.3, "path_effects": [outline]}


def _box_style(colour: str) -> dict[str, Any]:
    outline = withStroke(linewidth=3.4, foreground="white")
    return {"fill": False, "edgecolor": colour, "linewidth": 1.8, "path_effects": [outline]}


def _draw_pitch(axes: Axes, pitch: Pitch) -> None:
    relative = pitch.take_semitones is not None  # the first release stored only Hz
    own = pitch.take_semitones if relative else pitch.take_hz
    model = pitch.reference_semitones if relative else pitch.reference_hz
    curves = (("you", own, _INK, "-"), ("reference", model, "#8a5cc7", ":"))
    for line, (name, values, colour, dashes) in enumerate(curves):
        if values:
            style: dict[str, Any] = {"color": colour, "linestyle": dashes, "linewidth": 1.6}
            axes.plot(pitch.times, np.array(values, float), scalex=False, **style)
            y = _FOOTER + _PITCH_HEIGHT / 2 + 9 - 18 * line
            _write(axes.figure, _LEFT - 42, y, name, size=9, ha="right", color=colour)
            _place(axes.figure, Line2D([_LEFT - 36, _LEFT - 10], [y, y], **style))
    axes.margins(y=0.15)
    if relative:  # a level tone must look level
        low, high = axes.get_ylim()
        axes.set_ylim(min(low, -5), max(high, 5))
        axes.axhline(0, color=_FAINT, linewidth=0.8, zorder=0)
    axes.set_ylabel("Pitch\n(semitones)" if relative else "Pitch (Hz)", fontsize=9)


def _rows(words: tuple[WordResult, ...], heatmap: Heatmap) -> list[_Row]:
    """A row for each sound and silent letter; for a long text, a row for a word."""
    extents = iter(heatmap.sounds)
    rows: list[_Row] = []
    word_rows = []
    for number, word in enumerate(words):
        own = [extent for _, extent in zip(word.phones, extents, strict=False)]
        if not own:
            continue
        rows += _word_rows(word, number, own)
        worst = max((phone.grade for phone in word.phones), key=list(MARKS).index)
        word_rows.append(_Row((own[0][0] + own[-1][1]) / 2, -1, word.text, worst, MARKS[worst]))
    if len(rows) <= _MOST_ROWS:
        return rows
    return word_rows[:: (len(word_rows) - 1) // _MOST_ROWS + 1]


def _word_rows(word: WordResult, number: int, extents: list[tuple[float, float]]) -> list[_Row]:
    silent = [""] * (len(extents) + 1)  # the silent letters before each sound, and after the last
    sounds_passed = 0
    for letter in word.letters:
        if letter.phones:
            sounds_passed = max(letter.phones) + 1
        elif letter.grade == "silent" and is_sayable(letter.text):
            silent[sounds_passed] += letter.text
    edges = [low for low, _ in extents] + [extents[-1][1]]
    rows = []
    for index, edge in enumerate(edges):
        if silent[index]:
            rows.append(_Row(edge, number, silent[index], "silent", MARKS["silent"]))
        if index < len(extents):
            phone = word.phones[index]
            mark = WITHHELD_MARK if phone.withheld else MARKS[phone.grade]
            middle = sum(extents[index]) / 2
            rows.append(_Row(middle, number, spelling(word, index), phone.grade, mark, phone.ipa))
    return rows


def _draw_rows(
    axes: Axes, rows: list[_Row], words: tuple[WordResult, ...], colour_of: dict[str, Colour]
) -> None:
    figure, box = axes.figure, axes.bbox
    size, spacing = (15, 26) if len(rows) <= 12 else (9.5, _ROW_HEIGHT)
    wanted = np.interp([row.position for row in rows], axes.get_ylim()[::-1], (box.y1, box.y0))
    upwards = spread(wanted[::-1].tolist(), spacing, box.y0 + spacing / 2, box.y1 - spacing / 2)
    lines = []
    heights_of_word: dict[int, list[float]] = {}
    for row, y, true_y in zip(rows, reversed(upwards), wanted, strict=True):
        style = {"color": colour_of[row.grade].hex, "size": size, "ha": "right"}
        whole_word = row.word < 0
        letters = _shortened(row.letters, 16 if whole_word else 4)
        _write(figure, _LEFT - (36 if whole_word else 76), y, letters, **style)
        mark_x = _LEFT - (26 if whole_word else 65)
        _write(figure, mark_x, y, row.mark, **style | {"ha": "center", "size": min(size, 12)})
        if row.ipa:
            _write(figure, _LEFT - 20, y, f"/{row.ipa}/", size=min(size, 11), ha="right")
        if row.grade != "silent":
            lines.append([(_LEFT - 17, y), (_LEFT - 4, true_y), (_LEFT, true_y)])
        if not whole_word:
            heights_of_word.setdefault(row.word, []).append(y)
    if len(words) > 1:
        x = _LEFT - 122
        for number, heights in heights_of_word.items():
            low, high = heights[-1] - spacing / 2 + 2, heights[0] + spacing / 2 - 2
            lines.append([(x + 4, low), (x, low), (x, high), (x + 4, high)])
            name = _shortened(words[number].text, 13)
            _write(figure, x - 6, (low + high) / 2, name, size=9.5, ha="right")
    _place(figure, LineCollection(lines, colors=_FAINT, linewidths=0.8))


def spread(wanted: list[float], gap: float, lowest: float, highest: float) -> list[float]:
    """Places in the same order, at least `gap` apart and as near as can be to those wanted."""
    # Less the gaps, the places need only be in order: pool neighbours that are not.
    pools: list[tuple[float, int]] = []
    for index, place in enumerate(wanted):
        total, count = place - index * gap, 1
        while pools and pools[-1][0] / pools[-1][1] > total / count:
            earlier_total, earlier_count = pools.pop()
            total, count = total + earlier_total, count + earlier_count
        pools.append((total, count))
    ceiling = highest - gap * (len(wanted) - 1)
    levels = [min(max(total / n, lowest), ceiling) for total, n in pools for _ in range(n)]
    return [level + index * gap for index, level in enumerate(levels)]


def _draw_header(
    figure: Figure, top: int, result: Result, colour_of: dict[str, Colour], withheld: bool
) -> None:
    title = _shortened(" ".join(word.text for word in result.words), 80)
    _write(figure, 20, top + 50, title, size=15 if len(title) < 45 else 11)
    _write(figure, _WIDTH - 20, top + 50, f"Score {result.score}", size=13, ha="right")
    y = top + 18
    for column, (grade, mark) in enumerate(MARKS.items()):
        _write(figure, 20 + 64 * column, y, f"{mark} {grade}", color=colour_of[grade].hex)
    if withheld:
        _write(figure, 280, y, f"{WITHHELD_MARK} not judged")
    _place(figure, Line2D([388, 410], [y, y], **_path_style()))
    _write(figure, 416, y, "best path")
    box = Rectangle((502, y - 6), 16, 12, **_box_style(colour_of["bad"].hex))
    _place(figure, box)
    _write(figure, 525, y, "weak spot")
    _write(figure, 700, y, "match: weak", ha="right")
    figure.figimage(np.tile(np.linspace(0, 1, 80), (12, 1)), 706, y - 6, cmap=_COLOUR_MAP)
    _write(figure, 792, y, "strong")


def _shortened(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"


def _place(figure: FigureBase, artist: Artist) -> None:
    artist.set_transform(_PIXELS)
    figure.add_artist(artist)


def _write(figure: FigureBase, x: float, y: float, text: str, **style: Any) -> None:
    text, families = drawable(text)
    style = {"color": _INK, "size": 9.5, "va": "center_baseline", "family": families, **style}
    figure.text(x, y, text, transform=_PIXELS, parse_math=False, usetex=False, **style)
