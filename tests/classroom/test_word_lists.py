import io

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dtwcheck.classroom.lessons.wordlists import ListChoices, read_list, review
from dtwcheck.errors import DtwcheckError
from dtwcheck.tables.text_files import likely_code_pages

FRUIT = [("apple", "manzana"), ("ice cream", "helado")]


def listed(content, language="en", **choices):
    data = content.encode() if isinstance(content, str) else content
    return list(review(read_list(data, language, ListChoices(**choices)), language, set()))


def entries(content, language="en", **choices):
    rows = listed(content, language, **choices)
    assert [row.problem for row in rows if row.problem] == []
    return [(row.entry.text, row.entry.translation) for row in rows if row.entry]


def workbook(**sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        "apple\tmanzana\nice cream\thelado\n",
        "apple,manzana\nice cream,helado\n",
        "apple, manzana\nice cream, helado\n",
        "apple;manzana\nice cream;helado\n",
        "apple - manzana\nice cream – helado\n",
        "apple = manzana\nice cream = helado\n",
        "apple: manzana\nice cream: helado\n",
        "1. apple - manzana\n2) ice cream - helado\n",
        "- apple - manzana\n• ice cream - helado\n",
        "manzana\tapple\nhelado\tice cream\n",
        "1\tapple\tn.\tmanzana\n2\tice cream\tn.\thelado\n",
        "# Exported: today\n# By: me\n**apple**,manzana\n\x1b[32mice cream\x1b[0m,helado\n",
        "apple,manzana\nice\tcream,helado\napple,manzana",
        "Unit 3\napple\tmanzana\nice cream\thelado\n",
        "#separator:tab\n#html:true\n#deck column:1\n#tags column:4\n"
        "Food\t<b>apple</b>[sound:a.mp3]\t<div>manzana</div>\tnew\nFood\tice&nbsp;cream\thelado\t\n",
        "Palabra;Traducción\napple;manzana\nice cream;helado\n",
        "单词,释义\napple,manzana\nice cream,helado\n",
        "Español,Inglés\nmanzana,apple\nhelado,ice cream\n",
        "Front,Back\napple,manzana\nice cream,helado\n",
        "note,word,Spanish\nx,apple,manzana\ny,ice cream,helado\n",
        workbook(One=FRUIT),
        workbook(One=FRUIT[:1], Two=FRUIT[1:]),
        workbook(Notes=[["By Ms Lee"]], One=[["text", "meaning"], *FRUIT]),
    ],
    ids=range(23),
)
def test_two_columns_however_they_were_saved(content):
    assert entries(content) == FRUIT


@pytest.mark.parametrize(
    "language, content, expected",
    [
        ("en", "apple 苹果\nice cream冰淇淋", [("apple", "苹果"), ("ice cream", "冰淇淋")]),
        ("zh", "apple 苹果\ncheese 奶酪", [("苹果", "apple"), ("奶酪", "cheese")]),
        ("zh", "银行\tyínháng\tbank", [("[银行]{yínháng}", "bank")]),
        ("zh", "银行 yínháng\n你好 nǐ hǎo", [("银行 yínháng", ""), ("你好 nǐ hǎo", "")]),
        ("ja", "学校,がっこう,school", [("[学校]{がっこう}", "school")]),
        ("es", "apple\tmanzana\ncheese\tqueso", [("manzana", "apple"), ("queso", "cheese")]),
        ("en", "text,pronunciation\nship,/ʃɪp/", [("[ship]{/ʃɪp/}", "")]),
        ("en", "text,sounds\nread,r eh1 d", [("[read]{R EH1 D}", "")]),
        ("en", "ice cream\t/aɪs kriːm/\thelado", [("[ice]{/aɪs/} [cream]{/kriːm/}", "helado")]),
        ("en", "word\tpalabra\nback\tespalda", [("word", "palabra"), ("back", "espalda")]),
        ("en", "English\tinglés\ncat\tgato", [("English", "inglés"), ("cat", "gato")]),
        ("en", "Yes, please\nNo, thanks", [("Yes, please", ""), ("No, thanks", "")]),
        ("en", "5 - 3 = 2\nwell-fed", [("5 - 3 = 2", ""), ("well-fed", "")]),
        ("en", "ship /ʃɪp/\nthin /θɪn/", [("ship /ʃɪp/", ""), ("thin /θɪn/", "")]),
        ("de", "3. Mai\n2. Hund", [("3. Mai", ""), ("Hund", "")]),
    ],
)
def test_the_lessons_language_picks_the_column_and_words_stay_whole(language, content, expected):
    assert entries(content, language) == expected


def test_the_teacher_can_overrule_each_guess():
    assert entries("cat\tdog\n", roles=["translation", "text"]) == [("dog", "cat")]
    assert entries("cat - dog\n", separator="none") == [("cat - dog", "")]
    assert entries("word\ncat\n", has_header=False) == [("word", ""), ("cat", "")]
    assert entries("pets\ncat\n", has_header=True) == [("cat", "")]
    assert entries(workbook(One=FRUIT[:1], Two=FRUIT[1:]), sheet="Two") == FRUIT[1:]


def test_a_word_that_cannot_be_checked_is_a_problem_on_its_sheet_and_row():
    rows = listed(workbook(One=[["cat"], ["dog"]], Two=[["pig"], ["hen"], ["water 水"]]))
    assert [bool(row.entry) for row in rows] == [True] * 4 + [False]
    assert rows[-1].complaint.startswith("Sheet “Two”, row 3: '水' cannot be read as English.")


@pytest.mark.parametrize(
    "text, code_page",
    [
        ("girl;Mädchen\nstreet;Straße\n", "cp1252"),
        ("apple;яблоко\ncheese;сыр\n", "cp1251"),
        ("apple,苹果\ncheese,奶酪\n", "gb18030"),
        ("apple,りんご\nschool,学校\n", "cp932"),
        ("apple,사과\nschool,학교\n", "cp949"),
        ("apple,蘋果\nschool,學校\n", "cp950"),
        ("apple,تفاحة\nschool,مدرسة\n", "cp1256"),
    ],
)
def test_the_likeliest_code_page(text, code_page):
    assert likely_code_pages(text.encode(code_page))[0] == code_page
    assert likely_code_pages(text.encode()) == likely_code_pages(text.encode("utf-16")) == []


PIECES = ["cat", "word", "水", "1.", "/ʃ/", " - ", "#html:true", "<b>", *'\t\n\n,;:"| =']


@settings(max_examples=200)
@given(st.lists(st.sampled_from(PIECES), max_size=10).map("".join))
def test_any_list_gives_entries_and_problems_or_a_message(content):
    try:
        rows = listed(content)
    except DtwcheckError as error:
        assert str(error).endswith(".")
    else:
        assert rows and all(row.entry.text for row in rows if row.entry)
        assert [row.row for row in rows] == sorted({row.row for row in rows})


def test_a_list_that_has_lost_its_column_of_words_is_not_read_in_silence():
    (note,) = read_list(b"Translation\nmanzana\nhelado\n", "en", ListChoices()).notes
    assert "“Translation”, was read as a word" in note
    assert read_list(b"apple\ntranslation\n", "en", ListChoices()).notes == []
