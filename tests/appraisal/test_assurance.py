"""The annual accounts catch a wrong reading, whether or not the file shows it."""

from datetime import date

import pytest

import valuation
from tests import cases
from tests.importers.register.files import (
    NETWORK,
    VALUE,
    book_values,
    left,
    network,
    table,
    valued,
    write_csv,
)

COST, BOOK_VALUE = 5_770_000, sum(book_values())
HEAD = "Activanummer | Omschrijving | Activeringsdatum | Aanschafwaarde | Levensduur"
A, B = "1 | Leiding | 2015-03-01 | 400000 | 40", "2 | Station | 2018-05-14 | 200000 | 30"
# Both assets are worth 370,000 at the end of 2030, and 453,333 at the end of 2025.
TRUE, BOOKS = 370_000, {"date": date(2025, 12, 31), "book_value": 453_333}


@pytest.fixture
def against(tmp_path):
    def run(rows, year=2026, day=date(2025, 12, 31), scenario=None, register=(), **figures):
        path = write_csv(tmp_path / "activa", rows)
        return valued(path, year, scenario, books={"date": day, **figures}, **dict(register))

    return run


def test_the_three_levels(tmp_path, against):
    assert valued(write_csv(tmp_path / "a", network())).assurance == "none"
    assert valued(write_csv(tmp_path / "a", network(Boekwaarde=book_values()))).assurance == "file"
    result = against(network(), book_value=BOOK_VALUE, cost=COST)
    assert (result.assurance, result.value, result.warnings) == ("books", pytest.approx(VALUE), ())
    assert against(network(Boekwaarde=book_values()), cost=2 * COST).assurance == "file"


@pytest.mark.parametrize("first_year", [0, 0.5, 1, 10 / 12, 9 / 12])
def test_any_one_convention_agrees(against, first_year):
    assert against(network(), book_value=sum(book_values(2025 + first_year))).assurance == "books"


@pytest.mark.parametrize(("share", "agrees"), [(0.0019, True), (0.0021, False), (-0.01, False)])
def test_the_band_is_a_fifth_of_a_percent(against, share, agrees):
    # A hundredth less lies between two conventions, and so within the tie-out's band.
    result = against(network(), book_value=BOOK_VALUE + share * COST)
    assert (result.assurance == "books") == agrees != bool(result.questions)


def test_mixed_conventions_agree_through_the_files_own_book_values(against):
    mixed = [book_values(2026)[0], *book_values()[1:]]
    assert against(network(), book_value=sum(mixed)).assurance == "none"
    assert against(network(Boekwaarde=mixed), book_value=sum(mixed)).assurance == "books"


@pytest.mark.parametrize("net", [0, 1])
def test_the_accounts_may_be_gross_or_net(against, net):
    figures = {"cost": COST - net * 600_000, "book_value": BOOK_VALUE - net * 405_000}
    assert against(network(Subsidie=[600_000]), **figures).assurance == "books"


def test_all_kavels_count_before_adjustments_and_on_the_day(against):
    rows = network(Kavel=[*"NZNZNZ"], Verkoopdatum=[None, date(2025, 2, 1), date(2024, 2, 1)])
    scenario = {"adjustments": [{"id": "1001", "life": 60, "reason": "Inspectie"}]}
    # At the end of 2024 the second row is still there, the third is gone and the fifth is to come.
    kept = [0, 1, 3, 5]
    figures = {"cost": sum(NETWORK[at][4] for at in kept)}
    figures["book_value"] = sum(book_values(2024)[at] for at in kept)
    result = against(rows, 2026, date(2025, 1, 1), scenario, {"kavel": "N"}, **figures)
    assert result.assurance == "books"


def test_the_books_stop_at_a_residual_value(against):
    rows = network(Restwaarde=[400_000])
    for stays in (True, False):
        scenario = {"regulation": {"wacc": 0.06, "residual_values": stays}}
        result = against(rows, scenario=scenario, book_value=BOOK_VALUE + 130_000)
        assert result.assurance == "books"


def test_a_scenario_without_a_file_is_held_against_the_books_too():
    assets = [{"year": 2015, "amount": 400_000, "life": 40}]
    for figure, level in ((300_000, "books"), (280_000, "none")):
        books = {"date": "31-12-2025", "book_value": figure}
        assert cases.valued(assets=assets, register={"books": books}).assurance == level


