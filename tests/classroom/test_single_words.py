import pytest

from dtwcheck.classroom.practice.single_words import word_alone
from dtwcheck.errors import DtwcheckError


@pytest.mark.parametrize(
    ("text", "language", "index", "letters", "alone"),
    [
        ("We like the ship", "en", 3, None, "ship"),
        ("I have read it", "en", 2, None, "[read]{/rɛd/}"),
        ("我们去银行", "zh", 0, range(3, 5), "银行"),
        ("我们去银行", "zh", 0, range(4, 5), "[行]{háng}"),
    ],
)
def test_a_word_keeps_the_reading_that_its_sentence_gave_it(text, language, index, letters, alone):
    assert word_alone(text, language, index, letters) == alone


@pytest.mark.parametrize(("index", "letters"), [(1, None), (0, range(9, 12))])
def test_a_place_that_the_text_lacks_is_refused(index, letters):
    with pytest.raises(DtwcheckError, match="text has changed"):
        word_alone("我们去银行", "zh", index, letters)
