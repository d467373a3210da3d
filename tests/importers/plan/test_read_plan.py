"""Invented plans. Every expected amount is worked out by hand."""

import pytest
import xlsxwriter

from valuation.base.errors import InputError
from valuation.base.findings import questions_among
from valuation.importers.plan.model import amounts_by_year
from valuation.importers.plan.read import read_plan
from valuation.settings.plan import PlanSettings
from valuation.settings.starter import PLAN, starter_files

PLAIN = "Omschrijving;Kosten;Startjaar;Cyclus"
USUAL = """Meerjarenonderhoudsplan
Code;Element;Handeling;Hvh;Ehd;Prijs;Stj;Cy;Eindjaar;2030;2031;2032;Totaal
51;Station;;;;;;;;;;;
51.1;Pomp;Revisie;2;st;500;2030;2;;1000;;1000;2000
51.2;Filter;Reinigen;3;st;100;2031;1;2033;;300;300;600
;Subtotaal station;;;;;;;;1000;300;1300;2600
;Totaal;;;;;;;;1000;300;1300;2600"""
EXPECTED = [1000, 300, 1300, 300, 1000]


@pytest.fixture
def read(tmp_path):
    def read(text, **settings):
        (tmp_path / "mjop.csv").write_text(text + "\n", "utf-8")
        return read_plan(tmp_path / "mjop.csv", PlanSettings(**settings))

    return read


def yearly(plan):
    return amounts_by_year(plan, 2030, 2034).amounts.sum(axis=0).tolist()


def asked(plan):
    return {question.about for question in questions_among(plan.warnings)}


@pytest.mark.parametrize(
    "text",
    [
        USUAL,
        USUAL.replace(";Totaal;;", ";Totale kosten;;"),
        USUAL.replace("51;Station;;;;;;;;;;;", "51;Station;;;;;;;;1000;300;1300;2600"),
        USUAL.replace(";Subtotaal station;", ";;"),
        f"{PLAIN};Eindjaar\nPomp;1000;2026;2;\nFilter;300;2031;1;2033",
        "Task,Qty,Unit cost,Start year,Interval,Until"
        "\nA,2,500,2030,2 years,"
        "\nB,1,300,2031,annual,2033",
        "Maatregel;Raming (x € 1.000);Jaar;Cyclus (mnd);t/m\nA;1;2030;24;\nB;0,15;2031;6;2033",
        "Werk;Bedrag;Vanaf;Frequentie;Einde"
        "\nA;€ 1.000,-;2030;om de 2 jaar;"
        "\nB;75;2031;4x per jaar;2033",
        "Post;Kosten x € 1.000;;;;\n;2030;2031;2032;2033;2034\nA;1;-;1;-;1\nB;;0,3;0,3;0,3;",
        "Code;Werk;2030;2031;2032;2033;2034"
        "\n1;Station;1000;300;1300;300;1000"
        "\n1.1;A;1000;;1000;;1000"
        "\n1.2;B;;300;300;300;",
    ],
)
def test_the_same_work_in_any_form_costs_the_same(read, text):
    plan = read(text)
    assert (yearly(plan), len(plan.lines), plan.warnings) == (pytest.approx(EXPECTED), 2, ())


def test_a_workbook_with_a_hidden_row_and_another_sheet(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "mjop.xlsx", {"strings_to_numbers": True}) as book:
        sheet = book.add_worksheet("MJOP")
        for row, line in enumerate(USUAL.splitlines()):
            sheet.write_row(row, 0, line.split(";"))
        sheet.set_row(3, options={"hidden": True})
        book.add_worksheet("Extra").write_column(0, 0, ["Put", 4000])
    plan = read_plan(tmp_path / "mjop.xlsx")
    assert (yearly(plan), asked(plan)) == (EXPECTED, {"plan hidden", "Extra"})
    assert [(line.sheet, line.line) for line in plan.lines] == [("MJOP", 4), ("MJOP", 5)]
    assert [line.line for line in plan.skipped] == [3, 6, 7]


def test_years_without_cycles_go_on_at_their_mean(read):
    plan = read("Werk;Soort;2030;2031;2032\nA;;900;;300\nB;achterstallig;;50;\nC;capex;7;;")
    amounts, warnings = amounts_by_year(plan, 2032, 2034)
    assert amounts.tolist() == [[300, 400, 400], [50, 0, 0], [0, 0, 0]]
    assert "400" in warnings[0]
    assert not amounts_by_year(plan, 2030, 2032).warnings


