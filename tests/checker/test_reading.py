"""Words left out, speech added, stopping early, passages, and the example heard in the take."""

import numpy as np
import pytest
from spoken import bad, flagged, joined, said, samples, silence

from dtwcheck import Checker, check
from dtwcheck.phonesets.answer_recognition import recognise_answer
from dtwcheck.template import passage_path
from dtwcheck.text.transcribe import transcribe

READER = "flite-rms"
STORY = (
    "my little brother found a green frog under the bridge",
    "he carried it home in his coat pocket",
    "mother screamed when it jumped onto the kitchen table",
)


@pytest.mark.parametrize(
    ("text", "take", "word"),
    [("we saw the moon", "we saw moon", "the"), ("this is a fish", "this is fish", "a")],
)
def test_a_small_word_left_out_is_marked(text, take, word):
    result = check(text, said(take, READER))
    marked = [one.text for one in result.words if any(p.grade != "good" for p in one.phones)]
    assert marked == [word]


@pytest.mark.parametrize(
    ("text", "take", "after"),
    [("kind", "unkind", -1), ("sun", "sunflower", 0), ("we eat fish", "we never eat fish", 0)],
)
def test_a_word_more_is_reported_where_it_fell_and_lowers_the_score(text, take, after):
    result, right = check(text, said(take, READER)), check(text, said(text, READER))
    assert [(one.after, one.kind) for one in result.extra] == [(after, "word")]
    assert right.extra == ()
    assert result.score < 85 <= right.score


@pytest.mark.parametrize(
    ("between", "kind"), [("[um]{AH1 M}", "filler"), ("black", "repeat"), ("block", "repeat")]
)
def test_a_filler_or_a_second_try_is_listed_and_costs_nothing(between, kind):
    parts = [samples(part, READER) for part in ("we saw five", between, "black sheep")]
    result = check("we saw five black sheep", joined(*parts))
    assert [one.kind for one in result.extra] == [kind]
    assert bad(result) == []
    assert min(word.score for word in result.words) >= 80


@pytest.mark.parametrize("method", ["auto", "gop", "template"])
def test_exactly_what_was_not_read_is_marked(method):
    result = check(" ".join(STORY * 4), said(STORY[0], READER), method=method)
    assert [word.skipped for word in result.words] == [False] * 10 + [True] * 98


def test_words_correct_per_minute_leaves_out_wrong_words():
    right = check(STORY[1], said(STORY[1], READER))
    wrong = check(STORY[1].replace("coat", "boat"), said(STORY[1], READER))
    minutes = (right.words[-1].end - right.words[0].start) / 60
    assert right.fluency.words_correct_per_minute == pytest.approx(8 / minutes, rel=0.02)
    assert wrong.fluency.words_correct_per_minute == pytest.approx(7 / minutes, rel=0.02)


def test_a_passage_is_followed_piece_by_piece_to_the_same_result(monkeypatch):
    text, checker = " ".join(STORY * 2), Checker(method="template")
    take = said(text.replace("coat", "boat"), READER)
    whole = checker.check(text, take)
    monkeypatch.setattr(passage_path, "_MOST_CELLS", 0)
    pieces = checker.check(text, take)
    assert bad(whole) == ["K", "K"]
    assert pieces.words == whole.words


@pytest.mark.parametrize("method", ["auto", "template"])
@pytest.mark.parametrize("decibels", [-12, -25])
def test_the_learner_is_judged_and_not_the_example_playing_before(method, decibels):
    example = samples("ship") * np.float32(10 ** (decibels / 20))
    wrong, right = (
        check("ship", joined(example, silence(0.2), samples(take, READER)), method=method)
        for take in ("sip", "ship")
    )
    assert (bad(wrong), flagged(right), right.extra) == (["SH"], [], ())


@pytest.mark.parametrize(
    ("spoken", "index"),
    [("I like the apples", 0), ("I don't like the apples", None), ("I like apples", None)],
)
def test_an_answer_with_a_word_more_or_less_is_not_that_answer(spoken, index):
    take = Checker().hear(said(spoken, READER)).take
    assert recognise_answer([transcribe("I like the apples")], take, None) == index


@pytest.mark.parametrize(
    ("text", "take", "after"),
    [("knee", "[knee]{K N IY1}", -1), ("ballet", "[ballet]{B AE0 L EY1 T}", 3)],
)
def test_a_silent_letter_that_is_sounded_is_an_added_sound(text, take, after):
    assert [one.after for one in check(text, said(take, READER)).words[0].added] == [after]
    assert check(text, said(text, READER)).words[0].added == ()
