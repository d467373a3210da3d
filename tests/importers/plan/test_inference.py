"""Plans whose cells settle what their headers do not. Every amount is worked out by hand.

Most hold the same work: 1,000 in 2030 and every second year, and 300 a year from 2031.
"""

import pytest
import xlsxwriter

import valuation
from tests.cases import write
from valuation.base.errors import InputError
from valuation.base.findings import questions_among
from valuation.importers.plan.model import Given, amounts_by_year
from valuation.importers.plan.read import read_plan
from valuation.settings.maintenance import Maintenance
from valuation.settings.plan import PlanSettings

PLAIN = "Omschrijving;Kosten;Startjaar;Cyclus"
WORK = f"{PLAIN}\nPomp;1000;2030;2\nFilter;300;2031;1"
YEARS = "2030;2031;2032;2033;2034"
MATRIX = f"Werk;{YEARS}\nPomp;1000;;1000;;1000\nFilter;;300;300;300;300"
# The same, indexed at 5% a year from 2030.
RISEN = "1000;;1102,5;;1215,51", ";315;330,75;347,29;364,65"
INDEXED = f"Werk;Kosten;{YEARS}\nPomp;1000;{RISEN[0]}\nFilter;300;{RISEN[1]}"
UNPRICED = f"Werk;{YEARS}\nPomp;{RISEN[0]}\nFilter;{RISEN[1]}"
EXPECTED = pytest.approx([1000, 300, 1300, 300, 1300], abs=0.02)


@pytest.fixture
def read(tmp_path):
    def read(text, accept=(), price_year=2030, **settings):
        (tmp_path / "mjop.csv").write_text(text + "\n", "utf-8")
        given = Given(dict.fromkeys(accept, "checked"), price_year)
        return read_plan(tmp_path / "mjop.csv", PlanSettings(**settings), given)

    return read


def yearly(plan):
    counts = [line.kind != "investment" for line in plan.lines]
    return amounts_by_year(plan, 2030, 2034).amounts[counts].sum(axis=0).tolist()


def asked(plan):
    return {q.about: q for q in questions_among(plan.warnings) if q.about != "price_year"}


def settings_of(answer):
    settings = {}
    for key, value in answer.changes.items():
        name, _, entry = key.removeprefix("maintenance.plan_settings.").partition(".")
        settings[name] = settings.get(name, {}) | {entry: value} if entry else value
    return settings


@pytest.mark.parametrize(
    "text",
    [
        "PMNUM;DESCRIPTION;FREQUENCY;FREQUNIT;NEXTDATE;ESTLABCOST;ESTMATCOST"
        "\n1001;Pump;2;YEARS;2030-02-01;800;200\n1002;Filter;13;WEEKS;2031-02-01;75;0",
        "Taak;Laatst uitgevoerd;Interval;Eenheid;Kosten per beurt"
        "\nPomp;2028;24;mnd;1000\nFilter;2030;1;jr;300",
        "Werk;Stuks;à;Geld;Stj;Cy\nPomp;2;500;1000;2030;2\nFilter;3;100;300;2031;1",
        "Werk;Aantal;Kosten;Totaal;Stj;Cy\nPomp;2;500;1000;2030;2\nFilter;3;100;300;2031;1",
        "Werk;Hvh;%;Prijs;Bedrag;Stj;Cy\nPomp;4;50;500;1000;2030;2\nFilter;12;25;100;300;2031;1",
        "Werk;Uren;Uurtarief;Materiaal;Stj;Cy\nPomp;8;75;400;2030;2\nFilter;2;75;150;2031;1",
        "Werk;Bedrag incl. btw;Bedrag;Stj;Cy\nPomp;1210;1000;2030;2\nFilter;363;300;2031;1",
        "Werk;Jaarkosten;Stj;Cy\nPomp;500;2030;2\nFilter;300;2031;1",
        f"Werk;Budget;{YEARS}\nPomp;1000;x;;x;;x\nFilter;300;;x;x;x;x",
        f"x € 1.000;{YEARS}\nPomp;1;;1;;1\nFilter;;0,3;0,3;0,3;0,3",
        "Omschrijving (x € 1.000);Kosten;Stj;Cy\nPomp;1;2030;2\nFilter;0,3;2031;1",
        f"{WORK}\n12-3-2030;1;;",
        f"{WORK}\nWarmte bv;;Pagina 1 van 1;",
        f"{MATRIX}\nTotaal;1000;300;1300;300;1300\nBTW;210;63;273;63;273",
        f"{PLAIN}\nPomp;1000;2030;2\nPomp;1000;2032;2\nFilter;300;2031;1\nFilter;300;2032;1",
        INDEXED,
        "Jaar;Pomp;Filter\n2030;1000;\n2031;;300\n2032;1000;300\n2033;;300\n2034;1000;300",
        "Werk;Bedrag\n2030;\nA;1000\n2031;\nB;300\n2032;\nC;1300\n2033;\nD;300\n2034;\nE;1300",
        MATRIX.replace("203", "'3"),
        "Werk;Kosten;Stj;Interval (dagen)\nPomp;1000;2030;731\nFilter;75;2031;91",
        f"Prijspeil 2030, geïndexeerd\n{UNPRICED}",
        f"{WORK}\nVervangingen;;;\nKetel;9000;2031;25",
        "Werk;Kosten;Stj;Cy;Budgetsoort\nPomp;1000;2030;2;OPEX\nFilter;300;2031;1;OPEX"
        "\nKetel;9000;2031;25;CAPEX",
        f"{PLAIN}\nPomp;1000;2030;2\nFilters vervangen;300;2031;1",
        f"{MATRIX}\nwaarvan materiaal;;200;200;200;200\nTotaal;1000;300;1300;300;1300",
        f"{WORK}\n- w.v. arbeid;100;;\nFilter, waarvan materiaal;200;2031;1",
        f"{PLAIN};Eenheid\nPomp;600;2030;2;st\nPut;400;2030;2;m\nFilter;300;2031;1;jaar",
        f"{PLAIN};Eigenaar\nPomp;1000;2030;2;Warmte bv\nFilter;300;2031;1;Warmte bv",
        WORK.replace("Pomp", "Leiding naar WKO"),
    ],
)
def test_what_the_file_shows_needs_no_question(read, text):
    plan = read(text)
    assert (yearly(plan), asked(plan)) == (EXPECTED, {})