def test_settings_name_columns_and_kinds_and_choose_lines(read):
    plan = read(
        "Wat;Geld;Wanneer;Soort;Kavel\nA;2;2020;AO;Noord\nB;5;2031;;Zuid",
        columns={"cost": "Geld", "first_year": "Wanneer"},
        kinds={"AO": "backlog"},
        where={"Kavel": "Noord"},
        amount_unit=1000,
    )
    assert (yearly(plan), plan.lines[0].description) == ([2000, 0, 0, 0, 0], "A")


@pytest.mark.parametrize(
    ("text", "about"),
    [
        (f"Bedragen incl. 21% btw\n{PLAIN}\nA;1;2030;1", "plan VAT"),
        (f"{PLAIN}\nA;1;2030;1\nGeïndexeerd met 2%", "plan index"),
        (f"Prijspeil 1-1-2026\n{PLAIN}\nA;1;2030;1", "price_year"),
        (f"{PLAIN}\nJaarlijkse inspectie;1;2030;", "plan recurring"),
        (f"{PLAIN};Ritme\nA;1;2030;;jaarlijks", "Ritme"),
        (f"{PLAIN};Levensduur\nA;1;2030;;15", "Levensduur"),
        (f"{PLAIN}\nA;100;2030;1\nBTW 21%;21;2030;1", "plan VAT lines"),
        (f"{PLAIN};Toeslag\nA;1;2030;1;40", "Toeslag"),
        (f"{PLAIN};Status\nA;1;2030;1;vervallen", "Status"),
        (f"{PLAIN}\nPomp vervangen;1;2030;15", "plan whole assets"),
        (f"{PLAIN}\nPomp vervangen;1;2030;5", "plan replacements"),
        (f"{PLAIN}\nAchterstallig werk inhalen;1;2030;2", "plan backlog"),
        (f"{PLAIN}\nA;1;2030;1\nA;1;2030;1", "plan repeats"),
        (f"{PLAIN};2030;2031\nA;100;2030;1;100;110", "plan cycles"),
        (f"{PLAIN};Hvh;Prijs\nA;100;2030;1;2;100", "plan prices"),
        ("Werk;Totaal;Stj;Cy\nA;100;2030;2", "plan totals"),
        ("Werk;Kosten;Stj;Frequentie\nA;100;2030;2", "plan frequency"),
        ("Werk;2030;2031\nStation;30;70\nA;10;30\nB;20;40", "plan subtotals"),
        ("Werk;2030;2031\nA;100;200\nBTW 21%;21;42", "plan surcharges"),
    ],
)
def test_what_could_change_the_value_is_a_question(read, text, about):
    assert asked(read(text)) == {about}


@pytest.mark.parametrize(
    ("line", "column"),
    [
        ("A;p.m.;2030;1", "Kosten"),
        ("A;1.250;2030;1", "Kosten"),
        ("A;-5;2030;1", "Kosten"),
        ("A;1e99;2030;1", "Kosten"),
        ("A;;2030;1", "Kosten"),
        ("A;5;;5", "Startjaar"),
        ("A;5;20300;5", "Startjaar"),
        ("A;5;2030;99999999", "Cyclus"),
        ("A;5;2030;soms", "Cyclus"),
        ("Totaal;900;;", "Kosten"),
    ],
)
def test_a_bad_line_is_refused_with_its_place(read, line, column):
    with pytest.raises(InputError) as caught:
        read(f"{PLAIN}\nGoed;100;2030;1\n{line}")
    assert [(p.place["line"], p.place["column"]) for p in caught.value.problems] == [(3, column)]


def test_a_huge_plan_is_refused(read):
    with pytest.raises(InputError, match="at most"):
        read(PLAIN + "\nA;1;2030;1" * 20_001)


def test_the_starter_plan_averages_42000_a_year(tmp_path):
    (path := tmp_path / PLAN).write_text(starter_files("nl")[PLAN], encoding="utf-8")
    plan = read_plan(path)
    totals = amounts_by_year(plan, 2046, 2075).amounts.sum(axis=1)
    assert (totals[:4].sum() / 30, totals[4], plan.warnings) == (42_000, 50_000, ())
