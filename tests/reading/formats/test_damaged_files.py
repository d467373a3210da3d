"""Stray cells, wrong sizes and unusual spellings, in files that each test builds."""

import re
import struct
import subprocess
import sys
import threading
import time
import zipfile

import pytest
import xlsxwriter
import xlwt

from tests.importers.register.forms import write_workbook
from tests.reading.formats.test_sheet_layout import (
    has_amount,
    ods,
    record,
    wide,
    write_zip,
    xlsb,
    xlsb_sheet,
)
from tests.reading.formats.test_workbooks import HEADER, rewritten
from valuation.base.errors import InputError
from valuation.reading import head_start, sizes
from valuation.reading.table import Merged, open_table, open_tables

ROW = [2019, 400, 15]


def replaced(path, old, new):
    assert old in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(old, new))
    return path


@pytest.fixture
def vast_xls(tmp_path):
    """Its DIMENSIONS record claims four billion rows."""
    path = write_workbook(tmp_path / "a.xls", {"A": [HEADER, ROW]})
    old, new = (struct.pack("<HHIIHH", 0x200, 14, 0, rows, 0, 3) for rows in (2, 0xFFFFFFF0))
    return replaced(path, old, new)


def test_wrong_dimensions_do_no_harm(vast_xls):
    assert open_table(vast_xls).row(0) == ["2019", "400", "15"]


def test_an_xls_file_that_xlrd_cannot_follow_is_tried_apart(tmp_path, vast_xls):
    # A record of no account becomes a font's, which is too short for xlrd.
    old, new = b"\x61\1\2\0\0\0", b"\x31\0\2\0\0\0"
    sound = write_workbook(tmp_path / "b.xls", {"A": [HEADER, ROW]})
    table = open_table(replaced(sound, old, new))
    assert table.row(0) == ["2019", "400", "15"] and "Only the cells" in table.findings[0]
    with pytest.raises(InputError, match="damaged"):
        open_table(replaced(vast_xls, old, new))


