import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from dtwcheck.scoring.clarity import sharpened


def limits(clarity, *, alone, rival=3.0, omission=-9.0, slowness=0.3):
    given = {"whole clarity": clarity, "alone": alone, "slowness": slowness, "omission": omission}
    columns = {name: np.array([one]) for name, one in given.items()}
    columns["rival"] = columns["rival near"] = np.array([rival])
    return tuple(float(one[0]) for one in sharpened(np.array([-1.0]), np.array([1.0]), columns))


@given(st.floats(0, 1), st.floats(0, 1), st.booleans(), st.floats(-2, 2))
def test_a_clearer_take_is_never_let_off_more_and_fair_stays_before_bad(a, b, alone, slowness):
    muddy, clear = (limits(one, alone=alone, slowness=slowness) for one in sorted((a, b)))
    assert clear[0] <= muddy[0] < muddy[1] and clear[0] < clear[1]
    assert alone or clear[1] == muddy[1] == 1


def test_only_a_fault_that_can_be_named_is_shown_more_readily():
    assert limits(0.9, alone=False)[0] < -1
    assert limits(0.9, alone=False, rival=-12) == (-1, 1)
    assert limits(0.9, alone=False, omission=3.0) == (-1, 1)
