import io
import zipfile

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dtwcheck.tables import MAX_BYTES, TableError, read_table, write_rows
from dtwcheck.tables.workbooks import MAX_UNPACKED_BYTES

CSV = 'text,audio\ncafé,a.wav\n"Well, it’s me",b.wav\n'
ROWS = [("café", "a.wav"), ("Well, it’s me", "b.wav")]


def csv_bytes(rows):
    write_rows(file := io.StringIO(newline=""), rows)
    return file.getvalue().encode("utf-8-sig", errors="replace")


def takes(data, **options):
    return read_table(data, required=("text", "audio"), optional=("id",), **options)


def words(text):
    data = text.encode() if isinstance(text, str) else text
    table = read_table(data, required=("text",), aliases={"word": "text"}, headerless=True)
    return [row["text"] for row in table]


def workbook(*sheets):
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def zipped(content):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/workbook.xml", content)
    return buffer.getvalue()


FORMS = {
    **{name: CSV.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32")},
    "windows": CSV.replace("\n", "\r\n").encode(),
    "old mac": CSV.replace("\n", "\r").encode(),
    "semicolons": "sep=;\ntext;audio\ncafé;a.wav\nWell, it’s me;b.wav\n;\n".encode(),
    "tabs": " AUDIO \tText:\tnote\na.wav\tcafé\tx\nb.wav\tWell, it’s me".encode(),
    "title": ("Week 3, list A\n\n" + CSV.replace("\n", "\n,\n")).encode(),
    "spaces": 'text, audio\n café\xa0, a.wav\n "Well, it’s me" , b.wav'.encode(),
    "joined": CSV.replace("a.wav\n", "a.wav\n\ufefftext,audio\n").encode(),
    "markdown": f"```csv\n{CSV}```\n".encode(),
    "xlsx": workbook([["Notes"]], [["Week 3"], [], ["Text", "Audio"], ROWS[0], [], ROWS[1]]),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_rows(form):
    table = takes(FORMS[form])
    assert [(row["text"], row["audio"]) for row in table] == ROWS
    assert [(row["id"], row.problem) for row in table] == [("", "")] * 2
    assert (len(table), set(table.columns)) == (2, {"text", "audio"})


def test_rows_keep_their_numbers():
    assert [row.number for row in takes(FORMS["title"])] == [5, 7]
    assert [row.number for row in takes(FORMS["xlsx"])] == [4, 6]


def test_a_code_page_is_named_not_guessed():
    with pytest.raises(TableError, match="Line 2 .* code page"):
        takes(CSV.encode("cp1252"))
    assert [row["text"] for row in takes(CSV.encode("cp1252"), encoding="cp1252")][0] == "café"


def test_a_bad_row_spoils_no_other():
    rows = list(takes(b'text,audio\n"Stop,a.wav\nyes, no,b.wav\n"Go" he said,c.wav\nshort\n'))
    assert [row["text"] for row in rows] == ['"Stop', "yes", '"Go" he said', "short"]
    assert [bool(row.problem) for row in rows] == [False, True, False, False]


def test_numbers_in_a_workbook_read_as_typed():
    (row,) = takes(workbook([["id", "text", "audio"], [7.0, 2.5, "a.wav"]]))
    assert (row["id"], row["text"]) == ("7", "2.5")


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("cat\n\nYes, please\n1,000\n", ["cat", "Yes, please", "1,000"]),
        ("Yes, please\nNo, thanks\n", ["Yes, please", "No, thanks"]),
        ('cat,,\n"Yes, please",,\n', ["cat", "Yes, please"]),
        ("Word\ncat\nYes, please\n", ["cat", "Yes, please"]),
        ("cat\nword\ntext\n", ["cat", "word", "text"]),
        ("Week 3\n\nword\ncat\nword\n", ["cat", "word"]),
        ('"Stop\nnow"\n', ['"Stop', 'now"']),
        ("note;word\nx;cat\n", ["cat"]),
        (workbook([["cat"], ["dog"]]), ["cat", "dog"]),
    ],
    ids=range(9),
)
def test_word_lists(content, expected):
    assert words(content) == expected


@pytest.mark.parametrize(
    "content", ["cat,chat\ndog,chien\n", "cat\tchat\n", workbook([["a", "b"]])], ids=range(3)
)
def test_several_columns_need_a_header(content):
    with pytest.raises(TableError, match='no "text" column'):
        words(content)


def test_the_heading_of_another_column_is_no_entry():
    with pytest.raises(TableError, match='no "name" column'):
        read_table(b"id\ns1\n", required=("name",), optional=("id",), headerless=True)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: b"", "empty"),
        (lambda: b"\n ,, \n", "empty"),
        (lambda: b"text,sound\na,b\n", 'no "audio" column'),
        (lambda: b"text,audio,TEXT\n", '"text" twice'),
        (lambda: b"\xd0\xcf\x11\xe0\xa1\xb1", "XLS"),
        (lambda: b"\x89PNG\r\n\x1a\n\0\0\0\r", "not a list"),
        (lambda: FORMS["xlsx"][:900], "damaged"),
        (lambda: zipped("<a/>"), "not an XLSX"),
        (lambda: zipped(bytes(MAX_UNPACKED_BYTES + 1)), "unpacks to over 50 MB"),
        (lambda: bytes(MAX_BYTES + 1), "over 20 MB"),
        (lambda: b"text,audio\n" + b"a" * 200_000, "Line 2 .* too long"),
        (lambda: b"text,audio\n" + b"a,b\n" * 11, "more than 10 rows"),
        (lambda: "missing.csv", "no list at"),
    ],
)
def test_bad_lists_name_their_cause(make, message):
    with pytest.raises(TableError, match=message):
        takes(make(), max_rows=10)


def test_written_text_is_never_a_formula():
    assert csv_bytes([["=1+1", " @x", "a;=b", "-ing", -3, None]]) == (
        b'\xef\xbb\xbf"\'=1+1","\' @x","a;=b","\'-ing",-3,""\r\n'
    )


CELLS = st.text("ab=-'\",;\t\né ", min_size=1, max_size=8).map(str.strip).filter(bool)


@given(st.lists(st.tuples(CELLS, CELLS), max_size=5))
def test_what_is_written_reads_back(rows):
    table = takes(csv_bytes([("text", "audio"), *rows]))
    assert [(row["text"], row["audio"]) for row in table] == rows


@given(st.binary() | st.text('text,audio";\t\r\n\0é').map(lambda s: f"text,audio\n{s}".encode()))
def test_any_bytes_give_rows_or_a_message(data):
    try:
        numbers = [row.number for row in read_table(data, required=("text",), headerless=True)]
    except TableError as error:
        assert str(error).endswith(".")
    else:
        assert numbers == sorted(set(numbers))
