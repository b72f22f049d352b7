"""Languages with rules of their own, and languages by name."""

import needs
import pytest

from dtwcheck.errors import TextError
from dtwcheck.text import languages
from dtwcheck.text.language_names import name_of
from dtwcheck.text.ruby import with_ruby
from dtwcheck.text.rules import japanese
from dtwcheck.text.transcribe import require_readable, transcribe


def written(sounds):
    return "".join(sound.ipa + str(sound.tone or "") for sound in sounds)


def usual(text, language):
    return " ".join(written(word.variants[0]) for word in transcribe(text, language).words)


def accepted(text, language, at=0):
    return {written(sounds) for sounds in transcribe(text, language).words[at].variants}


@pytest.mark.parametrize(
    "language, texts, said",
    [
        ("zh", "xièxie|xie4xie5|xie4xie|XIÈXIE|xie\u0300xie|谢谢|謝謝", "ɕjɛ4ɕjɛ5"),
        ("zh", "nǐ hǎo|ni3 hao3|nĭ hăo", "ni3 xaʊ3"),
        ("zh", "银行|銀行|yínháng|银行(yín háng)|银行 yínháng", "i2nxɑ2ŋ"),
        ("zh", "[行]{háng}|[行]{hang2}", "xɑ2ŋ"),
        ("zh", "Xī'ān|xi1an1|xīān", "ɕi1a1n"),
        ("zh", "lǜ|lv4|lu:4|绿", "ly4"),
        ("zh", "哪儿|nǎr|nar3|na3r", "na3ɻ"),
        ("zh", "不是", "pu4ʂɹ̩4"),
        ("zh", "2个|两个", "ljɑ3ŋkɤ4"),
        ("zh", "很长", "xə3nʈʂʰɑ2ŋ"),
        ("zh", "ma", "ma"),
        ("yue", "nei5hou2|你好", "neɪ5hoʊ2"),
        ("yue", "m4 goi1", "m̩4 kɔɪ1"),
        ("ja", "こんにちは|こんにちわ|konnichiwa", "konːitɕiwa"),
        (
            "ja",
            "がっこう|ガッコー|gakkō|学校(がっこう)|学校（がっこう）|[学校]{がっこう}",
            "ɡakːoː",
        ),
        ("ja", "おばあさん", "obaːsaɴ"),
        ("ja", "おばさん", "obasaɴ"),
        ("ja", "わたし は", "wataɕi wa"),
        ("ja", "はな", "hana"),
        ("ko", "감사합니다|감사함니다", "kamsahamnida"),
        ("ko", "같이|가치", "katɕʰi"),
        ("ko", "신라|실라", "ɕilːa"),
        ("ko", "좋아요|조아요", "tɕoajo"),
        ("ko", "축하|추카", "tɕʰukʰa"),
        ("ko", "3개", "seɡɛ"),
        ("fr", "vous avez", "vuz ave"),
        ("fr", "les haricots", "le aʁiko"),
        ("fr", "2e|deuxième", "døzjɛm"),
        ("fr", "nuit", "nɥi"),
        ("de", "am 3. Mai|am dritten Mai", "am dʁɪtən maɪ"),
        ("de", "1. Apfel|Apfel (m.)", "apfəl"),
        ("ar", "مَدْرَسَة|مدرسة", "madrasa"),
        ("es", "/ˈpero/|[pero]{/ˈpero/}|[pero]{perro}|perro", "pero"),
        ("it", "gatto|/ˈɡat.to/", "ɡatːo"),
        ("es", "/leˈeɾ/", "leeɾ"),
        ("ru", "за́мок", "zamɐk"),
        ("vi", "má", "maː3"),
        ("yo", "[ẹ̀kọ́]{/ɛkɔ/}", "ɛkɔ"),
    ],
)
def test_spellings_of_one_thing_give_its_sounds(language, texts, said):
    assert {text: usual(text, language) for text in texts.split("|")} == dict.fromkeys(
        texts.split("|"), said
    )


@pytest.mark.parametrize(
    "language, text, ways",
    [
        ("zh", "长", {"ʈʂʰɑ2ŋ", "ʈʂɑ3ŋ"}),
        ("ja", "です", {"desɯ", "des"}),
        ("fr", "vous avez", {"vuz"}),
        ("fr", "suis allé", {"sɥiz", "sɥi"}),
        ("fr", "étudiant(e)", {"etydjɑ̃t", "etydjɑ̃tə", "etydjɑ̃"}),
        ("es", "amigo/a", {"amiɣo", "amiɣa"}),
        ("es", "cena", {"θena", "sena"}),
        ("es-ES", "cena", {"θena"}),
        ("ar", "مدرسة البنات", {"madrasat"}),
    ],
)
def test_each_right_reading_is_accepted_and_no_other(language, text, ways):
    assert accepted(text, language) == ways


@pytest.mark.parametrize(
    "text, said",
    [
        ("学校", "がっこう"),
        ("私は日本人です", "わたしわにほんじんです"),
        ("300円", "さんびゃくえん"),
        ("3本", "さんぼん"),
        ("今日(こんにち)", "こんにち"),
    ],
)
def test_kanji(text, said):
    needs.require(japanese.find_spec("janome"), "the japanese extra is not installed")
    assert usual(text, "ja") == usual(said, "ja")


def test_without_the_dictionary_kanji_name_the_extra(monkeypatch):
    monkeypatch.setattr(japanese, "find_spec", lambda name: None)
    with pytest.raises(TextError, match=r"dtwcheck\[japanese\]"):
        require_readable(transcribe("図書館", "ja"))
    require_readable(transcribe("図書館(としょかん)はどこ", "ja"))


def test_each_character_of_an_unspaced_sentence_has_its_own_sounds():
    (word,) = transcribe("我爱你。", "zh").words
    assert [(word.letters[s.letters[0]], s.ipa) for s in word.variants[0]] == [
        ("我", "w"), ("我", "o"), ("爱", "aɪ"), ("你", "n"), ("你", "i"),
    ]  # fmt: skip


def test_ruby():
    assert with_ruby("去[行]{háng}！", "zh") == [("去", "qù"), ("行", "háng"), ("！", "")]
    assert with_ruby("[食べる]{たべる}", "ja") == [("食", "た"), ("べる", "")]
    assert with_ruby("chat", "fr") == [("chat", "")]


@pytest.mark.parametrize(
    "typed, tag",
    [
        ("jp", "ja"), ("CN", "zh"), ("French", "fr"), ("français", "fr"), ("Deutsch", "de"),
        ("Mandarin", "zh"), ("Cantonese", "yue"), ("British English", "en-gb"), ("en-UK", "en-gb"),
        ("Portuguese (Brazil)", "pt-br"), ("日本語", "ja"), ("fra", "fr"), ("cmn", "cmn"),
    ],
)  # fmt: skip
def test_languages_by_name_and_by_mistaken_code(typed, tag):
    assert languages.normalise(typed) == tag


@pytest.mark.parametrize("tag", ["en", "en-gb", "pt-br", "yue", "zh", "cy", "es-419"])
def test_a_shown_name_is_understood(tag):
    assert languages.normalise(name_of(tag)) == tag