@pytest.mark.parametrize(
    ("text", "about"),
    [
        ("Wat;Geld;Wanneer;Ritme\nPomp;1000;2030;2\nFilter;300;2031;1", "plan columns"),
        (f"{PLAIN}\nPomp;1000;2030;24\nFilter;300;2031;12", "plan cycle unit"),
        (f"{WORK}\nKetel vervangen;9000;2031;25", "plan whole assets"),
        (UNPRICED, "plan indexation"),
    ],
)
def test_a_proposal_is_one_question_that_its_first_answer_confirms(read, text, about):
    plan = read(text)
    assert (yearly(plan), list(asked(plan))) == (EXPECTED, [about])
    confirming = asked(plan)[about].answers[0]
    confirmed = read(text, **settings_of(confirming))
    assert (confirming.effect, yearly(confirmed), asked(confirmed)) == (0, EXPECTED, {})


@pytest.mark.parametrize(
    "text",
    [
        f"{WORK}\nPut (vervallen);50;2031;",
        f"{WORK}\nFilter;300;2031;1",
        f"{PLAIN}\nPomp;1000;2030;2\nJaarlijks filter;300;2031;",
        f"Incl. 21% btw\n{PLAIN}\nPomp;1210;2030;2\nFilter;363;2031;1",
        f"{PLAIN};Kavel\nPut;50;2031;;Zuid\nPomp;1000;2030;2;Noord\nFilter;300;2031;1;Noord",
        f"{PLAIN};Soort\nPomp;1000;2030;2;\nFilter;300;2031;1;\nKetel;9000;2031;25;VV",
        f"{PLAIN};Kosten locatie\nPomp;800;2030;2;200\nFilter;200;2031;1;100",
        f"{PLAIN};Soort\nPomp;1000;2030;2;\nFilter;300;2031;1;\nVervangen;90;2031;25;Planmatig",
        f"{WORK}\nPut;p.m.;2031;",
        f"{WORK}\nwaarvan materiaal;450;2031;1",
        f"{WORK}\n- materiaal;200;2031;1",
        f"{WORK}\nPut (inbegrepen in pomp);50;2030;2",
        f"{PLAIN}\nPomp;1000;2030;2\nLoon;600;2030;2\nDelen;400;2030;2\nFilter;300;2031;1",
        f"{PLAIN};Voor rekening van\nPomp;1000;2030;2;Wij\nFilter;300;2031;1;Wij\nPut;5;2031;;VvE",
        f"{PLAIN};Wie\nPomp;1000;2030;2;\nFilter;300;2031;1;\nPut;50;2031;;VvE",
        f"{PLAIN};Eigenaar nr\nPomp;1000;2030;2;1\nFilter;300;2031;1;2\nPut;50;2031;;3",
        f"{PLAIN};Kavel nr\nPomp;1000;2030;2;1\nFilter;300;2031;1;1\nPut;50;2031;;2",
        f"{WORK}\nRevisie warmtepomp WKO-bron;500;2033;10\nBronpomp;70;2031;",
        f"{WORK}\nWKO;;;\nRegenereren;500;2033;10",
        f"{PLAIN};Eenheid\nPomp;1000;2030;2;m\nFilter;300;2031;1;m",
    ],
)
def test_an_offered_answer_gives_the_right_amounts(read, text):
    try:
        (question,) = asked(read(text)).values()
        offered = question.answers
    except InputError as error:
        offered = error.answers
    plans = [read(text, **settings_of(answer)) for answer in offered]
    assert (EXPECTED, {}) in [(yearly(plan), asked(plan)) for plan in plans]


