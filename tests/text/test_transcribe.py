import re
import unicodedata
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from dtwcheck.errors import TextError
from dtwcheck.text.inventory import is_nucleus
from dtwcheck.text.phones import PHONES
from dtwcheck.text.transcribe import transcribe


def only_word(text, language="en"):
    (word,) = transcribe(text, language).words
    return word


def variants(text):
    return [" ".join(sound.phone for sound in said) for said in only_word(text).variants]


def spelt(word):
    return " ".join("".join(word.letters[i] for i in s.letters) for s in word.variants[0])


def test_variants_that_differ_only_in_stress_survive():
    stresses = {
        tuple(s.stress == 1 for s in said) for said in only_word("import", "en-US").variants
    }
    assert len(stresses) == 2


def test_sounds_carry_ipa_and_stress():
    (sounds,) = only_word("sugar", "en-US").variants
    assert [(s.ipa, s.stress) for s in sounds] == [("ʃ", None), ("ʊ", 1), ("ɡ", None), ("ɚ", 0)]


@pytest.mark.parametrize(
    "typed, plain",
    [
        ("DON’T", "don't"),
        ("donʼt", "don't"),
        ("“Hello,”", "hello"),
        ("(in.)", "in"),
        ("cafe\u0301", "cafe"),
        ("NAÏVE", "naive"),
        ("cat😀", "cat"),
        ("\ufeffbeau\u00adtiful", "beautiful"),
        ("ﬁsh", "fish"),
        ("e‑mail", "e-mail"),
        ("ｃａｔ", "cat"),
        ("7", "seven"),
        ("BLORPTLE!", "blorptle"),
    ],
)
def test_ordinary_typing_gives_the_ordinary_sounds(typed, plain):
    assert variants(typed) == variants(plain)
    assert "".join(only_word(typed).letters) == typed


@pytest.mark.parametrize(
    "text, sounds, letters",
    [
        ("don't", "D OW N T", "d o n t"),
        ("cafe\u0301", "K AH F EY", "c a f e\u0301"),
        ("cat-fed", "K AE T F EH D", "c a t f e d"),
        ("U.S.", "Y UW EH S", "U U S S"),
        ("'em", "AH M", "e m"),
        ("21st", "T W EH N T IY F ER S T", "21 21 21 21 21 21 st st st st"),
        ("1905", "N AY N T IY N OW F AY V", "19 19 19 19 19 19 0 5 5 5"),
        ("80s", "EY T IY Z", "80s 80s 80s 80s"),
        ("$2", "T UW D AA L ER Z", "2 2 $ $ $ $ $"),
        ("2:05", "T UW OW F AY V", "2 2 0 5 5 5"),
        ("mp3", "EH M P IY TH R IY", "m m p p 3 3 3"),
        ("Q&A", "K Y UW AH N D EY", "Q Q Q & & & A"),
        ("blorp", "B L AO R P", "b l o r p"),
    ],
)
def test_sounds_and_letters(text, sounds, letters):
    assert variants(text)[0] == sounds
    assert spelt(only_word(text)) == letters


def test_tokens_without_a_letter_or_digit_are_not_words():
    transcript = transcribe(" Yes —\n😀 [blorp]{B L} blorp! ")
    assert transcript.text == " Yes —\n😀 blorp blorp! "
    assert [(word.text, word.source) for word in transcript.words] == [
        ("Yes", "dictionary"),
        ("blorp", "override"),
        ("blorp!", "espeak"),
    ]


def test_override_with_punctuation_and_several_pronunciations():
    text = "“[read]{r iy1 d | R EH D},”"
    assert variants(text) == ["R IY D", "R EH D"]
    assert (only_word(text).text, spelt(only_word(text))) == ("“read,”", "r ea d")


def test_override_of_part_of_a_token():
    assert variants("proof-[read]{R EH1 D}") == ["P R UW F R EH D"]


@pytest.mark.parametrize(
    "text, cause",
    [
        ("[read]{R EH1 D", "stray brace"),
        ("read{R EH1 D}", "stray brace"),
        ("[read] {R EH1 D}", "stray brace"),
        ("[read](R EH1 D)", "wrong brackets"),
        ("[read]{}", "no sounds"),
        ("[read]{R EH1 D|}", "no sounds"),
        ("[]{R}", "exactly one word"),
        ("[ice cream]{AY S}", "exactly one word"),
        ("[read]{REH1D}", "not a sound"),
        ("[read]{R1 EH D}", "not a sound"),
        ("[read]{R EH3 D}", "not a sound"),
    ],
)
def test_malformed_markup_shows_the_cure(text, cause):
    with pytest.raises(TextError, match=cause) as raised:
        transcribe(text)
    assert "[read]{R EH1 D}" in str(raised.value)


@pytest.mark.parametrize(
    "text, language, cause",
    [
        ("", "en", "no words"),
        ("?! 😀", "en", "no words"),
        ("a " * 2500 + "a", "en", "limit is 5,000"),
        ("c\0a\0t\0", "en", "UTF-8"),
        ("caf\udce9", "en", "UTF-8"),
        ("chat", "Frenchish", "not a language code"),
        ("chat", "../fr", "not a language code"),
    ],
)
def test_refusals(text, language, cause):
    with pytest.raises(TextError, match=cause):
        transcribe(text, language)


