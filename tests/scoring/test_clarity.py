import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from dtwcheck.acoustic.outputs import UNIT_NUMBER
from dtwcheck.scoring.clarity import sharpened
from dtwcheck.scoring.unit_features import FEATURES


def limits(clarity, *, alone, rival=3.0, omission=-9.0, slowness=0.3):
    given = {"whole clarity": clarity, "alone": alone, "slowness": slowness, "omission": omission}
    columns = {name: np.array([one]) for name, one in given.items()}
    columns["rival"] = columns["rival near"] = np.array([rival])
    return tuple(float(one[0]) for one in sharpened([-1.0], [1.0], columns, english=True))


@given(st.floats(0, 1), st.floats(0, 1), st.booleans(), st.floats(-2, 2))
def test_a_clearer_take_is_never_let_off_more_and_fair_stays_before_bad(a, b, alone, slowness):
    muddy, clear = (limits(one, alone=alone, slowness=slowness) for one in sorted((a, b)))
    assert clear[0] <= muddy[0] < muddy[1] and clear[0] < clear[1]
    assert alone or clear[1] == muddy[1] == 1


def test_only_a_fault_that_can_be_named_is_shown_more_readily():
    assert limits(0.9, alone=False)[0] < -1
    assert limits(0.9, alone=False, rival=-12) == (-1, 1)
    assert limits(0.9, alone=False, omission=3.0) == (-1, 1)


def test_only_a_word_against_espeak_is_eased_and_its_vowels_most():
    def eased(robotic, alone, english=False):
        columns = {
            "robotic model": np.full(2, robotic),
            "alone": np.full(2, alone),
            "kind": FEATURES[[UNIT_NUMBER["a"], UNIT_NUMBER["s"]]],
        }
        return np.array(sharpened(np.zeros(2), np.full(2, 5.0), columns, english))

    assert eased(False, True).tolist() == eased(True, False).tolist() == [[0, 0], [5, 5]]
    assert eased(True, True, english=True).tolist() == [[0, 0], [5, 5]]
    (vowel, consonant), red = eased(True, True)
    assert vowel > consonant > 0 and (red > 5).all()
