"""What teachers call the columns of a word list, in the languages that they keep lists in."""

from collections.abc import Sequence

from dtwcheck.tables.columns import plain_heading
from dtwcheck.text import languages
from dtwcheck.text.language_names import tag_named

# These make a header wherever they stand among the first rows.
_CERTAIN = {
    **dict.fromkeys(("text", "word", "words", "sentence", "sentences", "phrase"), "text"),
    **dict.fromkeys(("translation", "translations", "meaning"), "translation"),
    **dict.fromkeys(("pronunciation", "sounds"), "pronunciation"),
    "voice": "voice",
}
_OTHERS = {
    "text": """vocabulary vocab palabra palabras texto frase vocabulario mot mots texte vocabulaire
        wort wörter vokabel vokabeln satz parola parole testo palavra palavras woord słowo słówko
        kelime sözcük слово слова текст كلمة الكلمة từ 单词 單詞 單字 词语 詞語 词汇 生词 汉字 漢字
        単語 語彙 言葉 단어""",
    "translation": """definition traducción traduccion significado traduction sens übersetzung
        bedeutung traduzione significato tradução vertaling tłumaczenie anlam anlamı çeviri перевод
        значение ترجمة الترجمة معنى المعنى nghĩa 翻译 翻譯 释义 意思 词义
        意味 訳 和訳 뜻 의미 번역""",
    "pronunciation": """ipa phonetic phonetics transcription pinyin jyutping furigana kana
        pronunciación prononciation aussprache lautschrift pronuncia pronúncia wymowa транскрипция
        произношение النطق 音标 音標 发音 拼音 粵拼
        読み 読み方 よみ ふりがな 発音 발음""",
}
_HEADINGS = {word: role for role, words in _OTHERS.items() for word in words.split()} | _CERTAIN
# Everyday words, which head a column only beside another heading.
_WEAK = {"term": "text", "front": "text", "back": "translation", "reading": "pronunciation"}
_LONGEST_NAME = 30


def heading_roles(cells: Sequence[str], language: str, is_first: bool) -> list[str]:
    """The role of each column, or ""; empty if the row is no header. `is_first`: but for titles."""
    plain = [plain_heading(cell) for cell in cells]
    filled = sum(map(bool, plain))
    certain = [_CERTAIN.get(heading, "") for heading in plain]
    if not is_first:
        return certain if "text" in certain and sum(map(bool, certain)) > 1 else []
    roles = [_HEADINGS.get(heading) or _WEAK.get(heading, "") for heading in plain]
    if roles.count("text") > 1 and certain.count("text") < 2:
        return certain if filled > 2 and "text" in certain else []  # as "word, palabra" is an entry
    if filled > 1:
        roles = _with_languages(roles, plain, language)
    # Of two headings for one thing, such as "meaning" and "definition", the surer or first holds.
    for at, role in enumerate(roles):
        if not certain[at] and (role in certain or role in roles[:at]):
            roles[at] = ""
    weak_alone = sum(map(bool, roles)) == 1 and not _WEAK.keys().isdisjoint(plain)
    return roles if "text" in roles and not weak_alone else []


def is_heading(cell: str) -> bool:
    return plain_heading(cell) in _HEADINGS


def _with_languages(roles: list[str], plain: Sequence[str], language: str) -> list[str]:
    """A column may be headed by the name of its language."""
    unknown = [
        at for at, one in enumerate(plain) if 2 <= len(one) < _LONGEST_NAME and not roles[at]
    ]
    named = {at: tag for at in unknown[:6] if (tag := tag_named(plain[at]))}
    own = [at for at, tag in named.items() if languages.are_alike(tag, language)]
    if len(own) > 1 or len(named) + sum(map(bool, roles)) < 2:
        return roles  # "English, inglés" is an entry
    found = list(roles)
    for at in named:
        if at not in own:
            found[at] = "translation"
        elif "text" not in roles:
            found[at] = "text"
    return found
