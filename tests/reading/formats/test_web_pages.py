"""Invented exports that are web pages or XML, whatever their suffix says."""

import pytest

from valuation.base.errors import InputError
from valuation.base.findings import Question
from valuation.reading import sizes
from valuation.reading.cells.numbers import parse_numbers
from valuation.reading.table import open_tables

HEADER = "<tr><th>Naam</th><th>Bedrag</th></tr>"
XML = '<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"><Worksheet><Table>'


@pytest.fixture
def tables(tmp_path):
    def run(content):
        (tmp_path / "a.xls").write_bytes(content.encode() if isinstance(content, str) else content)
        return open_tables(tmp_path / "a.xls", lambda cells: "Bedrag" in cells)

    return run


def table_of(*rows, header=HEADER):
    lines = ("<tr>" + "".join(f"<td>{cell}</td>" for cell in row) + "</tr>" for row in rows)
    return f"<table>{header}{''.join(lines)}</table>"


def rows_of(table):
    return [table.row(at) for at in range(len(table))]


@pytest.mark.parametrize(
    ("declared", "actual"),
    [("utf-8", "utf-8-sig"), ("utf-8", "cp1252"), ("iso-8859-1", "utf-8"), ("unicode", "utf-16")],
)
def test_encodings(tables, declared, actual):
    page = f'\n<META charset="{declared}">' + table_of(["Tracé &amp;<br>put", "€&nbsp;5"])
    assert rows_of(*tables(page.encode(actual))) == [["Tracé & put", "€ 5"]]


def test_a_declared_code_page_is_no_guess(tables):
    (table,) = tables(('<meta charset="cp1250">' + table_of(["Łódź", 5])).encode("cp1250"))
    assert (table.columns[0][0], table.findings) == ("Łódź", ())


def test_text_around_a_table_is_kept(tables):
    table = table_of(["a", 5], header="<caption>Activa</caption>" + HEADER)
    (found,) = tables(f"<h1>Bedragen x 1.000</h1><script>x = 1</script>{table}<p>Einde")
    assert found.above == {1: ["Bedragen x 1.000", ""], 2: ["Activa", ""]}
    assert rows_of(found) == [["a", "5"], ["Einde", ""]]


def test_pages_are_one_table_and_another_header_starts_another(tables):
    other = table_of([2019, 9], header="<tr><td>Jaar<td>Bedrag")
    page = table_of(["a", 1]) + table_of(["b", 2]) + table_of(["c", 3], header="")
    first, second = tables(page + "<p>Subsidies</p>" + other)
    assert rows_of(first) == [["a", "1"], ["Naam", "Bedrag"], ["b", "2"], ["c", "3"]]
    assert (second.sheet, second.above[1][0]) == ("Table 2", "Subsidies")


@pytest.mark.parametrize("second", ["<html><body>{}</body></html>", "{}"])
def test_what_follows_the_end_of_a_page_is_read(tables, second):
    """lxml below 6 stops at the first </html>, without a word."""
    first = f"<html><body>{table_of(['a', 1])}</body></html>"
    (table,) = tables(first + second.format(table_of(["b", 2], header="")))
    assert rows_of(table) == [["a", "1"], ["b", "2"]]


@pytest.mark.parametrize("around", ["{}", "<table><tr><td>Titel<td>2025<tr><td>{}</table>"])
@pytest.mark.parametrize(
    "stray", ["</table>", "</TABLE >\n", "</tbody>", "</div>", "</body></html>"]
)
def test_a_stray_end_tag_loses_no_rows(tables, around, stray):
    inner = table_of(["a", 1], ["b", 2], ["c", 3]).replace("<tr><td>b", f"{stray}<tr><td>b")
    (table,) = tables(f"<html><body>{around.format(inner)}<p>Einde</p></body></html>")
    assert rows_of(table) == [["a", "1"], ["b", "2"], ["c", "3"], ["Einde", ""]]


def test_rows_outside_any_table_are_rows(tables):
    (table,) = tables(table_of(["a", 1]) + "<br><tr><td>b<td>2</tr>Einde" + table_of(["c", 3]))
    assert [row[0] for row in rows_of(table)] == ["a", "b", "Einde", "Naam", "c"]


