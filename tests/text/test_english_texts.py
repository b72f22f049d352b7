"""English as teachers type it: numbers, abbreviations, notation, heteronyms and accents."""

from itertools import product

import pytest

from dtwcheck.errors import TextError
from dtwcheck.text import lexicon
from dtwcheck.text.rival_texts import set_apart
from dtwcheck.text.transcribe import transcribe
from dtwcheck.text.typed_ipa import written


def ways(text, language="en-US"):
    """Every accepted way to say the text, the voice's first."""
    words = transcribe(text, language).words
    return [
        " ".join(sound.phone for variant in choice for sound in variant)
        for choice in product(*(word.variants for word in words))
    ]


def ipa(text, language):
    (word,) = transcribe(text, language).words
    return ["".join(sound.ipa for sound in variant) for variant in word.variants]


@pytest.mark.parametrize(
    "text, readings",
    [
        ("$2 million", "two million dollars"),
        ("$3.5bn", "three point five billion dollars"),
        ("$0.99", "ninety nine cents"),
        ("£1", "one pound|a pound"),
        ("$5.50", "five dollars fifty|five fifty|five dollars and fifty cents"),
        ("5 €", "five euros"),
        ("at 7.30", "at seven thirty|at half past seven"),
        ("7:45pm", "seven forty five p m|quarter to eight p m"),
        ("9:00", "nine o'clock|nine"),
        ("3.14", "three point one four"),
        ("May 5", "May fifth|May the fifth"),
        ("5 May", "the fifth of May|fifth May"),
        ("3/4/2024", "March fourth twenty twenty four|the third of April twenty twenty four"),
        ("5-May", "the fifth of May|May fifth"),
        ("in 1066", "in ten sixty six"),
        ("5'10\"", "five foot ten"),
        ("[kæt]", "cat"),
        ("child (pl. children)", "child"),
        ("2024-12-25", "December twenty fifth twenty twenty four"),
        ("1/2 a cup", "half a cup"),
        ("3/4", "three quarters|three fourths"),
        ("1½", "one and a half"),
        ("2 + 2 = 4", "two plus two equals four|two and two is four"),
        ("3 x 4", "three times four"),
        ("-5°C", "minus five degrees Celsius|minus five degrees"),
        ("5 km", "five kilometers"),
        ("1kg", "one kilogram|one kilo"),
        ("a 5 km run", "a five kilometer run"),
        ("Room 205", "room two oh five|room two hundred and five"),
        ("Call 911", "call nine one one"),
        ("555-1234", "five five five one two three four"),
        ("pages 10-20", "pages ten to twenty"),
        ("105 cats", "one hundred five cats|a hundred and five cats"),
        ("2005", "two thousand five|two thousand and five"),
        ("World War II", "world war two"),
        ("World War I began", "world war one began"),
        ("Henry VIII", "Henry the eighth"),
        ("the war I saw", "the war eye saw"),
        ("an IT job", "an eye tee job"),
        ("in the US", "in the you s"),
        ("IT IS HOT", "it is hot"),
        ("cats vs. dogs", "cats versus dogs"),
        ("Dr. Lee", "doctor Lee"),
        ("St. Paul", "saint Paul"),
        ("Main St.", "main street"),
        ("No. 5", "number five"),
        ("Bb Cc", "bee see"),
        ("run (v.)", "run"),
        ("apple n.", "apple"),
        ("advice [U]", "advice"),
        ("1. apple", "apple"),
        ("12) apple", "apple"),
        ("• apple", "apple"),
        ("book(s)", "books|book"),
        ("(to) swim", "to swim|swim"),
        ("listen (to)", "listen to|listen"),
        ("bat (animal)", "bat"),
        ("apple (苹果)", "apple"),
        ("give sth to sb", "give something to somebody|give something to someone"),
        ("/kæt/", "cat"),
        ("/ˈlɪtl/", "little"),
        ("ship /ʃɪp/", "ship"),
        ("ship [ʃɪp] (n.)", "ship"),
        ("read /red/", "red"),
        ("ice cream /ˈaɪskriːm/", "ice cream"),
        ("[cat]{/dɔːɡ/}", "dog"),
        ("[read]{red}", "red"),
        ("My son (who is ten) can swim.", "my son who is ten can swim"),
    ],
)
def test_right_readings_are_accepted_and_the_voice_says_the_first(text, readings):
    accepted = ways(text)
    first, *others = readings.split("|")
    assert accepted[0] in ways(first)
    for reading in (first, *others):
        assert set(ways(reading)) & set(accepted), reading