def test_a_unit_that_no_file_shows(against):
    rows = [[*cells[:4], cells[4] // 1000, cells[5]] for cells in network()[1:]]
    result = against([network()[0], *rows], cost=COST)
    (question,) = result.questions
    (answer,) = question.answers
    assert (question.about, answer.changes) == ("books", {"register.amount_unit": 1000})
    after = valuation.value(result.scenario.with_changes(answer.changes))
    assert (after.value, after.assurance, after.questions) == (pytest.approx(VALUE), "books", ())


def test_half_an_export(against):
    (question,) = against(network()[:4], cost=COST).questions
    assert (question.euros, question.answers) == (2_160_000, ()) and "incomplete" in question


def test_a_book_value_proves_a_proposal_and_a_cost_does_not(against):
    rows = [["A", "B", "C", "D", "E", "F"], *network()[1:]]
    assert not against(rows, book_value=BOOK_VALUE).questions
    assert [each.about for each in against(rows, cost=COST).questions] == ["register.columns"]


TRAPS = {
    "migration": f"""{HEAD} | Oorspronkelijke datum
        1 | Leiding | 2022-01-01 | 400000 | 40 | 2015-03-01
        2 | Station | 2022-01-01 | 200000 | 30 | 2018-05-14""",
    "parent by id": f"""{HEAD}\n{A}\nK{B}
        K2.1 | Bouw | 2018-05-14 | 120000 | 30
        K2.2 | Pompen | 2018-05-14 | 80000 | 30""",
    "parent by column": f"""{HEAD} | Hoort bij
        7 | Bouw | 2018-05-14 | 120000 | 30 | 22
        {A} |\n2{B} |
        8 | Pompen | 2018-05-14 | 80000 | 30 | 22""",
    "revaluation": f"{HEAD}\n{A}\n{B}\n3 | Herwaardering leiding | 2024-12-31 | 120000 | 31",
    "end date": f"""{HEAD} | Einddatum
        1 | Leiding | 2015-03-01 | 400000 | 30 | 2055-02-28
        {B} | 2048-05-13""",
    "paid by another": f"""{HEAD} | Betaald door gemeente
        1 | Leiding | 2015-03-01 | 500000 | 40 | 100000
        2 | Station | 2018-05-14 | 290000 | 30 | 90000""",
    "copy": f"{HEAD}\n{A}\n{B}\n{B}",
}


@pytest.mark.parametrize("name", TRAPS)
def test_a_trap_is_asked_about_and_the_books_name_the_way_out(tmp_path, name):
    path = write_csv(tmp_path / "activa", table(TRAPS[name]))
    (question,) = valued(path, 2030).questions
    result = valued(path, 2030, {"accept": {question.about: "Gezien"}}, books=BOOKS)
    assert result.value != pytest.approx(TRUE)
    (question,) = result.questions
    after = valuation.value(result.scenario.with_changes(question.answers[0].changes))
    assert (after.value, after.assurance, after.questions) == (pytest.approx(TRUE), "books", ())


@pytest.mark.parametrize(
    ("text", "value", "about"),
    [
        (f"{HEAD}\n{A}\n{B}\nRegel 1 tot 2 van 812", TRUE, ["partial export"]),
        (f"{HEAD}\n{A}\n{B}\nAantal records: 1.204", TRUE, ["partial export"]),
        (f"{HEAD}\n{A}\n{B}\nPagina 1 van 9", TRUE, ["partial export"]),
        (f"{HEAD}\n{A}\n{B}\nRegel 1 tot 2 van 2\nPagina 1 van 1", TRUE, []),
        (
            "Jaar | Bedrag | Termijn\n2009/10 | 400 | 40\n2010/11 | 0 | 9",
            190,
            ["register.fiscal_year"],
        ),
        ("Jaar | Bedrag | Termijn\n2014/2015 | 400 | 40", 240, ["register.fiscal_year"]),
        ("Jaar | Bedrag | Termijn\n2009/10 | 400 | 40\n2010/03 | 0 | 9", 190, []),
        ("Bedragen x € 1.000 | Jaar | Bedrag | Termijn\nLeiding | 2015 | 400 | 40", 250_000, []),
        (
            """Omschrijving | Jaar | Bedrag | Termijn
            Station | 2018 | 200250.50 | 30
            Bouw | 2018 | 120200 | 30
            Pomp | 2018 | 80050.50 | 30""",
            240_300.6,
            ["parts"],
        ),
    ],
)
def test_what_a_file_shows_of_its_own_faults(tmp_path, text, value, about):
    result = valued(write_csv(tmp_path / "activa", table(text)), 2030)
    assert (result.value, [each.about for each in result.questions]) == (
        pytest.approx(value),
        about,
    )


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Contract", (100_000, 50_000)),
        ("Verrekend m.b.t. woningen", (100_000, 50_000)),
        ("Ontvangen op projectnr", (100_000, 50_000)),
        ("Resterende levensduur", (10, 22)),
        ("Einddatum afschrijving", ("2065-02-28", "2058-05-13")),
        ("Start afschr.", ("2019-01-01", "2021-01-01")),
        ("Eenheid bedrag", ("EUR", "kEUR")),
        ("Opmerking", ("boekwaarde bij conversie", "")),
    ],
)
def test_a_column_is_held_against_those_that_were_read(tmp_path, header, cells):
    rows = table(f"{HEAD} | {header}\n{A} | {cells[0]}\n{B} | {cells[1]}")
    assert [each.about for each in valued(write_csv(tmp_path / "a", rows), 2030).questions] == [
        header
    ]