@pytest.mark.parametrize(
    ("text", "key", "amounts"),
    [
        (f"{PLAIN}\nKetel vervangen;90;2031;25", "plan replacements", [0, 90, 0, 0, 0]),
        (f"{PLAIN}\nAchterstallig;;;\nPut;90;2020;", "plan backlog", [0, 0, 0, 0, 0]),
        (f"{PLAIN[:-7]};Ritme\nPut;90;2031;jaarlijks", "Ritme", [0, 90, 0, 0, 0]),
        (f"Geïndexeerd\n{UNPRICED}", "plan index", [1000, 315, 1433.25, 347.29, 1580.16]),
    ],
)
def test_an_accepted_question_keeps_the_reading_that_it_describes(read, text, key, amounts):
    plan = read(text, accept=[key])
    assert (yearly(plan), list(asked(plan))) == (pytest.approx(amounts), [key])
    assert yearly(read(text)) != pytest.approx(amounts)


def test_indexed_columns_are_deflated_only_for_a_price_level(tmp_path):
    (tmp_path / "mjop.csv").write_text(INDEXED + "\n", "utf-8")
    path = write(tmp_path / "s.toml", maintenance={"plan": "mjop.csv"})
    nominal = valuation.load(path)
    priced = nominal.with_changes({"maintenance.price_year": 2030})
    (question,) = [q for q in valuation.value(nominal).questions if q.about == "price_year"]
    change = valuation.value(priced).value - valuation.value(nominal).value
    assert question.answers[0].effect == pytest.approx(change)
    assert yearly(read_plan(tmp_path / "mjop.csv"))[1] == 315


def test_work_on_a_heat_source_counts_until_it_is_left_out(read):
    plan = read(f"{WORK}\nRevisie WKO;500;2033;10")
    assert (yearly(plan), list(asked(plan))) == ([1000, 300, 1300, 800, 1300], ["plan sources"])


def test_the_parts_of_a_skipped_sum_count(read):
    plan = read(f"{WORK}\nwaarvan A;100;2031;1\nwaarvan B;200;2031;1", lines={"skip": [3]})
    assert (yearly(plan), asked(plan)) == (EXPECTED, {})


def test_a_column_of_backlog_counts_once(read):
    plan = read(f"Werk;Achterstallig;{YEARS}\nPut;70;;;;;\nPomp;5;10;;10;;10")
    assert (yearly(plan), asked(plan)) == ([85, 0, 10, 0, 10], {})


def test_sheets_that_are_parts_are_added_and_a_summary_is_not(tmp_path):
    header, pump, filters = MATRIX.splitlines()
    sheets = {
        "Voorblad": "Prijspeil;2030",
        "Noord": f"{header}\n{pump}",
        "Zuid": f"{header}\n{filters}",
        "Samen": f"{header}\nNet;1000;300;1300;300;1300",
    }
    with xlsxwriter.Workbook(path := tmp_path / "mjop.xlsx", {"strings_to_numbers": True}) as book:
        for name, text in sheets.items():
            sheet = book.add_worksheet(name)
            for row, line in enumerate(text.splitlines()):
                sheet.write_row(row, 0, line.split(";"))
    plan = read_plan(path)
    assert (yearly(plan), list(asked(plan)), plan.price_year) == (EXPECTED, ["plan sheets"], 2030)
    without = read_plan(path, PlanSettings(sheet=["Noord", "Zuid"], lines={"skip": "Noord!2"}))
    assert (yearly(without), asked(without)) == ([0, 300, 300, 300, 300], {})


def test_kinds_may_be_typed_in_dutch():
    given = {"kinds": {"A": "Achterstallig", "V": "investering"}, "lines": {"onderhoud": [4]}}
    settings = Maintenance(plan_settings=given).plan_settings
    assert settings.kinds == {"A": "backlog", "V": "investment"}
    assert settings.lines == {"maintenance": ("4",)}