@pytest.mark.parametrize(
    "text, wrong", [("an IT job", "an it job"), ("run (v.)", "run vee"), ("read /red/", "reed")]
)
def test_misreadings_are_not_accepted(text, wrong):
    assert not set(ways(wrong)) & set(ways(text))


def test_a_note_is_no_word():
    assert [word.text for word in transcribe("1. run (v.) /rʌn/").words] == ["run"]


@pytest.mark.parametrize(
    "text, at, sounds",
    [
        ("The wind is cold", 1, {"wɪnd"}),
        ("Wind the clock", 0, {"waɪnd"}),
        ("I live in London", 1, {"lɪv"}),
        ("a live show", 1, {"laɪv"}),
        ("She lives here", 1, {"lɪvz"}),
        ("I have never read it", 3, {"ɹɛd"}),
        ("Can you read it?", 2, {"ɹid"}),
        ("Have you read it?", 2, {"ɹɛd"}),
        ("I read books", 1, {"ɹid", "ɹɛd"}),
        ("Close the door", 0, {"kloʊz"}),
        ("a close friend", 1, {"kloʊs"}),
        ("a new record", 2, {"ɹɛkɚd"}),
        ("record (n.)", 0, {"ɹɛkɚd"}),
        ("wind", 0, {"wɪnd", "waɪnd"}),
        ("house", 0, {"haʊs", "haʊz"}),
    ],
)
def test_heteronyms_follow_their_sentence(text, at, sounds):
    word = transcribe(text, "en-US").words[at]
    assert {"".join(sound.ipa for sound in variant) for variant in word.variants} == sounds


@pytest.mark.parametrize(
    "text, american, british",
    [
        ("car", "kɑɹ", "kɑ"),
        ("bath", "bæθ", "bɑθ"),
        ("Z", "zi", "zɛd"),
        ("bird", "bɝd", "bɜːd"),
        ("teachers", "titʃɚz", "titʃəz"),
        ("near", "nɪɹ", "nɪə̯"),
        ("4", "fɔɹ", "fɔ"),
        ("blorp", "blɔɹp", "blɔp"),
    ],
)
def test_an_accent_is_required_only_where_it_is_chosen(text, american, british):
    assert ipa(text, "en")[0] == ipa(text, "en-US")[0] == american
    assert ipa(text, "en-GB")[0] == british
    assert british in ipa(text, "en") and british not in ipa(text, "en-US")
    assert american not in ipa(text, "en-GB")


def test_british_lot_and_linking_r():
    (_, vowel, _) = transcribe("lot", "en-GB").words[0].variants[0]
    assert (vowel.ipa, vowel.phone) == ("ɒ", "AA")
    assert ways("far away", "en-GB") == ["F AA R AH W EY", "F AA AH W EY"]


def test_ipa_from_a_dictionary_does_not_choose_the_accent():
    assert ipa("car /kɑː/", "en") == ["kɑ", "kɑɹ"]
    assert ipa("/ˈwɔːtə(r)/", "en") == ["wɔtɚ", "wɔtə"]


def test_ipa_is_painted_on_its_own_symbols():
    (word,) = transcribe("/ˈtʃiːzi/").words
    spelt = [("".join(word.letters[at] for at in s.letters), s.stress) for s in word.variants[0]]
    assert spelt == [("tʃ", None), ("iː", 1), ("z", None), ("i", 0)]


@pytest.mark.parametrize("text, cause", [("/kæ水/", "not a symbol"), ("[a]{blorp}", "known spell")])
def test_sounds_that_are_none_are_refused(text, cause):
    with pytest.raises(TextError, match=cause):
        transcribe(text)


def test_a_rival_word_takes_away_the_variant_that_sounds_like_it():
    apart = set_apart({word: transcribe(word) for word in ("cheetah", "cheater")})
    assert [len(one.words[0].variants) for one in apart.values()] == [1, 1]
    assert ipa("cheater", "en")[1:] == ipa("cheetah", "en")


@pytest.mark.parametrize("language", ["en-US", "en-GB"])
def test_written_ipa_reads_back_as_the_same_sounds(language):
    for text in lexicon.words()[500::600]:
        for sounds in transcribe(text, language).words[0].variants:
            (word,) = transcribe(f"[x]{{{written(sounds, english=True)}}}", language).words
            assert [s.phone for s in word.variants[0]] == [s.phone for s in sounds], text


def test_a_small_word_may_be_weak_before_another_and_not_at_the_end():
    first, _, last = transcribe("you see you", "en-US").words
    readings = [{"".join(one.ipa for one in said) for said in w.variants} for w in (first, last)]
    assert readings == [{"ju", "jə", "jʊ"}, {"ju"}]
