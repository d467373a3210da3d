"""One invented sheet, saved in every kind of workbook, must be seen as Excel shows it."""

import math
import struct
import zipfile
from datetime import date

import numpy as np
import pytest
import xlsxwriter
import xlwt

from tests.reading.formats.test_workbooks import rewritten
from valuation.base.errors import InputError
from valuation.reading import sizes
from valuation.reading.table import Merged, open_table, open_tables

# Row 1 is a title merged over A to C. Row 4 and column E are hidden, and A3:A4 is merged.
HEADER = ["Groep", "Datum", "Bedrag", "Percentage", "Notitie"]
ROWS = [
    ["Leidingen", date(2019, 2, 1), 400_000, 0.025, "a"],
    [None, date(2020, 3, 1), 90_500, 0.05, "b"],
    ["Sets", date(2021, 4, 1), 30_000, 0.1, "c"],
]
FORMATS = ["General", "dd-mm-yyyy", "#,##0,", "0.0%", "General"]


def has_amount(cells):
    return "Bedrag" in cells


def serial(cell):
    return (cell - date(1904, 1, 1)).days if isinstance(cell, date) else cell


def write_zip(path, parts):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return path


def xlsx(path):
    with xlsxwriter.Workbook(path, {"date_1904": True}) as book:
        old, sheet = book.add_worksheet("Oud"), book.add_worksheet("Activa")
        old.write_column(0, 0, ["Bedrag", 1])
        sheet.activate()
        old.very_hidden()
        sheet.merge_range("A1:C1", "Titel")
        sheet.merge_range("A3:A4", "")
        sheet.write_row(1, 0, HEADER)
        for at, code in enumerate(FORMATS):
            style = book.add_format({"num_format": code})
            sheet.write_column(2, at, [serial(row[at]) for row in ROWS], style)
        sheet.set_row(3, options={"hidden": True})
        sheet.set_column("E:G", options={"hidden": True})


def xls(path):
    book = xlwt.Workbook()
    book.dates_1904 = True
    old, sheet = book.add_sheet("Oud"), book.add_sheet("Activa")
    old.write(0, 0, "Bedrag")
    old.write(1, 0, 1)
    old.visibility = 1
    sheet.write_merge(0, 0, 0, 2, "Titel")
    for down, row in enumerate([HEADER, *ROWS], 1):
        for at, cell in enumerate(row):
            if cell is not None:
                sheet.write(down, at, serial(cell), xlwt.easyxf(num_format_str=FORMATS[at]))
    sheet.merge(2, 3, 0, 0)
    sheet.row(3).hidden = sheet.col(4).hidden = True
    book.save(path)


def ods(path):
    def text(value, more=""):
        return f'<table:table-cell office:value-type="string" {more}><text:p>{value}</text:p>{end}'

    def number(value, kind="float"):
        return f'<table:table-cell office:value-type="{kind}" office:value="{value}">{end}'

    def row(*cells, more=""):
        return f"<table:table-row {more}>{''.join(cells)}</table:table-row>"

    end, spanned = "</table:table-cell>", 'table:number-rows-spanned="2"'
    firsts = [text("Leidingen", spanned), "<table:covered-table-cell/>", text("Sets")]
    body = "".join(
        row(
            first,
            f'<table:table-cell office:value-type="date" office:date-value="{day}">{end}',
            number(amount),
            number(rate, "percentage"),
            text(note),
            more='table:visibility="filter"' * (note == "b"),
        )
        for first, (_, day, amount, rate, note) in zip(firsts, ROWS, strict=True)
    )
    content = f"""<office:document-content><office:automatic-styles>
<style:style style:name="ta2"><style:table-properties table:display="false"/></style:style>
<number:number-style style:name="N1"><number:number number:display-factor="1000"/>
</number:number-style><style:style style:name="ce1" style:data-style-name="N1"/>
</office:automatic-styles><office:body><office:spreadsheet>
<table:table table:name="Oud" table:style-name="ta2">{row(text("Bedrag"))}{row(number(1))}
</table:table><table:table table:name="Activa">
<table:table-column table:number-columns-repeated="2"/>
<table:table-column table:default-cell-style-name="ce1"/><table:table-column/>
<table:table-column table:visibility="collapse"/>
{row(text("Titel", 'table:number-columns-spanned="3"'))}{row(*map(text, HEADER))}{body}
</table:table></office:spreadsheet></office:body></office:document-content>"""
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    write_zip(path, {"mimetype": kind, "content.xml": content, "META-INF/manifest.xml": "<m/>"})


def record(kind, data=b""):
    def sevens(number):
        return bytes([number]) if number < 128 else bytes([number & 127 | 128, number >> 7])

    return sevens(kind) + sevens(len(data)) + data