def test_an_end_tag_too_many_among_nested_tables_is_a_question(tables):
    (table,) = tables(table_of([table_of(["a", 1], ["b", "2</table>"], ["c", 3])], header=""))
    assert isinstance(table.findings[0], Question) and "closes more" in table.findings[0]


def test_a_page_that_stops_between_its_tables_is_a_question(tables):
    (table,) = tables("<html><body>" + table_of(["a", 1]))
    assert isinstance(table.findings[0], Question) and "cut off" in table.findings[0]


@pytest.mark.parametrize(
    "cell",
    [
        "400<sup>1</sup>",
        "400 <SUP><a href=#n>[12]</a></SUP>",
        "400<sup>c</sup>",
        "<sup>1)</sup>400",
        '400<span style="vertical-align: super">1, 2</span>',
        "400&sup2;",
    ],
)
def test_a_footnote_mark_is_no_digit(tables, cell):
    (table,) = tables(table_of(["12 m<sup>2</sup>", cell], ["b", 5]))
    assert rows_of(table) == [["12 m²", "400"], ["b", "5"]]
    assert "footnote" in table.findings[0] and "lines: 2." in table.findings[0]


def test_tables_inside_tables(tables):
    wrapped = table_of(["1.250,50"], header="")
    inner = table_of(["a", wrapped], ["b", '<span style="display:none">007</span>7'])
    (table,) = tables(table_of(["Titel"], [inner], header=""))
    assert rows_of(table) == [["a", "1.250,50"], ["b", "7"]]


def test_a_column_hidden_by_a_class(tables):
    cells = "<tr><td class=weg>Id<td>Bedrag<tr><td class=weg>1<td>2"
    (table,) = tables(f"<style>td.weg {{ display: none }}</style><table>{cells}</table>")
    assert table.hidden_columns == (0,)


def test_only_a_stored_number_has_one_reading(tables):
    (table,) = tables(f'<table>{HEADER}<tr><td><td x:num="16.125">16<tr><td><td>16.125</table>')
    assert parse_numbers(table.columns[1], ",").values.tolist() == [16.125, 16125]


def test_a_day_number_never_overrules_the_year_shown(tables):
    cell = '<td sdval="42035" sdnum="1033;0;DD-MM-YYYY">01-02-2019'
    assert rows_of(*tables(f"<table>{HEADER}<tr>{cell}<td>5</table>")) == [["01-02-2019", "5"]]


def test_thousands_without_the_stored_number_are_a_question(tables):
    cell = """<td style='mso-number-format:"\\#\\,\\#\\#0\\,"'>400"""
    (table,) = tables(f"<table>{HEADER}<tr><td>a{cell}</table>")
    assert isinstance(table.findings[0], Question) and "amount_unit = 1000" in table.findings[0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (table_of(["a", 1], ["b", 2000])[:-20], "middle of a table"),
        (table_of([table_of(["a", 1])]).removesuffix("</table>"), "middle of a table"),
        (table_of(["a<!--", 1], ["b", 2]), "opens <!-- and does not close it"),
        (table_of(["a", "1<script>"], ["b", 2]), "opens <script and does not close it"),
        ("<html><p>Meld u aan</html>", "without a table"),
        ('<?xml version="1.0"?><auditfile><a>1</a></auditfile>', "without a table"),
        (XML + "<Row><Cell>", "damaged"),
        (XML + '<Row Index="x"/></Table></Worksheet></Workbook>', "damaged"),
        ('<!DOCTYPE a [<!ENTITY b "c">]>' + XML + "&b;", "document type"),
        ("<table><tr><td rowspan=999999 colspan=999>a</table>", "the limit is"),
        ("<table><tr>" + "<td>a" * 1001 + "</table>", "the limit is 1,000"),
    ],
)
def test_refusals(tables, content, message):
    with pytest.raises(InputError, match=message):
        tables(content)


def test_cells_are_counted_before_they_are_read(tables, monkeypatch):
    monkeypatch.setattr(sizes, "MAX_MARKUP_CELLS", 9)
    with pytest.raises(InputError, match="10 cells; the limit is 9"):
        tables(table_of(*[["a", 1]] * 4))
