import json
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dtwcheck.acoustic.english_units import UNIT_COUNT, UNIT_INDEX, UNITS
from dtwcheck.phonesets.gaussians import Gaussians
from dtwcheck.phonesets.json_format import from_record, mandarin_set, read_set, to_record
from dtwcheck.phonesets.questions import FIRST_LANGUAGES, questions_for
from dtwcheck.phonesets.tree import FEWEST_SOUNDS, SoundSetError, grow


def speech(alike=(), unheard=(), seed=0):
    """Each sound far from the others, but for the pairs in `alike`."""
    chance = np.random.default_rng(seed)
    means = 3 * chance.normal(size=(UNIT_COUNT, 12))
    for first, second in alike:
        means[UNIT_INDEX[first]] = means[UNIT_INDEX[second]]
    units = np.repeat([UNIT_INDEX[sound] for sound in UNITS if sound not in unheard], 30)
    gaussians = Gaussians()
    gaussians.add(units, means[units] + chance.normal(size=(len(units), 12)))
    return gaussians


def merged(sounds):
    return [group for group in sounds.groups if len(group) > 1]


def test_the_likelihood_is_that_of_the_pooled_points():
    gaussians = Gaussians()
    gaussians.add(np.array([0, 0]), np.array([[-3.0], [-1.0]]))
    gaussians.add(np.array([1, 1]), np.array([[1.0], [3.0]]))
    apart = sum(gaussians.log_likelihood([sound]) for sound in UNITS[:2])
    assert apart == pytest.approx(-2 * (np.log(2 * np.pi) + 1))
    # Each has variance 1, and together they have 5.
    assert apart - gaussians.log_likelihood(UNITS[:2]) == pytest.approx(2 * np.log(5))


def test_sounds_said_alike_are_the_last_to_be_parted():
    sounds = grow(speech([("L", "R"), ("IH", "IY")]), 38, "japanese")
    assert merged(sounds) == [["IH", "IY"], ["L", "R"]]
    assert "[L R]" in sounds.drawn() and sounds.drawn().count("?") == 37


def test_a_sound_that_was_not_heard_is_not_merged():
    assert ["ZH"] in grow(speech(unheard=["ZH"]), FEWEST_SOUNDS, None).groups
    with pytest.raises(SoundSetError, match="too little speech"):
        grow(Gaussians(), 28, None)


@settings(max_examples=8)
@given(st.integers(FEWEST_SOUNDS, UNIT_COUNT), st.sampled_from([None, *FIRST_LANGUAGES]))
def test_a_set_has_the_size_asked_and_every_sound_once(size, language):
    assert all(sounds <= set(UNITS) for sounds in questions_for(language).values())
    sounds = grow(speech(unheard=["OY"], seed=size), size, language)
    assert len(sounds.groups) == size and sorted(sum(sounds.groups, [])) == sorted(UNITS)
    assert all(split.gain >= 0 for split in sounds.splits)
    assert read_set(json.dumps(to_record(sounds)).encode("utf-16")).groups == sounds.groups


def test_the_shipped_set_can_be_cut_to_any_size():
    assert mandarin_set().first_language == "mandarin" and len(mandarin_set().groups) == 28
    assert merged(replace(mandarin_set(), size=UNIT_COUNT)) == []


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"format": 2}, "newer"),
        ({"size": 41}, "12 to 40"),
        ({"size": 28.5}, "damaged"),
        ({"splits": []}, "damaged"),
        ({"rare": "QQ"}, "damaged"),
    ],
)
def test_a_bad_set_is_named(change, cause):
    with pytest.raises(SoundSetError, match=cause):
        from_record(to_record(mandarin_set()) | change)


@given(st.sampled_from(list(to_record(mandarin_set()))), st.none() | st.floats() | st.text())
def test_any_value_gives_a_set_or_a_message(key, value):
    with suppress(SoundSetError):
        assert len(from_record(to_record(mandarin_set()) | {key: value}).groups) == 28
