import pytest
from hypothesis import given
from hypothesis import strategies as st

from dtwcheck.text import lexicon
from dtwcheck.text.letters import map_letters, spread
from dtwcheck.text.phones import PHONES


@pytest.mark.parametrize(
    "word, expected",
    [
        ("beat", "b:B ea:IY t:T"),
        ("eve", "e:IY v:V"),
        ("box", "b:B o:AA x:K x:S"),
        ("though", "th:DH ou:OW"),
        ("laugh", "l:L au:AE gh:F"),
        ("knight", "n:N i:AY t:T"),
        ("colonel", "c:K olo:ER n:N e:AH l:L"),
        ("one", "o:W o:AH n:N"),
        ("sugar", "s:SH u:UH g:G ar:ER"),
        ("station", "s:S t:T a:EY ti:SH o:AH n:N"),
        ("walked", "w:W a:AO k:K d:T"),
        ("table", "t:T a:EY b:B l:AH l:L"),
        ("fbi", "f:EH f:F b:B b:IY i:AY"),
    ],
)
def test_maps_sounds_to_their_letters(word, expected):
    spellings, phones = zip(*(pair.split(":") for pair in expected.split()), strict=True)
    found = map_letters(word, phones)
    assert tuple("".join(word[i] for i in own) for own in found.letters) == spellings
    assert not found.guessed


@pytest.mark.parametrize("phones", ["D AO G", "K AE", "K AE T S", "K AE P", "K UW T", "T AE K"])
def test_sounds_that_cat_cannot_spell_are_guessed(phones):
    assert map_letters("cat", phones.split()).guessed


@pytest.mark.one_lane
def test_ninety_nine_percent_of_the_dictionary_maps_with_no_guess():
    guessed = [
        map_letters(
            [c if c.isalpha() else "" for c in word], [s.rstrip("012") for s in said]
        ).guessed
        for word in lexicon.words()
        for said in lexicon.pronunciations(word)
    ]
    assert sum(guessed) <= 0.01 * len(guessed)


@given(
    st.text("aeiouxghtk1", min_size=1, max_size=60), st.lists(st.sampled_from(PHONES), max_size=60)
)
def test_any_sounds_get_letters_in_order(word, phones):
    letters = map_letters(word, phones).letters
    assert len(letters) == len(phones)
    assert all(own and own[-1] < len(word) for own in letters)
    assert [own[-1] for own in letters] == sorted(own[-1] for own in letters)


def test_spread_shares_letters_or_sounds():
    assert spread([4, 5, 6, 7], 2) == [(4, 5), (6, 7)]
    assert spread([4, 5], 4) == [(4,), (4,), (5,), (5,)]
