from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dtwcheck.acoustic.unit_sets import unit_set_for
from dtwcheck.scoring.accent_priors import with_accent_priors
from dtwcheck.text.transcribe import transcribe

FAIR, BAD = -1.0, 1.0
CAREFUL, QUICK = 0.3, -0.3


def moved(asked, heard, gain, doubt, slowness=CAREFUL, duration=0, mark=3):
    """The doubt about one sound, whose only rival gains so many nats."""
    unit_set = unit_set_for(transcribe("a"))
    rivals = np.full((1, len(unit_set.names)), -100.0)
    rivals[0, unit_set.names.index(heard)] = gain
    units = np.array([unit_set.index[asked]])
    decoded = SimpleNamespace(units=units, rivals=rivals, accepted=np.zeros(rivals.shape, bool))
    given = {"slowness": slowness, "duration": duration, "english take mark": mark}
    columns = {name: np.array([one]) for name, one in given.items()}
    evidence = SimpleNamespace(decoded=decoded, unit_set=unit_set, columns=columns)
    return with_accent_priors(evidence, *np.array([[doubt], [FAIR], [BAD]]))[0]


@pytest.mark.parametrize(("asked", "heard"), [("z", "s"), ("ð", "d"), ("θ", "s")])
def test_a_habitual_swap_that_fits_as_well_is_fair_in_careful_speech_only(asked, heard):
    assert FAIR < moved(asked, heard, 0, -5) < BAD
    assert moved(asked, heard, 0, -5, QUICK) < FAIR
    assert moved(asked, heard, -25, -5) < FAIR
    assert moved(heard, asked, 0, -5) == -5


def test_a_dropped_consonant_counts_for_more_and_a_blurred_vowel_for_less():
    assert moved("d", "", 12, -1.2) > FAIR > moved("d", "", 12, -1.2, QUICK)
    assert moved("ɛ", "ɪ", 12, -0.7) < FAIR


def test_a_slight_doubt_passes_only_where_a_fluent_speaker_hurries():
    assert moved("m", "n", 12, -0.6, duration=-2, mark=4) < FAIR
    assert moved("m", "n", 12, -0.6, duration=0, mark=4) > FAIR
    assert moved("m", "n", 12, -0.6, duration=-2, mark=3) > FAIR
    assert moved("m", "n", 40, 0.5, duration=-2, mark=4) > FAIR


@given(
    st.sampled_from([("z", "s"), ("d", ""), ("i", "ɪ"), ("m", "n")]),
    st.floats(-60, 200),
    st.floats(-9, 9),
    st.floats(-1, 1),
)
def test_no_prior_makes_or_unmakes_red(swap, gain, doubt, slowness):
    assert (moved(*swap, gain, doubt, slowness, mark=4) > BAD) == (doubt > BAD)
