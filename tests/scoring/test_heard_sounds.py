from types import SimpleNamespace

import numpy as np
import pytest

from dtwcheck.acoustic.unit_sets import ENGLISH
from dtwcheck.scoring.columns import squash
from dtwcheck.scoring.heard_sounds import another_consonant


@pytest.mark.parametrize(
    ("asked", "heard", "gain", "sure"),
    [
        ("pʰ", "f", 45, True),
        ("pʰ", "f", 15, False),
        ("pʰ", "", 45, False),  # it may only not have been released
        ("l", "oʊ", 45, False),
        ("æ", "ɑ", 45, False),
    ],
)
def test_only_a_consonant_clearly_heard_as_another_overrules_the_trellis(asked, heard, gain, sure):
    evidence = SimpleNamespace(
        unit_set=ENGLISH,
        units=np.array([ENGLISH.index[asked]]),
        decoded=SimpleNamespace(heard=np.array([ENGLISH.index[heard]])),
        columns={"rival past the model": squash(np.array([gain]))},
    )
    assert another_consonant(evidence).tolist() == [sure]
