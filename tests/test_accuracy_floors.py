"""A quick subset of the accuracy benchmark, so that accuracy cannot slip unseen.

The floors lie a little under what the shipped models give on these recordings.
"""

import needs
import pytest

from benchmarks.accuracy import measure
from benchmarks.corpus import Corpus

LOWER_IS_BETTER = {"right_bad", "bad", "refused", "wrong_clean"}
LEARNERS = {"phone_pcc": 0.62, "word_pcc": 0.66, "sentence_pcc": 0.82, "refused": 0.02}
COLOURS = {"right_good": 0.92, "right_bad": 0.015, "wrong_flagged": 0.8}
WORDS = {"right_clean": 0.97, "wrong_flagged": 0.92, "rest_spared": 0.98, "choice": 0.97}
# Set, method, every Nth recording, floors.
CASES = [
    *[("learners", method, 4, LEARNERS | COLOURS) for method in ("auto", "gop", "template")],
    ("rhymes", "auto", 7, WORDS | {"wrong_bad": 0.86, "heard": 0.9}),
    ("babble", "template", 7, WORDS),
    ("fluent", "gop", 6, {"good": 0.98, "bad": 0.005, "refused": 0}),
    ("offtext", "gop", 4, {"rejected": 0.97}),
    ("arabic", "template", 7, {"auc": 0.98, "right_clean": 0.95, "wrong_clean": 0.17}),
    ("accents", "auto", 8, {"right_good": 0.93, "right_bad": 0.015, "wrong_flagged": 0.34}),
    ("classic", "auto", 8, {"flagged": 0.94}),
    (
        "reading",
        "auto",
        10,
        {"right_clean": 0.9, "omitted_flagged": 0.87, "extra_found": 0.74, "stop_exact": 0.9},
    ),
    ("children", "auto", 5, {"right_clean": 0.96, "vowel_flagged": 0.83}),
    ("crowd", "auto", 7, {"right_clean": 0.94, "sound_flagged": 0.82}),
    (
        "mandarin",
        "auto",
        11,
        {"right_clean": 0.96, "consonant_flagged": 0.86, "vowel_flagged": 0.8},
    ),
    ("french", "auto", 3, {"right_clean": 0.93, "vowel_flagged": 0.8}),
    ("typed", "auto", 7, {"right_clean": 0.93, "consonant_flagged": 0.68}),
]


@pytest.mark.parametrize(("name", "method", "every", "floors"), CASES)
@pytest.mark.one_lane
def test_accuracy_has_not_slipped(name, method, every, floors):
    figures = measure(Corpus(needs.shared("speech/dev"), every), name, method, "normal")[method]
    slipped = {
        figure: round(figures[figure], 3)
        for figure, floor in floors.items()
        if not (figures[figure] <= floor if figure in LOWER_IS_BETTER else figures[figure] >= floor)
    }
    assert slipped == {}
