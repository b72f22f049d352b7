import needs
import pytest
from spoken import flagged

from benchmarks.paper_table import TABLE, say, try_pair
from dtwcheck import Checker


@pytest.fixture(scope="module", params=["lpcc", "mfcc"])
def checker(request):
    needs.program("flite")
    return Checker(method="template", features=request.param)


@pytest.mark.parametrize(("word", "right", "wrong"), TABLE)
def test_weak_spots_fall_on_changed_sounds_only(checker, word, right, wrong):
    outcome = try_pair(checker, word, right, wrong)
    if right == wrong:
        assert outcome.result.weak_spots == ()
        assert flagged(outcome.result) == []
    else:
        assert outcome.found


def test_the_letter_under_the_weak_spot_is_painted(checker):
    letters = try_pair(checker, *TABLE[0]).result.words[0].letters
    assert [letter.text for letter in letters if letter.grade == "bad"] == ["s"]


def test_a_stricter_check_finds_no_less(checker):
    reference, take = say("d ao t er")[0], say("d aa t er")[0]
    lengths = [
        sum(spot.end - spot.start for spot in result.weak_spots)
        for level in ("lenient", "normal", "strict")
        for result in [checker.check("daughter", take, reference=reference, strictness=level)]
    ]
    assert lengths[0] <= lengths[1] <= lengths[2]
    assert lengths[0] < lengths[2]