def test_a_text_at_the_limit_is_read():
    assert len(transcribe("a " * 2500).words) == 2500


@pytest.mark.parametrize("language", ["en", "en-US", "en_GB", " EN "])
def test_accents_of_english_use_the_dictionary(language):
    assert transcribe("cat", language).english
    assert only_word("cat", language).source == "dictionary"


@pytest.mark.parametrize(
    "language, text, ipa, phones, letters",
    [
        ("fr", "oiseaux", "w a z o", "W AA Z OW", "oi oi s eau"),
        ("fr_CA", "weekend", "w iː k ɛ n d", "W IY K EH N D", "w ee k e n d"),
        ("de", "Schule", "ʃ uː l ə", "SH UW L AH", "Sch u l e"),
        ("ru", "мать", "m a tʲ", "M AA T", "м а т"),
        ("ar", "واحد", "w aː ħ i d", "W AA HH IY D", "و ا ح ح د"),
    ],
)
def test_other_languages(language, text, ipa, phones, letters):
    word = only_word(text, language)
    assert word.source == "espeak"
    assert [sound.ipa for sound in word.variants[0]] == ipa.split()
    assert [sound.phone for sound in word.variants[0]] == phones.split()
    assert spelt(word) == letters


def test_decomposed_accents_in_other_languages():
    decomposed = only_word(unicodedata.normalize("NFD", "été"), "fr")
    assert decomposed.variants == only_word("été", "fr").variants


@pytest.mark.parametrize("language, text, ipa", [("ru", "в доме", "v"), ("fr", "y a", "i")])
def test_a_word_of_one_letter_is_not_read_as_its_name(language, text, ipa):
    assert [sound.ipa for sound in transcribe(text, language).words[0].variants[0]] == [ipa]


def test_a_long_sentence_without_blanks_is_read_to_its_end():
    assert len(only_word("たまご" * 200, "ja").variants[0]) == 6 * 200


@pytest.mark.parametrize(
    "language, text, letters",
    [
        ("yo", "ẹ̀kọ́!", "ẹ̀ k ọ́"),
        ("es", "γεια", "γ ε ι α"),
        ("el", "hi", "h i"),
        ("en", "نعم", "ن ع م"),
    ],
)
def test_letters_stand_in_where_no_voice_can_read(language, text, letters):
    word = only_word(text, language)
    assert (word.source, spelt(word)) == ("letters", letters)
    assert {sound.phone for sound in word.variants[0]} == {None}


def test_threads_get_their_own_answers():
    jobs = [
        (f"{start}{end}", tag)
        for start in "bdfgkmnpst"
        for end, tag in [("ulu", "es"), ("ivi", "it")]
    ]
    with ThreadPoolExecutor(8) as pool:
        words = list(pool.map(lambda job: only_word(*job), jobs))
    for (text, tag), word in zip(jobs, words, strict=True):
        assert word.variants == only_word(text + "!", tag).variants


FRAGMENTS = [
    *"[]{}()/| aR10$%&'’ʼ.,:-+=_½²ßİ你儿はっーゃ한ةاʃˈːǎ😀\n\x01\u0301\u200d\u0600\u00ad",
    *["[a]{AH}", "[read]{R EH1 D|r iy d}", "]{", "the", "1900", "st", "1️⃣", "(v.)", "/kæt/", " "],
    *["wind", "read", "May", "km", "II", "ni3", "学校", "(がく)", "(to)", "7:30", "les", "3."],
]
LANGUAGES = ["en", "en", "en-GB", "fr", "de", "ar", "zh", "yue", "ja", "ko", "ru", "vi", "yo"]


@settings(max_examples=400)
@given(
    st.lists(st.sampled_from(FRAGMENTS) | st.characters(), max_size=8).map("".join),
    st.sampled_from(LANGUAGES),
)
@example("[a]{AH}\u0301", "en")
@example("\u0600[a]{AH}", "en")
@example("[a]{AH}[\u0301\u0e33]{B}", "en")
@example("ʼ", "en")
@example("ǎA", "en")
@example("/eɪeɪ/", "fr")
def test_any_text_is_refused_clearly_or_gives_sounds_whose_letters_spell_it(text, language):
    try:
        transcript = transcribe(text, language)
    except TextError as error:
        assert "eSpeak" not in str(error)
        return
    position = 0
    for word in transcript.words:
        assert word.start >= position
        position = word.start + len(word.text)
        assert "".join(word.letters) == word.text == transcript.text[word.start : position]
        assert word.variants and all(word.variants)
        assert all(0 <= over.start < over.end <= len(word.letters) for over in word.ruby)
        for sound in (sound for said in word.variants for sound in said):
            assert sound.ipa and sound.letters and max(sound.letters) < len(word.letters)
            assert sound.phone in PHONES or (sound.phone is None and word.source == "letters")
            assert sound.phone is None or (sound.stress is not None) == is_nucleus(sound.ipa)
    has_notation = re.search("[(\\[（【/.)、．①-⑳]", text) or language in ("zh", "yue")
    if not has_notation:
        tokens = [token for token in transcript.text.split() if any(map(str.isalnum, token))]
        assert [w.text for w in transcript.words if any(map(str.isalnum, w.text))] == tokens
