import pytest
from spoken import said, silence

from dtwcheck import DtwcheckError, choose
from dtwcheck.audio.encode import wav_bytes

WORDS = ["ship", "sheep", "sip"]


@pytest.mark.parametrize("word", WORDS)
def test_the_word_said_is_chosen(word):
    answer = choose(WORDS, said(word, "flite-rms"))
    assert answer.choice == word
    assert answer.probabilities[word] > 0.8
    assert sum(answer.probabilities.values()) == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize("word", ["shop", "elephant"])
def test_another_word_is_neither(word):
    answer = choose(WORDS, said(word))
    assert (answer.status, answer.choice) == ("ok", None)
    assert "any of the words" in answer.message


def test_silence_is_no_speech():
    assert choose(WORDS, wav_bytes(silence(1))).status == "no_speech"


@pytest.mark.parametrize(
    ("words", "message"),
    [(["ship"], "at least two"), ("ship", "at least two"), (["see", "sea"], "sound the same")],
)
def test_words_that_leave_no_choice_are_refused(words, message):
    with pytest.raises(DtwcheckError, match=message):
        choose(words, said("ship"))