def test_a_wrong_count_of_strings_does_no_harm(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        book.add_worksheet().write_column(0, 0, ["Bedrag", 5])
    count = b'uniqueCount="99999999999999"'
    path = rewritten(tmp_path / "a.xlsx", "xl/sharedStrings.xml", b'uniqueCount="1"', count)
    assert open_table(path).row(0) == ["5"]


@pytest.mark.parametrize("rows", [1, 1500])
def test_stray_cells_keep_their_place_without_the_emptiness_between(tmp_path, rows):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        for at, row in enumerate([HEADER] + [ROW] * rows):
            sheet.write_row(at, 0, row)
        sheet.write(rows, 4, 7000, book.add_format({"num_format": "#,##0,"}))
        sheet.merge_range("A8576:B8576", "x")
        sheet.write_formula("C8576", "=1+1")
        sheet.set_row(8575, options={"hidden": True})
        sheet.set_column("XFD:XFD", options={"hidden": True})
    for old, new in {b'r="E': b'r="XFD', b"8576": b"1048576"}.items():
        rewritten(tmp_path / "a.xlsx", "xl/worksheets/sheet1.xml", old, new)
    table = open_table(tmp_path / "a.xlsx", has_amount)
    assert table.row(rows - 1) == ["2019", "400", "15", "", "7000"]
    assert table.row(rows + 1) == ["x", "", "#FORMULA WITHOUT RESULT", "", ""]
    assert table.lines[-3:].tolist() == [rows + 1, 1_048_575, 1_048_576]
    assert (table.label(4), table.columns[4].shown_in) == ("column XFD", 1000)
    assert (table.hidden_rows.tolist(), table.hidden_columns) == ([rows + 1], (4,))
    assert table.merged == (Merged(1_048_576, 1_048_576, 0, 1),)


def test_a_stray_cell_in_the_other_kinds(tmp_path):
    xlsb(tmp_path / "a.xlsb", {0: ["Bedrag"], 1: [5], 1_000_000: [None] * 16_383 + ["x"]})
    path = write_workbook(tmp_path / "a.ods", {"A": [["Bedrag"], [5], [""], ["", "x"]]})
    row, cell = b"<table:table-row", b"<table:table-cell"
    rewritten(path, "content.xml", cell + b"/>", cell + b' table:number-columns-repeated="16383"/>')
    empty = b">" + cell + b' table:number-columns-repeated="16383"/></'
    rewritten(
        path, "content.xml", row + empty, row + b' table:number-rows-repeated="999998"' + empty
    )
    for table in (open_table(tmp_path / name, has_amount) for name in ("a.xlsb", "a.ods")):
        assert table.lines.tolist() == [2, 1_000_000, 1_000_001]
        assert (table.row(2), table.label(2)) == (["", "", "x"], "column XFD")


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_the_limit_on_cells_holds_for_the_whole_file(tmp_path, monkeypatch, suffix):
    path = write_workbook(tmp_path / f"a.{suffix}", {name: [HEADER, ROW] for name in "ABC"})
    monkeypatch.setattr(sizes, "MAX_SHEET_CELLS", 17)
    with pytest.raises(InputError, match="together have at least 18 cells; the limit is 17"):
        open_tables(path)


SPELLINGS = {
    "Excel": lambda xml: xml,
    "prefixes": lambda xml: re.sub(r"<(/?)(?=\w)", r"<\1x:", xml).replace("xmlns=", "xmlns:x="),
    "indented": lambda xml: re.sub("(?<=[^t]>)<(?!/t>)|(?<=</t>)<", "\n  <", xml),
    "single quotes": lambda xml: xml.replace('"', "'"),
    "other order": lambda xml: re.sub(r'<(c|row) (r="\w+")([^>/]*)', r"<\1\3 \2", xml),
    "no places": lambda xml: re.sub(r' r="\w+"', "", xml),
}


@pytest.fixture(scope="module", params=["shared", "inline"])
def marked_parts(request, tmp_path_factory):
    """The marks lie beyond the first rows, which are always visited cell by cell."""
    path = tmp_path_factory.mktemp("marks") / "a.xlsx"
    with xlsxwriter.Workbook(path, {"constant_memory": request.param == "inline"}) as book:
        sheet, struck = book.add_worksheet(), book.add_format({"font_strikeout": True})
        sheet.set_column("C:C", options={"hidden": True})
        for at, row in enumerate([HEADER] + [ROW] * 400):
            sheet.write_row(at, 0, row)
        sheet.write_row(401, 0, ROW, struck)
        sheet.write_rich_string(402, 0, "Leiding ", struck, "oud")
        sheet.write_rich_string(403, 0, "400", book.add_format({"font_script": 1}), "1")
        sheet.set_row(404, options={"hidden": True})
        sheet.write(404, 0, 1)
        sheet.write_blank(404, 1, None, struck)
        sheet.merge_range("A406:B406", "Einde")
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_marks_are_seen_in_any_spelling_of_the_xml(tmp_path, marked_parts, spelling):
    parts = {
        name: SPELLINGS[spelling](xml) if re.search(r"(sheet1|Strings|styles)\.xml", name) else xml
        for name, xml in marked_parts.items()
    }
    table = open_table(write_zip(tmp_path / "a.xlsx", parts), has_amount)
    assert table.lines[table.struck_rows].tolist() == [402, 403]
    assert (table.lines[table.hidden_rows].tolist(), table.hidden_columns) == ([405], (2,))
    assert (table.columns[0][402], table.merged) == ("400", (Merged(406, 406, 0, 1),))


def test_marks_in_xls(tmp_path):
    book, struck = xlwt.Workbook(), "struck_out on"
    sheet = book.add_sheet("A")
    sheet.write(0, 0, "Bedrag")
    sheet.write(1, 0, 5, xlwt.easyxf(f"font: {struck}"))
    sheet.write_rich_text(2, 0, ["400", ("1", xlwt.easyfont("escapement superscript"))])
    sheet.write_rich_text(3, 0, ["Leiding ", ("oud", xlwt.easyfont(struck))])
    book.save(tmp_path / "a.xls")
    table = open_table(tmp_path / "a.xls")
    assert (table.struck_rows.tolist(), table.row(1)) == ([0, 2], ["400"])


def test_marks_in_ods(tmp_path):
    ods(path := tmp_path / "a.ods")
    style = b'<style:style style:name="%s"><style:text-properties style:%s/></style:style>'
    styles = style % (b"T1", b'text-position="super 58%"')
    styles += style % (b"T2", b'text-line-through-style="solid"')
    rewritten(path, "content.xml", b"<number:number-style", styles + b"<number:number-style")
    span = b'>400<text:span text:style-name="%s">1</text:span><'
    rewritten(path, "content.xml", b">a<", span % b"T1")
    table = open_table(rewritten(path, "content.xml", b">c<", span % b"T2"), has_amount)
    assert (table.struck_rows.tolist(), table.columns[4][0]) == ([2], "400")


def test_footnote_marks_in_a_text_file(tmp_path):
    (tmp_path / "a.csv").write_text("Naam;2025¹\n5 m³;€ 1.250,-²⁾\nb;10⁶\n", "utf-8")
    table = open_table(tmp_path / "a.csv")
    assert (table.header, table.row(0)) == (["Naam", "2025"], ["5 m³", "€ 1.250,-"])
    assert table.row(1) == ["b", "10⁶"]


def test_a_refusal_leaves_no_import_running(tmp_path, monkeypatch):
    monkeypatch.setattr(head_start, "_LARGE_FILE_BYTES", 0)
    monkeypatch.setattr(head_start.importlib, "import_module", lambda name: time.sleep(0.05))
    (tmp_path / "a.csv").write_text("\n\n")
    before = threading.active_count()
    with pytest.raises(InputError, match="empty"):
        open_table(tmp_path / "a.csv")
    assert threading.active_count() == before


def test_splitting_a_text_does_not_wait_for_pandas():
    program = (
        "import sys; from valuation.reading.table import _from_text;"
        "_from_text('jaar;bedrag €\\n2019;400'.encode(), len, None, None);"
        "print('pandas' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "False\n"


def test_each_kind_of_cell_in_xlsb(tmp_path):
    path = xlsb(tmp_path / "a.xlsb")
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    cells = [
        (7, struct.pack("<I", 1)),  # The second shared string.
        (2, struct.pack("<i", -125050 << 2 | 3)),  # In hundredths.
        (2, struct.pack("<d", 2.5)[4:]),
        (9, struct.pack("<d", 0.1 + 0.2) + bytes(10)),
        (4, b"\1"),
        (8, wide("som") + bytes(10)),
    ]
    row = b"".join(
        record(kind, struct.pack("<II", at, 0) + d) for at, (kind, d) in enumerate(cells)
    )
    sheet = xlsb_sheet({0: ["Bedrag"], 1: []})
    parts["xl/worksheets/sheet2.bin"] = sheet.replace(record(146), row + record(146))
    strings = b"".join(record(19, b"\0" + wide(text)) for text in ("a", "Tracé"))
    parts["xl/sharedStrings.bin"] = record(159, struct.pack("<II", 2, 2)) + strings + record(160)
    table = open_table(write_zip(path, parts), has_amount)
    assert table.row(0) == ["Tracé", "-1250.5", "2.5", "0.3", "true", "som"]
