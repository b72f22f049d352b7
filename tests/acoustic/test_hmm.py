"""The HMM code on made-up emissions, where the right answer is known."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dtwcheck.acoustic.decoder import decode_text
from dtwcheck.acoustic.english_units import OMITTED, UNIT_INDEX, phone_of
from dtwcheck.acoustic.native_accents import accepted_units
from dtwcheck.acoustic.phone_loop import recognise
from dtwcheck.acoustic.posteriors import GAP, SILENCE
from dtwcheck.acoustic.rival_sounds import rival_scores
from dtwcheck.acoustic.unit_sets import ENGLISH, unit_set_for
from dtwcheck.acoustic.viterbi import force_align
from dtwcheck.text.transcribe import transcribe

QUIET = 3 * OMITTED


def units(word):
    return [UNIT_INDEX[name] for name in word.split()]


def text(*words):
    return [[units(variant) for variant in word.split("|")] for word in words]


def emitted(speech):
    """Nine frames for each sound or "-" pause, with a pause at both ends."""
    states = []
    for name in ["-", *speech.split(), "-"]:
        first = QUIET if name == "-" else 3 * UNIT_INDEX[name]
        states += [min(first + frame // 3, QUIET) for frame in range(9)]
    emissions = np.full((len(states), QUIET + 2), -6, np.float32)
    emissions[np.arange(len(states)), states] = 0
    emissions[:, GAP] = np.maximum(emissions[:, SILENCE], -3.5)
    return emissions


def decode(speech, *words):
    markup = " ".join(f"[x]{{{word}}}" for word in words)
    return decode_text(emitted(speech), transcribe(markup), ENGLISH)


def mistakes(decoded):
    best = decoded.rivals.max(axis=1)
    return {at: phone_of(decoded.heard[at]) for at in np.flatnonzero(best > 0).tolist()}


def test_pauses_between_words_are_optional():
    found = force_align(emitted("S IY - HH IH M N AW"), text("S IY", "HH IH M", "N AW"))
    assert found.spans[:, 0].tolist() == [9, 18, 36, 45, 54, 63, 72]
    assert found.score == 0


def test_the_variant_said_is_chosen():
    assert force_align(emitted("R EH D"), text("R IY D|R EH D")).variants == (1,)


def test_too_few_frames_give_no_alignment():
    assert force_align(emitted("S")[:7], text("S IY")) is None


def test_the_free_loop_recognises_the_sounds():
    assert recognise(emitted("K AE T - S")).units.tolist() == units("K AE T S")


@given(st.integers(0, 999))
def test_a_rival_scores_what_aligning_it_afresh_would(seed):
    emissions = emitted("B EH D")
    emissions[9:-9] += np.random.default_rng(seed).normal(size=(27, QUIET + 2))
    word, place = np.array(units("B EH D")), np.array([[0, 2, 0]])
    spans = force_align(emissions, text("B EH D")).spans
    scores = rival_scores(emissions, word, np.zeros(3, int), spans, place)[0]
    emissions[spans[0, 0] : spans[2, 1], GAP] = -1e9  # hold the outer boundaries still
    emissions[: spans[0, 0], :GAP] = emissions[spans[2, 1] :, :GAP] = -1e9
    afresh = [force_align(emissions, text(w)).score for w in ("B EH D", "B AE D", "B D")]
    found = scores[[*units("EH AE"), OMITTED]]
    assert found - found[0] == pytest.approx(np.array(afresh) - afresh[0], abs=1e-3)


@pytest.mark.parametrize(
    ("speech", "expected"),
    [
        ("B AE G Z", {}),
        ("B EH G Z", {1: "EH"}),
        ("B AE G", {3: ""}),
        ("P AE G S", {0: "P", 3: "S"}),
    ],
)
def test_only_the_wrong_sounds_have_a_better_rival(speech, expected):
    assert mistakes(decode(speech, "B AE G Z")) == expected


def test_an_added_vowel_is_found_and_blames_nobody():
    decoded = decode("B AE G AX", "B AE G")
    assert [(one.after, phone_of(one.unit), one.start) for one in decoded.additions] == [
        (2, "AH", 36)
    ]
    assert mistakes(decoded) == {}


def test_a_skipped_word_is_marked_and_spares_the_rest():
    decoded = decode("S IY - D AO G", "S IY", "B IH G", "D AO G")
    assert decoded.skipped == (False, True, False)
    assert mistakes(decoded) == {2: "", 3: "", 4: ""}


def test_a_word_said_all_wrong_is_not_called_skipped():
    decoded = decode("S IY - M UW N - D AO G", "S IY", "B IH G", "D AO G")
    assert decoded.skipped == (False, False, False)


def test_a_repeated_word_spoils_nothing():
    decoded = decode("B IH G - B IH G D AO G", "B IH G", "D AO G")
    assert mistakes(decoded) == {}
    assert decoded.additions == ()


@pytest.mark.parametrize(
    ("word", "said", "accepted"),
    [
        ("AH D R", "JH", True),
        ("AH D L", "JH", False),
        ("B AE NG", "EY", True),
        ("B AE N", "EY", False),
        ("K AO T", "AA", True),
        ("F AO R", "AA", False),
    ],
)
def test_native_mergers_are_accepted_in_their_context_only(word, said, accepted):
    mask = accepted_units(ENGLISH, np.array(units(word)), np.zeros(3, int))
    assert mask[1, UNIT_INDEX[said]] == accepted


@pytest.mark.parametrize(
    ("word", "place", "said", "accepted"),
    [
        ("calle", 2, "j", True),
        ("luz", 2, "s", True),
        ("sol", 0, "θ", False),
        ("pero", 2, "r", False),
    ],
)
def test_spanish_has_its_own_accents(word, place, said, accepted):
    transcript = transcribe(word, "es")
    unit_set = unit_set_for(transcript)
    own = np.array(unit_set.spell(transcript)[0][0])
    assert accepted_units(unit_set, own, 0 * own)[place, unit_set.index[said]] == accepted


def test_stopping_early_skips_exactly_the_rest():
    decoded = decode("S IY D AO G", "S IY", "D AO G", *["B IH G", "AH0", "K AE T"] * 30)
    assert decoded.skipped == (False, False, *[True] * 90)


def test_leaving_out_gains_only_for_the_word_that_was_not_said():
    decoded = decode("S IY D AO G", "S IY", "AH0", "D AO G")
    assert (decoded.leaving_out > 0).tolist() == [False, True, False]


def test_a_long_passage_is_followed_to_its_end_past_a_skipped_line():
    rng = np.random.default_rng(0)
    words = [" ".join(rng.choice(["B", "IY", "S", "AE", "M", "UW", "K"], 4)) for _ in range(400)]
    said = " - ".join(words[:200] + words[208:])
    found = force_align(emitted(said), text(*words), [20.0] * 400)
    assert [at for at, one in enumerate(found.variants) if one is None] == list(range(200, 208))
    assert found.score == -160
