import io
import zipfile
from datetime import datetime, time, timedelta

import openpyxl
from hypothesis import given
from hypothesis import strategies as st

from dtwcheck.tables import read_table
from dtwcheck.tables.cell_formats import shown


def saved(*sheets):
    """A cell is a value, or a value and its format."""
    book = openpyxl.Workbook()
    for at, cells in enumerate(sheets):
        sheet = book.create_sheet(f"Week {at + 1}")
        for row, cell in enumerate(["text", *cells], 1):
            value, code = cell if isinstance(cell, tuple) else (cell, "General")
            sheet.cell(row, 1, value).number_format = code
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def rows(data):
    return list(read_table(data, required=("text",)))


SHOWN = [
    (time(7, 30), "h:mm", "7:30"),
    (time(15, 15), "h:mm AM/PM", "3:15 PM"),
    (time(0, 2, 5), "mm:ss", "02:05"),
    (timedelta(hours=26, minutes=5), "[h]:mm", "26:05"),
    (datetime(2026, 5, 5), "d-mmm", "5-May"),
    (datetime(2026, 5, 4), "[$-409]dddd, mmmm d, yyyy", "Monday, May 4, 2026"),
    (datetime(2026, 5, 4), "dd/mm/yy;@", "04/05/26"),
    (datetime(2026, 5, 4), "mm-dd-yy", "2026-05-04"),
    (0.5, "0%", "50%"),
    (0.07, "0.0%", "7.0%"),
    (5.5, '"$"#,##0.00', "$5.50"),
    (5.5, "#,##0.00\\ [$€-407]", "5.50 €"),
    (1234.5, '_("$"* #,##0.00_);_("$"* \\(#,##0.00\\);_(@_)', "$1,234.50"),
    (-3, "0;[Red](0)", "(3)"),
    (-2.5, "0", "-3"),
    (1000000, "#,##0", "1,000,000"),
    (7, "000", "007"),
    (5551234, "000-0000", "555-1234"),
    (0.75, "# ?/?", "3/4"),
    (1.5, "# ?/?", "1 1/2"),
    (3.1, "0.00", "3.10"),
    (0.1 + 0.2, "General", "0.3"),
    (1900, "General", "1900"),
    (5, '0" km"', "5 km"),
    (True, "General", "TRUE"),
]


def test_a_cell_is_the_text_that_it_shows():
    found = rows(saved([(value, code) for value, code, _ in SHOWN]))
    assert [row["text"] for row in found] == [text for _, _, text in SHOWN]


@given(
    st.integers(-(10**20), 10**20) | st.floats(allow_nan=False, allow_infinity=False) | st.times(),
    st.text('0#?.,/ %E+-"\\_*[]$;@hmsdy', max_size=8),
)
def test_any_format_gives_some_text(value, code):
    assert isinstance(shown(value, code), str)


def test_errors_and_unsaved_formulas_are_problems_and_escapes_are_undone():
    found = rows(saved(["#N/A", "=A1&A2", "cat_x000D_", "#DIV/0!", "#1!"]))
    assert [bool(row.problem) for row in found] == [True, True, False, True, False]
    assert "#N/A" in found[0].problem and "no saved value" in found[1].problem
    assert found[2]["text"] == "cat"


def test_a_sheet_that_is_left_out_is_named():
    table = read_table(saved(["cat"], ["dog"]), required=("text",))
    assert ([row["text"] for row in table], table.notes) == (
        ["cat"],
        ["The sheet “Week 2” was left out."],
    )


def test_strict_open_xml():
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(saved(["cat"]))) as old, zipfile.ZipFile(packed, "w") as new:
        for name in old.namelist():
            part = old.read(name).replace(b"<workbook ", b'<workbook conformance="strict" ')
            for kind in (b"spreadsheetml", b"officeDocument"):
                usual = b"schemas.openxmlformats.org/%b/2006/" % kind
                part = part.replace(usual, b"purl.oclc.org/ooxml/%b/" % kind)
            new.writestr(name, part)
    assert [row["text"] for row in rows(packed.getvalue())] == ["cat"]
