"""Each step, on frames that are made up so that the right answer is known."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dtwcheck.acoustic.english_units import UNIT_INDEX
from dtwcheck.acoustic.network import PhoneticFrames
from dtwcheck.acoustic.outputs import PAD, SILENCE_OUTPUT, STATE_OUTPUTS
from dtwcheck.acoustic.unit_sets import ENGLISH
from dtwcheck.diagnosis.adaptation import adapted, learn_voice
from dtwcheck.diagnosis.candidates import Mixture, bhattacharyya, find_candidates
from dtwcheck.diagnosis.findings import Rule
from dtwcheck.diagnosis.habit_sentences import habit
from dtwcheck.diagnosis.observation import lay_out
from dtwcheck.diagnosis.pipeline import decode_takes, diagnose
from dtwcheck.diagnosis.sound_chain import Chain
from dtwcheck.result import PhoneResult, WordResult
from dtwcheck.text.phones import PHONES

VOICE = np.random.default_rng(0).normal(size=(STATE_OUTPUTS, 32))
VOWELS = ("IY", "AE", "UW", "OY", "AY", "OW")


def take(asked, said=None, lead=12.0):
    """One word. The network prefers what was said to all else by `lead` nats a frame."""
    asked, said = asked.split(), (said or asked).split()
    states = [3 * UNIT_INDEX[phone] + step // 3 for phone in said for step in range(9)]
    states = np.array([SILENCE_OUTPUT] * PAD + states + [SILENCE_OUTPUT] * PAD)
    logits = lead * np.eye(STATE_OUTPUTS, dtype=np.float32)[states]
    embedding = (VOICE / np.linalg.norm(VOICE, axis=1, keepdims=True))[states].astype(np.float32)
    frames = PhoneticFrames(logits, embedding, *[logits[:, 0]] * 3)
    grades = ["good" if phone in said else "bad" for phone in asked]
    phones = (PhoneResult(p, "", 50, g, None, 0, 0) for p, g in zip(asked, grades, strict=True))
    return lay_out((WordResult("".join(asked), 50, 0, 1, tuple(phones), ()),), frames)


def test_bhattacharyya_by_hand():
    one = Mixture(np.array([[0.0], [9.0]]), np.array([1.0]))
    other = Mixture(np.array([[2.0]]), np.array([4.0]))
    assert bhattacharyya(one, other) == pytest.approx(4 / 2.5 / 8 + np.log(2.5 / 2) / 2)


def test_adaptation_learns_good_sounds_and_not_mistakes():
    good, wrong = take("M IY", lead=5), take("TH UW", "S UW", lead=5)
    voice = learn_voice([Chain(one, one.frames) for one in [good, wrong] * 10], lambda: None)

    def share(frames, phone):
        return frames.over(ENGLISH).units[PAD : PAD + 9, UNIT_INDEX[phone]].mean()

    assert share(adapted(good, voice), "M") > share(good.frames, "M") + 0.1
    assert share(adapted(wrong, voice), "TH") < 0.05


def test_candidates_keep_the_sound_that_was_said_and_drop_most():
    takes = [take("TH IY", "S IY"), *(take(f"{phone} AE") for phone in PHONES)] * 3
    contexts = np.arange(sum(len(one.unit) for one in takes))
    allowed = find_candidates([Chain(one, one.frames) for one in takes], contexts)[1]
    assert allowed[UNIT_INDEX["S"]]
    assert allowed.sum() <= 12


def test_a_context_gets_one_rule():
    takes = [take("TH IY", said) for said in ("S IY", "S IY", "F IY")]
    for greedy, heard in ((True, ["S", "S", "TH"]), (False, ["S", "S", "F"])):
        places = decode_takes(takes, adapt=False, narrow=False, greedy=greedy)
        assert places.heard[places.phone == "TH"].tolist() == heard


def test_a_rule_is_as_general_as_its_evidence():
    starts = [take(f"TH {vowel} M", f"S {vowel} M") for vowel in VOWELS]
    right_ends = [take(f"M {vowel} TH") for vowel in VOWELS]
    wrong_ends = [take(f"M {vowel} TH", f"M {vowel} S") for vowel in VOWELS]
    [narrow], [wide] = (diagnose(starts + ends).patterns for ends in (right_ends, wrong_ends))
    assert (narrow.rule, narrow.count, narrow.chances) == (Rule("TH", "S", "#"), 6, 6)
    assert (wide.rule, wide.count, wide.chances) == (Rule("TH", "S"), 12, 12)


def test_one_word_said_wrongly_again_and_again_is_no_habit():
    found = diagnose([take("TH IY", "S IY")] * 10)
    assert found.patterns == ()
    assert found.words[0].text == "THIY"


@settings(max_examples=12)
@given(st.permutations(["P", "K", "S", "M", "L", "CH", "V"]), st.permutations(VOWELS))
def test_any_swap_is_found_in_any_order(consonants, vowels):
    asked, said, last = consonants[:3]
    takes = [take(f"{asked} {vowel} {last}", f"{said} {vowel} {last}") for vowel in vowels]
    assert [(one.rule, one.count) for one in diagnose(takes).patterns] == [(Rule(asked, said), 6)]


@pytest.mark.parametrize(
    ("rule", "words"),
    [
        (Rule("V", "W", "#"), "you say w for v at the start of words"),
        (Rule("R", "", "vowel", "#"), "you leave out r after a vowel at the end of words"),
        (Rule("", "AH", "S", "T"), "you add a short vowel between s and t"),
    ],
)
def test_wording(rule, words):
    assert habit(rule) == words


def test_no_two_rules_read_alike():
    sides = (None, "#", "vowel", "S")
    rules = [Rule(phone, "", *both) for phone in PHONES for both in product(sides, sides)]
    assert len(set(map(habit, rules))) == len(rules)
