"""The views, on invented documents."""

import pytest
from lxml import html

import valuation
from valuation.base.errors import InputError
from valuation.base.messages import CENTS, EUROS, RATE, YEAR, Text, euros
from valuation.reports import notebook
from valuation.reports.charts.draw import figures_of
from valuation.reports.content import model as m
from valuation.reports.html.render import render as page
from valuation.reports.jobs import job_of
from valuation.reports.terminal.render import render as terminal

ODD = "<script>{x} $a$ [b]\x1b"
TABLE = m.Table(
    [m.Column("Year", YEAR), m.Column("Price", CENTS), m.Column("IRR", RATE, only="page")],
    [[2030, m.Cell(1234.5, footnote="Indexed."), 0.065], m.Row(["Total", -20, None])],
    "Prices",
)
BRIDGE = m.Bars(m.Axis("", EUROS), ["A", ODD, "C"], [("", [100, -30, 70])], waterfall=True)
AREAS = m.Plot(
    m.Axis("", YEAR),
    m.Axis(ODD, EUROS),
    [m.Series(ODD, [1, 2], y, "columns") for y in ([5, 6], [2, -3])],
    [m.Mark("Handover", 1.5)],
)


def document(*parts, **options):
    return m.Document("Noord", parts, **options)


def test_a_table_in_the_terminal():
    assert terminal(document(TABLE), "nl").splitlines()[2:] == [
        "Prices, bedragen in euro's",
        " Year      Price",
        "----------------",
        " 2030  1.234,50*",
        "Total    -20,00",
        "* Indexed.",
    ]


def test_a_table_on_a_page():
    rows = html.fromstring(page(document(TABLE), "nl")).xpath("//tbody/tr")
    assert [[cell.text_content() for cell in row] for row in rows] == [
        ["2030", "1.234,50*", "6,50%"],
        ["Total", "-20,00", "-"],
    ]
    assert rows[1].get("class") == "total"


def test_a_table_that_is_too_wide_is_scaled_or_parted():
    def wide(count):
        columns = [m.Column(), *[m.Column("A", EUROS)] * count]
        return terminal(document(m.Table(columns, [["x", *[123_456_789] * count]])), "en")

    assert "in euros" in wide(5) and wide(5).count("123,456,789") == 5
    assert "in thousands of euros" in wide(7) and wide(7).count("123,457") == 7
    assert "in euros" in wide(30) and wide(30).count("123,456,789") == 30
    assert max(map(len, wide(30).splitlines())) <= 80


def test_a_figure_without_a_unit_is_refused():
    with pytest.raises(TypeError, match="no unit"):
        terminal(document(m.Table([m.Column("Price")], [[1.5]])), "en")


def test_each_view_shows_its_own_parts_and_does_no_work_for_another():
    assert terminal(document(m.in_brief("short"), m.on_page(pytest.fail)), "en") == "Noord\n\nshort"
    text = page(document(m.in_brief(pytest.fail), m.on_page(lambda: ["at length"])), "en")
    assert "<p>at length</p>" in text


def test_chapters_are_numbered_and_listed_without_the_empty_ones():
    chapters = [m.Section(key.upper(), [None if key == "b" else "x"], key=key) for key in "abc"]
    tree = html.fromstring(page(document(m.Contents("Contents"), *chapters), "en"))
    assert tree.xpath("//main//h2/text()") == ["1. A", "2. C"]
    assert tree.xpath("//nav//a/@href") == ["#a", "#c"]


@pytest.mark.parametrize("render", [terminal, page, notebook.render])
def test_a_draft_says_so(render):
    assert "Concept" in render(document(draft=True), "nl")
    assert "Concept" not in render(document(), "nl")


@pytest.mark.parametrize("render", [terminal, page, notebook.render])
def test_users_text_stays_text(render):
    cell = m.Cell(ODD, m.Code(ODD), tag=ODD, footnote=ODD)
    parts = [
        m.Headline(ODD, euros(1), ODD),
        m.Section(ODD, [ODD, m.Note(ODD), m.Items([ODD, (ODD, ODD)]), m.Facts([(ODD, ODD)])]),
        m.Table([m.Column(ODD)] * 4, [[cell] * 4], ODD, ODD),
        m.Chart("a", ODD, AREAS, ODD, ODD),
        m.Chart("b", ODD, BRIDGE, ODD),
    ]
    text = render(m.Document(ODD, parts, kind=ODD, warnings=[ODD]), "nl")
    assert "\x1b" not in text
    if render is not terminal:
        assert "<script" not in text
        text = html.fromstring(text).text_content()
    assert "<script>{x} $a$ [b]\\x1b" in text


def test_charts_draw_their_figures():
    charts = [m.Chart("bridge", "", BRIDGE, ""), m.Chart("areas", "", AREAS, "")]
    figures = figures_of(document(m.on_page(m.Section(Text("empty"), charts))), "nl")
    bridge, areas = figures["bridge"].axes[0], figures["areas"].axes[0]
    assert [(bar.get_x(), bar.get_width()) for bar in bridge.patches] == [
        (0, 100),
        (100, -30),
        (0, 70),
    ]
    assert [words.get_text() for words in bridge.texts] == ["100", "-30", "70"]
    assert [(bar.get_y(), bar.get_height()) for bar in areas.patches] == [
        (0, 5),
        (0, 6),
        (5, 2),
        (0, -3),
    ]


def test_a_result_finds_its_job():
    assets = [{"year": 2023, "amount": 1000, "life": 15}]
    scenario = valuation.Scenario(transfer_year=2030, assets=assets, regulation={"wacc": 0.06})
    assert job_of(valuation.value(scenario)).name == "value"
    with pytest.raises(InputError, match="found a Result"):
        job_of(type("Result", (), {})())