def wide(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def xlsb_sheet(rows, before=b"", after=b"", hidden_row=None):
    """`rows` maps a row's number to its cells; a cell in bytes is a formula's error code."""
    body = b""
    for down, cells in rows.items():
        body += record(0, struct.pack("<IIHBBBI", down, 0, 300, 0, 16 * (down == hidden_row), 0, 0))
        for at, cell in enumerate(map(serial, cells)):
            start = struct.pack("<II", at, at if at < 4 else 0)
            if isinstance(cell, str):
                body += record(6, start + wide(cell))
            elif isinstance(cell, int):
                body += record(2, start + struct.pack("<i", cell << 2 | 2))
            elif isinstance(cell, float):
                body += record(5, start + struct.pack("<d", cell))
            elif cell:
                body += record(11, start + cell + bytes(10))
    head = record(129) + record(148, struct.pack("<4I", 0, 4, 0, 4)) + before + record(145)
    return head + body + record(146) + after + record(130)


def xlsb(path, rows=None):
    def links(*targets):
        found = (
            f'<Relationship Id="rId{at}" Type="http://x/{kind}" Target="{target}"/>'
            for at, (kind, target) in enumerate(targets)
        )
        return f"<Relationships>{''.join(found)}</Relationships>"

    def style(number_format):
        return record(47, struct.pack("<HH", 0, number_format) + bytes(12))

    def count(kind, number):
        return record(kind, struct.pack("<I", number))

    hidden_column = record(390) + record(60, struct.pack("<4IH", 4, 4, 0, 0, 1)) + record(391)
    merges = b"".join(record(176, struct.pack("<4I", *at)) for at in [(0, 0, 0, 2), (2, 3, 0, 0)])
    rows = rows or dict(enumerate([["Titel"], HEADER, *ROWS]))
    book = [record(153, b"\1" + bytes(11))]
    for at, name in enumerate(["Oud", "Activa"]):
        book.append(record(156, struct.pack("<II", 1 - at, at + 1) + wide(f"rId{at}") + wide(name)))
    styles = [count(615, 1), record(44, struct.pack("<H", 164) + wide("#,##0,")), record(616)]
    styles += [count(626, 1), style(0), record(627), count(617, 4), *map(style, [0, 14, 164, 10])]
    sheets = [("worksheet", f"worksheets/sheet{at}.bin") for at in (1, 2)]
    parts = {
        "_rels/.rels": links(("officeDocument", "xl/workbook.bin")),
        "xl/_rels/workbook.bin.rels": links(*sheets),
        "xl/workbook.bin": b"".join([*book, record(144), record(132)]),
        "xl/styles.bin": b"".join(styles),
        "xl/worksheets/sheet1.bin": xlsb_sheet({0: ["Bedrag"], 1: [1]}),
        "xl/worksheets/sheet2.bin": xlsb_sheet(rows, hidden_column, merges, hidden_row=3),
    }
    return write_zip(path, parts)


def xml_2003(path):
    def cell(value, kind="String", more=""):
        return f'<Cell {more}><Data ss:Type="{kind}">{value}</Data></Cell>'

    body = "".join(
        f'<Row ss:Hidden="{int(note == "b")}">'
        + (cell(group, more='ss:MergeDown="1"' * (note == "a")) if group else "")
        + cell(f"{day}T00:00:00.000", "DateTime", 'ss:Index="2"')
        + cell(amount, "Number", 'ss:StyleID="k"')
        + cell(rate, "Number")
        + cell(note).replace("</Cell>", "<Comment><ss:Data>Nakijken</ss:Data></Comment></Cell>")
        + "</Row>"
        for group, day, amount, rate, note in ROWS
    )
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    path.write_text(f"""<?xml version="1.0"?><Workbook xmlns="{space}" xmlns:ss="{space}">
<ExcelWorkbook><Date1904/></ExcelWorkbook><Styles>
<Style ss:ID="k"><NumberFormat ss:Format="#,##0,"/></Style>
<Style ss:ID="p"><NumberFormat ss:Format="Percent"/></Style></Styles>
<Worksheet ss:Name="Oud"><Table><Row>{cell("Bedrag")}</Row><Row>{cell(1, "Number")}</Row></Table>
<WorksheetOptions><Visible>SheetHidden</Visible></WorksheetOptions></Worksheet>
<Worksheet ss:Name="Activa"><Table><Column ss:Index="4" ss:StyleID="p"/><Column ss:Hidden="1"/>
<Row>{cell("Titel", more='ss:MergeAcross="2"')}</Row><Row>{"".join(map(cell, HEADER))}</Row>{body}
</Table></Worksheet></Workbook>""")


def mhtml(path):
    def part(file, kind, text):
        head = f"Content-Location: file:///C:/a/{file}\nContent-Type: text/{kind}"
        text = text.replace("=", "=3D").replace("Leid", "Le=\nid")
        return f"--b\n{head}\nContent-Transfer-Encoding: quoted-printable\n\n{text}\n"

    firsts = ["<td rowspan=2>Leidingen</td>", "", "<td>Sets</td>"]
    body = "".join(
        ("<tr style='display:none'>" if note == "b" else "<tr>")
        + f'{first}<td x:num="{serial(day)}">{day:%d-%b-%y}</td>'
        + f'<td class=xl65 x:num="{amount}">{amount // 1000}</td>'
        + f'<td x:num="{rate:.3E}">{rate:.0%}</td><td>{note}</td></tr>'
        for first, (_, day, amount, rate, note) in zip(firsts, ROWS, strict=True)
    )
    names = "".join(
        f'<x:Name>{name}</x:Name>\n<x:WorksheetSource HRef="a/sheet{at}.htm"/>'
        for at, name in enumerate(["Oud", "Activa"])
    )
    old = "<xml><x:Visible>SheetHidden</x:Visible></xml><table><tr><td>Bedrag<td>x<tr><td>1</table>"
    table = (
        "<table><col span=4><col style='display:none'><tr><td colspan=3>Titel</td></tr>"
        f"<tr>{''.join(f'<th>{name}</th>' for name in HEADER)}</tr>{body}</table>"
    )
    path.write_text(
        'MIME-Version: 1.0\nContent-Type: multipart/related; boundary="b"\n\n'
        + part("a.htm", "html", f"<html><xml>{names}<x:Date1904/></xml><frameset></html>")
        + part("styles.css", "css", '.xl65\n\t{mso-number-format:"\\#\\,\\#\\#0\\,";}')
        + part("sheet0.htm", "html", old)
        + part("sheet1.htm", "html", table)
        + part("tabstrip.htm", "html", "<table><tr><td>Oud<td>Activa</table>")
        + "--b--\n"
    )


@pytest.mark.parametrize("write", [xlsx, xlsb, xls, ods, xml_2003, mhtml])
def test_every_kind_is_seen_as_excel_shows_it(tmp_path, write):
    path = tmp_path / "under any suffix.xls"
    write(path)
    old, table = open_tables(path, has_amount)
    assert [(t.sheet, t.hidden) for t in (old, table)] == [("Oud", True), ("Activa", False)]
    assert (table.header, table.score, table.lines.tolist()) == (HEADER, 1, [3, 4, 5])
    group, day, *rest = table.row(1)
    assert (group, day[:10], rest) == ("", "2020-03-01", ["90500", "0.05", "b"])
    assert (table.hidden_rows.tolist(), table.hidden_columns) == ([1], (4,))
    assert table.merged == (Merged(1, 1, 0, 2), Merged(3, 4, 0, 0))
    assert [column.shown_in for column in table.columns] == [1, 1, 1000, 0.01, 1]
    assert table.columns[2].stored().all()
    assert ["1904" in remark.nl for remark in table.findings] == [True] * (write is not ods)
    chosen = open_table(path, has_amount)
    assert (chosen.sheet, chosen.other_sheets) == ("Activa", ("Oud",))
    assert [t.sheet for t in open_tables(path, has_amount, sheet="oud")] == ["Oud"]


@pytest.mark.parametrize("write", [xlsx, xlsb, xls, ods, xml_2003, mhtml])
def test_every_kind_keeps_the_limit_on_cells(tmp_path, monkeypatch, write):
    write(tmp_path / "a")
    monkeypatch.setattr(sizes, "MAX_SHEET_CELLS", 24)
    with pytest.raises(InputError, match="the limit is 24"):
        open_tables(tmp_path / "a", has_amount, sheet="Activa")


@pytest.fixture
def book(tmp_path):
    xlsx(tmp_path / "a.xlsx")
    return tmp_path / "a.xlsx"


def test_an_extension_does_not_undo_1904(book):
    extension = b'<extLst><ext xmlns:x15="x"><x15:workbookPr chartTrackingRefBase="1"/></ext>'
    rewritten(book, "xl/workbook.xml", b"</workbook>", extension + b"</extLst></workbook>")
    assert open_table(book, has_amount).columns[1][0].startswith("2019-02-01")


@pytest.mark.parametrize(
    "renames",
    [
        {"workbook.xml": "workbook22.xml"},
        {"styles.xml": "styles2.xml", "sharedStrings.xml": "texts.xml"},
        {"xl/": "book/", "worksheets/": "tabs/"},
    ],
)
def test_renamed_parts_are_followed(book, renames):
    def renamed(text):
        for old, new in renames.items():
            text = text.replace(old, new)
        return text

    with zipfile.ZipFile(book) as archive:
        parts = {renamed(name): renamed(archive.read(name).decode()) for name in archive.namelist()}
    table = open_table(write_zip(book, parts), has_amount)
    assert table.row(0) == ["Leidingen", "2019-02-01 00:00:00", "400000", "0.025", "a"]
    assert table.columns[2].shown_in == 1000


@pytest.mark.parametrize("error", ["#SPILL!", "#CALC!", "#GETTING_DATA", "#NUM!"])
def test_an_error_stays_text(book, error):
    cell = f'<c r="F5" t="e"><f>1/0</f><v>{error}</v></c></row></sheetData>'
    rewritten(book, "xl/worksheets/sheet2.xml", b"</row></sheetData>", cell.encode())
    assert open_table(book, has_amount).row(2)[2:] == ["30000", "0.1", "c", error]


def test_a_formulas_error_in_xlsb_is_not_blank(tmp_path):
    path = xlsb(tmp_path / "a.xlsb", {0: ["Bedrag", "Verkocht"], 1: [5, b"\x2a"]})
    assert open_table(path, has_amount).row(0) == ["5", "#N/A"]


@pytest.mark.parametrize(
    ("code", "scale"),
    [
        ('#,##0.0,," mln"', 1e6),
        ("[$€-413] #,##0,_);[Red](#,##0,)", 1000),
        ("#,##0,.0", 1000),
        ("#,##0.00", 1),
        ('"€" #,##0\\,\\-', 1),
        ('0.0"%"', 1),
        ("0%", 0.01),
    ],
)
def test_number_formats(tmp_path, code, scale):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as workbook:
        style = workbook.add_format({"num_format": code})
        workbook.add_worksheet().write_column(0, 0, ["Bedrag", 5000, "zie noot"], style)
    assert open_table(tmp_path / "a.xlsx").columns[0].shown_in == scale


def test_a_long_sheet_is_seen_as_well_as_a_short_one(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as workbook:
        sheet, style = workbook.add_worksheet(), workbook.add_format({"num_format": "#,##0,"})
        sheet.write_row(0, 0, [7, 7, 7])  # Above the header, so of no account.
        sheet.write_row(1, 0, ["Bedrag", "Gemengd", "Een enkele"])
        for row in range(2, 3000):
            sheet.write_row(row, 0, [1000, 1000], style)
            sheet.write(row, 2, 1000)
        sheet.write_column(2500, 0, [0, "n.v.t."])
        sheet.write(2500, 1, 1000)
        sheet.write(2500, 2, 1000, style)
        sheet.set_row(2400, options={"hidden": True})
        sheet.set_row(2600, 0)
        sheet.set_row(5000, options={"hidden": True})
    table = open_table(tmp_path / "a.xlsx", has_amount)
    assert table.lines[table.hidden_rows].tolist() == [2401, 2601]
    np.testing.assert_equal([c.shown_in for c in table.columns], [1000, math.nan, math.nan])


@pytest.mark.parametrize("fault", [b'<c r="B-2"><v>1</v></c>', b'<c r="B2" t="?"><v>1</c>'])
def test_a_sheet_that_cannot_be_read_is_named_but_stops_nothing(book, fault):
    rewritten(
        book, "xl/worksheets/sheet1.xml", b"</row></sheetData>", fault + b"</row></sheetData>"
    )
    (table,) = open_tables(book, has_amount)
    assert (table.sheet, list(table.unread_sheets)) == ("Activa", ["Oud"])
    with pytest.raises(InputError, match="damaged"):
        open_tables(book, lambda cells: 0)


def test_a_password_is_called_that(tmp_path):
    ods(tmp_path / "a.ods")
    rewritten(tmp_path / "a.ods", "META-INF/manifest.xml", b"<m/>", b"<manifest:encryption-data/>")
    xls(tmp_path / "a.xls")
    content = (tmp_path / "a.xls").read_bytes()
    interface_record, file_pass = b"\xe1\0\2\0\xb0\4", b"\x2f\0\2\0\0\0"
    (tmp_path / "a.xls").write_bytes(content.replace(interface_record, file_pass))
    # An xlsx file with a password is a container of the older kind, with a stream of this name.
    old, new = ("Workbook".ljust(16, "\0"), "EncryptedPackage")
    container = content.replace(old.encode("utf-16-le"), new.encode("utf-16-le"))
    (tmp_path / "a.xlsx").write_bytes(container)
    for suffix in ("ods", "xls", "xlsx"):
        with pytest.raises(InputError, match="has a password"):
            open_tables(tmp_path / f"a.{suffix}")