@pytest.mark.parametrize(
    ("line", "about"),
    [
        ("3 | Leiding | 1970-01-01 | 50000 | 40", "placeholder dates"),
        ("3 | Leiding | 2020-01-01 | 1,23E+06 | 40", "rounded amounts"),
        ("3 | Meters | 2020-01-01 | 50000 | 96", "lives in months"),
        ("3 | Overboeking leiding | 2022-01-01 | 50000 | 40", "Omschrijving"),
        ("3 | Terrein verharding | 2022-01-01 | 50000 |", "Omschrijving"),
        ("Export afgekapt", "partial export"),
    ],
)
def test_a_row_is_held_against_the_others(tmp_path, line, about):
    result = valued(write_csv(tmp_path / "a", table(f"{HEAD}\n{A}\n{B}\n{line}")), 2030)
    assert [each.about for each in result.questions] == [about]


def test_a_register_that_is_written_off_agrees_in_no_unit(against):
    (question,) = against(
        table(f"{HEAD}\n1 | Leiding | 2001-03-01 | 400000 | 5"), book_value=3e5
    ).questions
    assert not question.answers


def test_another_convention_cannot_hide_a_lost_row(against):
    """The accounts hold one asset more, worth as much as a year's depreciation of the others."""
    rows = network(**{"Boekwaarde_31-12-2025": book_values(2026)})
    result = against(rows, book_value=BOOK_VALUE)
    assert (result.assurance, [each.about for each in result.questions]) == ("file", ["books"])


def test_the_books_try_a_date_that_raised_no_question(against):
    later = [date(asset[3] + 3, 1, 1) for asset in NETWORK]
    rows = network(Xa=later)
    book_value = sum(left(a[4], a[3] + 3, a[5], 2025) for a in NETWORK if a[3] < 2023)
    (question,) = against(rows, book_value=book_value).questions
    assert [answer.changes for answer in question.answers] == [{"register.columns.year": "Xa"}]


def test_every_view_states_the_assurance(tmp_path, cli):
    register = {"file": write_csv(tmp_path / "a", network()).name}
    register["books"] = {"date": date(2025, 12, 31), "cost": COST}
    path = cases.write(tmp_path / "a.toml", assets=[], register=register)
    assert cli("value", path, "--json").json["assurance"] == "books"
    line = "agrees with the annual accounts of 31 December 2025, on a cost of EUR 5,770,000."
    assert line in " ".join(cli("value", path).out.split())
    cli("report", path, "-o", tmp_path / "r.html", "--lang", "nl")
    assert "sluit aan op de jaarrekening per 31 december 2025" in (tmp_path / "r.html").read_text(
        "utf-8"
    )


def test_the_books_need_a_figure():
    with pytest.raises(valuation.InputError, match="the book value, the cost, or both"):
        cases.scenario(register={"books": {"date": "31-12-2025"}})
