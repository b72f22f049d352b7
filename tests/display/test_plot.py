import io
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st
from made_up import SUGAR, result
from matplotlib.colors import to_hex
from PIL import Image

from dtwcheck.display.palettes import PALETTES
from dtwcheck.display.plot import heatmap_figure, heatmap_png, spread
from dtwcheck.errors import DtwcheckError
from dtwcheck.result import Pitch, Result


@pytest.mark.parametrize("palette", PALETTES)
def test_letters_read_downwards_in_their_colours(palette):
    figure = heatmap_figure(result("k n:N! i:AY gh t:T~"), palette)
    texts = {text.get_text(): text for text in figure.texts}
    grades = {"k": "silent", "n": "bad", "i": "good", "gh": "silent", "t": "fair"}
    for letters, grade in grades.items():
        assert texts[letters].get_color() == PALETTES[palette][grade].hex
    assert sorted(grades, key=lambda letters: -texts[letters].get_position()[1]) == list(grades)
    assert {"/aɪ/", "!", "! bad", "weak spot"} <= set(texts)
    trellis = figure.axes[0]
    assert texts["i"].get_position()[1] == pytest.approx(trellis.transData.transform((0, 0.12))[1])


def test_path_boxes_and_axes():
    take = result(SUGAR)
    (trellis,) = heatmap_figure(take).axes
    assert trellis.lines[0].get_xydata() == pytest.approx(take.heatmap.path)
    assert [box.get_bbox().bounds for box in trellis.patches] == [
        pytest.approx((0.3, 0, 0.1, 0.08))
    ]
    assert "seconds" in trellis.get_xlabel() and "seconds" in trellis.get_ylabel()
    assert "HMM" in heatmap_figure(result(SUGAR, kind="gop")).axes[0].get_ylabel()


def test_pitch_has_its_own_panel():
    pitch = Pitch((0.3, 0.4, 0.5), (None, 200.0, 210.0), (120.0, 125.0, None))
    trellis, panel = heatmap_figure(result(SUGAR, pitch=pitch)).axes
    assert len(panel.lines) == 2 and panel.get_xlim() == trellis.get_xlim()


@pytest.mark.parametrize("count", [15, 400])
def test_labels_of_a_long_text_stay_apart(count):
    figure = heatmap_figure(result(*["a:AA n:N~ d:D e"] * count))
    heights = sorted(text.get_position()[1] for text in figure.texts if text.get_text() in "+~.")
    assert min(upper - lower for lower, upper in pairwise(heights)) > 15
    assert figure.bbox.height < 1800


@pytest.mark.filterwarnings("error")
def test_any_text_is_drawn_as_text():
    take = result(r"$\oops{$:AA! %:B", "猫:M 🙂 \x1b\udcff", "ص:S? ف:F-")
    assert Image.open(io.BytesIO(heatmap_png(take))).format == "PNG"


def test_threads_draw_the_same_picture():
    take = result(SUGAR)
    with ThreadPoolExecutor(4) as pool:
        assert len(set(pool.map(heatmap_png, [take] * 4))) == 1


def test_a_refused_take_has_no_heatmap():
    with pytest.raises(DtwcheckError, match="no heatmap"):
        heatmap_png(Result("no_speech"))


@given(st.lists(st.floats(0, 100), max_size=11))
def test_spread_keeps_gaps_and_bounds(wanted):
    places = spread(sorted(wanted), 10, 0, 100)
    assert len(places) == len(wanted) and all(0 <= place <= 100 + 1e-9 for place in places)
    assert all(upper - lower > 10 - 1e-9 for lower, upper in pairwise(places))


def test_a_box_has_the_colour_of_its_sounds():
    sugar = result(SUGAR)
    boxes = tuple((0.3, 0.4, *sugar.heatmap.sounds[at]) for at in (0, 3))
    figure = heatmap_figure(replace(sugar, heatmap=replace(sugar.heatmap, boxes=boxes)))
    drawn = [to_hex(box.get_edgecolor()) for box in figure.axes[0].patches]
    assert drawn == [PALETTES["plaser"][grade].hex for grade in ("bad", "fair")]
