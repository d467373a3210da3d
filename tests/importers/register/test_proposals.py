"""Where the headers do not settle the reading, the cells propose one and the books prove it."""

import itertools
from datetime import date

import pytest

import valuation
from tests.importers.register.files import (
    HEADER,
    NETWORK,
    VALUE,
    book_values,
    left,
    network,
    row,
    table,
    valued,
    write_csv,
    write_xlsx,
)
from tests.importers.register.test_layouts import reads
from valuation import InputError

SOURCE = 750_000  # What the heat source is worth at the end of 2026.


@pytest.fixture
def csv(tmp_path):
    return lambda rows: write_csv(
        tmp_path / "activa", table(rows) if isinstance(rows, str) else rows
    )


def outcomes(result):
    """The value after each answer to the only question, which must have its stated effect."""
    (question,) = result.questions
    values = []
    for answer in question.answers:
        after = valuation.value(result.scenario.with_changes(answer.changes))
        assert after.value - result.value == pytest.approx(answer.effect, abs=1e-5)
        assert question.about not in [each.about for each in after.questions]
        values.append(after.value)
    return values


def fates(result):
    summary = valuation.read_register(result.scenario).summary
    return {fate["name"]: (fate["field"], fate["rule"]) for fate in summary["column_fates"]}


def coded(*, books=True, months=1):
    """The network under field names, with a date, an amount and a life that are not the ones."""
    rows = [["KLS", "ERDAT", "AKT", "HRW", "WRT", "TNR", "NDJ", *["RBW"] * books]]
    for at, (asset, book) in enumerate(zip(NETWORK, book_values(), strict=True)):
        *_, category, year, amount, life = asset
        other = [date(2020 + at % 3, 1, 5), date(year, 3, 15), amount * (1.31 + at / 9), amount]
        rows.append([category, *other, 50 - 5 * at, life * months, *[book] * books])
    rows.append(["Grond", date(2021, 1, 5), date(2014, 3, 15), 131_000.5, 80_000, 50, 0])
    rows[-1] += [80_000] * books
    rows.append(["Gebouwen", date(2022, 1, 5), date(2005, 3, 15), 7e5, 4e5, 45, 40 * months])
    rows[-1] += [200_000] * books
    return rows


CODED = VALUE + 80_000 + 190_000


@pytest.mark.parametrize("months", [1, 12])
def test_the_book_values_prove_the_columns_and_the_unit(csv, months):
    result = valued(csv(coded(months=months)))
    assert (result.value, result.assurance) == (pytest.approx(CODED), "file")
    assert "register.columns" not in [each.about for each in result.questions]
    found = fates(result)
    for name, field in {"AKT": "year", "WRT": "amount", "NDJ": "life", "RBW": "book_value"}.items():
        assert found[name] == (field, "book values")


def test_the_order_of_the_columns_makes_no_difference(csv):
    for order in itertools.islice(itertools.permutations(range(8)), 0, None, 5039):
        rows = [[cells[at] for at in order] for cells in coded()]
        assert valued(csv(rows)).value == pytest.approx(CODED)


def test_without_book_values_the_likeliest_reading_is_a_draft(csv):
    rows = [[cells[at] for at in (0, 2, 4, 6)] for cells in coded(books=False)]
    result = valued(csv(rows))
    assert (result.value, result.assurance) == (pytest.approx(CODED), "none")
    assert outcomes(result) == [pytest.approx(CODED)]


def test_a_few_rows_that_agree_by_chance_prove_nothing(csv):
    # These happen to be the depreciation up to 2025.
    rows = """Jaar | Aanschafwaarde | Levensduur | Betaald door gemeente
    2015 | 400000 | 40 | 100000
    2018 | 200000 | 30 | 50000
    2020 | 90000 | 15 | 30000"""
    result = valued(csv(rows), 2030)
    assert result.assurance == "none" and outcomes(result)[0] == pytest.approx(297_500)


def test_two_known_headers_for_one_field(csv):
    result = valued(csv("Jaar | Bedrag | Aanschafwaarde | Levensduur\n2016 | 100 | 300 | 20"))
    (question,) = result.questions
    assert [result.value, *(a.effect for a in question.answers)] == pytest.approx([150, 0, -100])


def test_the_books_choose_between_purchase_and_first_use(csv):
    rows = network(Eerste_gebruik=[date(a[3], 6, 1) for a in NETWORK], Boekwaarde=book_values())
    for cells in rows[1::2]:
        cells[3] = cells[3].replace(year=cells[3].year - 2)
    assert fates(reads(csv(rows), VALUE))["Eerste gebruik"][0] == "year"


@pytest.mark.parametrize("header", ["Boekwaarde", "Vervangingswaarde", "Bedrag (USD)", "Restant"])
def test_what_is_known_to_be_no_cost_is_never_proposed(csv, header):
    with pytest.raises(InputError, match="no column for the amount"):
        valued(csv(f"Jaar | {header} | Levensduur\n2016 | 100000 | 20\n2017 | 130000 | 20"))


def test_a_file_without_a_header_loses_no_row(csv):
    with pytest.raises(InputError, match="no header"):
        valued(csv(coded()[1:]))


def test_a_category_goes_by_its_name_and_not_its_code(csv):
    rows = network(Omschrijving_klasse=[asset[2] for asset in NETWORK])
    for cells, code in zip(rows[1:], (310, 310, 220, 340, 340, 200), strict=True):
        cells[1:3] = "Object", code
    assert fates(reads(csv(rows), VALUE))["Omschrijving klasse"][0] == "category"
    # Settings that translate the codes keep them in use.
    own = {"310": "land", "220": "other", "340": "other", "200": "other"}
    assert valued(csv(rows), categories=own).value == pytest.approx(1_560_000 + 680_000)


def in_one_class(name="Machines"):
    rows = network()
    rows[3][2] = rows[6][2] = name
    return rows


def test_a_description_shows_a_heat_source(csv):
    result = valued(csv(in_one_class()))
    question = result.questions[0]
    assert result.value == pytest.approx(VALUE) and "WKC Noord" in question
    assert [answer.effect for answer in question.answers] == [0, pytest.approx(SOURCE)]
    # Saying what the rest of its class is does not bring the source back.
    assert result.questions[1].answers[0].effect == 0


@pytest.mark.parametrize("text", ["Leiding naar WKO", "WKO-leiding", "Piekketel bij geothermie"])
def test_a_part_of_the_network_is_no_source(csv, text):
    reads(csv(f"Omschrijving | Jaar | Bedrag | Levensduur\n{text} | 2016 | 1000 | 20"), 500)


def test_a_class_that_was_accepted_as_valued_stays_so(csv):
    path, accept = csv(in_one_class()), {"accept": {"Machines": "De pomp gaat mee"}}
    kept = reads(path, VALUE + SOURCE, scenario=accept)
    assert [each.about for each in kept.accepted] == ["Machines"]
    bridge = valuation.compare({"A": valued(path).scenario, "B": kept.scenario}).bridge
    assert bridge["effect"].sum() == pytest.approx(SOURCE)


def test_office_assets_that_are_written_off_are_only_listed(csv):
    rows = [*network(), [5001, "Laptops", "ICT", date(2019, 3, 1), 20_000, 5]]
    assert "No answer would change" in reads(csv(rows), VALUE).warnings[0]
    assert outcomes(valued(csv(rows), 2020))[1] - valued(csv(rows), 2020).value == pytest.approx(
        16e3
    )


def test_questions_are_ranked_by_their_effect(csv):
    # The larger amount belongs to sets that are nearly written off.
    result = valued(csv(network(Xa=[0, 0, 0, 500_000], Xb=[0, 100_000])), 2033)
    assert [(each.about, each.euros) for each in result.questions] == [("Xb", 1e5), ("Xa", 5e5)]


def test_each_group_of_a_column_is_offered(csv):
    result = valued(csv(network(Deelnet=["Oost", "West", "Zuid", "Oost", "West", "Zuid"])))
    effects = [answer.effect + VALUE for answer in result.questions[0].answers[:3]]
    assert effects == pytest.approx([1_560_000 + 288_000, 680_000 + 112_000, 228_000])


@pytest.mark.parametrize("header", ["Restant per ultimo", "Saldo volgens accountant"])
def test_book_values_are_never_offered_as_a_subsidy(csv, header):
    books = [value * 0.7 for value in book_values()]
    (question,) = valued(csv(network(**{header: books}))).questions
    assert [*(key for answer in question.answers for key in answer.changes)] == [
        "register.columns.book_value"
    ]


def test_arithmetic_explains_money_under_any_header(csv):
    yearly = [amount / life for *_, amount, life in NETWORK]
    columns = {str(year): yearly for year in range(2026, 2031)}
    columns["2031"] = [*yearly[:3], 1000.0, 0, 0]
    columns["Xa"], columns["Boekwaarde"] = [each / 12 for each in yearly], book_values()
    columns["Xb"] = [asset[4] - book for asset, book in zip(NETWORK, book_values(), strict=True)]
    assert reads(csv(network(**columns)), VALUE).warnings == ()


def test_one_amount_that_happens_to_be_a_years_depreciation_is_asked_about(csv):
    assert [each.about for each in valued(csv(network(Xa=[60_000]))).questions] == ["Xa"]


def test_a_column_for_each_year(csv, xlsx):
    rows = table("""
        Categorie | Termijn | 2016 | 2017 | 2018 | Totaal
        Primair net | 40 | 400000 |  | 80000 | 480000
        Afleversets | 15 | - | 30000 |  | 30000
        Warmtebron | 20 | 900000 |  |  | 900000
        Totaal |  | 1300000 | 30000 | 80000 | 1410000
    """)
    for path in (csv(rows), xlsx(rows)):
        result = reads(path, 300_000 + 64_000 + 12_000)
        assert sorted(result.rows["line"]) == [2, 2, 3, 4]
    rows[1][4] = 70_000
    with pytest.raises(InputError, match="this total"):
        valued(csv(rows))


def test_depreciation_by_year_is_no_investment(csv):
    rows = (
        "Omschrijving | Termijn | 2016 | 2017 | 2018 | 2019\nLeiding | 40 | 900 | 900 | 900 | 900"
    )
    with pytest.raises(InputError, match="no column for the year"):
        valued(csv(rows))


JOURNAL = """Boekdatum | Activanummer | Mutatiesoort | Bedrag | Termijn
2016-03-01 | 1 | Investering | 160000 | 40
2016-09-01 | 1 | Investering | 240000 |
2016-12-31 | 1 | Afschrijving | -10000 | 40
2018-03-01 | 2 | Investering | 50000 | 20
2019-03-01 | 2 | Investering | 70000 | 20
2024-05-01 | 2 | Desinvestering | -120000 | 20
2024-05-01 | 2 | Afschrijving desinvestering | 32500 | 20"""


def test_balances_by_year_are_no_proven_investments(csv):
    rows = "Omschrijving | Termijn | 2016 | 2017\nLeiding | 40 | 4000 | 6000"
    assert outcomes(valued(csv("Stand per jaareinde\n" + rows))) == [pytest.approx(7650)]
    reads(csv("Investeringen per jaar\n" + rows), 7650)


def test_metres_are_no_months(csv):
    reads(csv(network(Lengte=[900, 300], Eenheid=[*"mmmmmm"])), VALUE)


@pytest.mark.parametrize(
    ("rows", "value"),
    [
        ("Jaar | Bedrag | NDJAR | NDPER\n2016 | 8100 | 40 | 6\n2016 | 300 | 30 | 0", 6100 + 200),
        ("Jaar | Bedrag | Termijn\n2016 | 400 | 2.50\n2016 | 300 | 3.33", 300 + 200),
        (
            "Omschrijving | Jaar | Bedrag | Termijn\nLeiding | 2016 | 400 | 40\n"
            "Subsidie provincie | 2016 | 100 | 40",
            300 - 75,
        ),
        (
            "Activanummer | Jaar | Mutatiesoort | Bedrag | Termijn\n"
            "1 | 2016 | Aanschaf | 400 | 40\n"
            "2 | 2016 | Aanschaf | 100 | 20\n2 | 2021 | Verkoop | -75 | 20",
            300,
        ),
    ],
)
def test_one_answer_gives_the_right_value(csv, rows, value):
    result = valued(csv(rows))
    effects = [answer.effect for question in result.questions for answer in question.answers]
    assert pytest.approx(value - result.value) in effects and result.value != pytest.approx(value)


def test_each_row_that_is_left_out_by_its_name_can_be_taken_back(csv):
    rows = """Omschrijving | Jaar | Bedrag | Termijn
    Leiding | 2016 | 400 | 40
    WKO Parkwijk | 2016 | 2000 | 20
    Warmtepomp booster | 2016 | 200 | 20
    WKO Parkwijk afleversets | 2016 | 20 | 20"""
    result = valued(csv(rows))
    effects = [answer.effect for answer in result.questions[0].answers]
    assert [result.value, *effects] == pytest.approx([310, -10, 1100, 1000, 100])


def test_a_journal(csv):
    reads(csv(JOURNAL), 300_000)
    reads(csv(JOURNAL), 330_000 + 37_500 + 56_000, 2023)
    reads(csv(JOURNAL + "\n2025-02-01 | 1 | Desinvestering | -300000 | 40"), 75_000)


@pytest.mark.parametrize(
    "rows",
    [
        """Datum | Omschrijving | Debet | Credit | Termijn
        2016-03-01 | Leiding | 400000 |  | 40
        2016-06-01 | Creditnota |  | 40000 | 40
        2016-12-31 | Afschrijving 2016 |  | 9000 |
        Totaal |  | 400000 | 49000 |""",
        """Datum | Bedrag | D/C | Termijn
        2016-03-01 | 400000 | D | 40
        2016-06-01 | 40000 | C | 40""",
    ],
)
def test_debit_and_credit(csv, rows):
    reads(csv(rows), 270_000)


@pytest.mark.parametrize("life", [None, "n.v.t.", 0])
@pytest.mark.parametrize("category", ["Gronden en terreinen", "Gebouwen en terreinen", "Gebouwen"])
def test_land_needs_no_life(csv, life, category):
    reads(csv([*network(), [7, "Perceel K 12", category, 2010, 80_000, life]]), VALUE + 80_000)


@pytest.mark.parametrize(
    "lives",
    [
        {"Looptijd": [40, 160, 360], "Eenheid": ["Jaar", "Kwartaal", "Maand"]},
        {"Aantal termijnen": [480, 480, 360], "Termijn": ["Maand"] * 3},
        {"Levensduur": [40, 40, 30], "Frequentie": ["Maandelijks"] * 3},
        {"Einde afschrijving": [date(2052, 3, 14), date(2058, 2, 28), date(2045, 3, 15)]},
        {"Levensduur": [40, None, 30], "Afschrijvingspercentage": [None, 2.5, None]},
    ],
)
def test_other_ways_to_give_a_life(csv, lives):
    rows = [[*HEADER[:5], *lives]]
    rows += [[*row(a)[:5], *own] for a, *own in zip(NETWORK, *lives.values(), strict=False)]
    assert valued(csv(rows)).value == pytest.approx(1_560_000 + 680_000 + 228_000)


def test_lives_from_the_book_values(csv):
    rows = [cells[:5] + cells[6:] for cells in network(Boekwaarde=book_values(2025.5))]
    with pytest.raises(InputError, match="no life") as refusal:
        valued(path := csv(rows))
    assert refusal.value.answers[0].changes == {"register.lives_from_books": True}
    assert reads(path, VALUE, lives_from_books=True).assurance == "none"


@pytest.mark.parametrize("column", [{"Status": [*"NCNNNN"]}, {"Desinvestering": [0, 701_250]}])
def test_the_books_show_what_was_sold(csv, column):
    books = [0 if at == 1 else value for at, value in enumerate(book_values())]
    reads(csv(network(**column, Boekwaarde=books)), VALUE - 680_000)


def test_phases_are_one_network_and_contributions_stay_with_each_choice(xlsx):
    subsidy = table("Jaar | Bedrag | Looptijd\n2012 | 600000 | 40")
    parts = {"Fase 1": network()[:3], "Fase 2": [HEADER, *network()[3:]], "Subsidies": subsidy}
    reads(xlsx(parts), VALUE - 390_000)
    with pytest.raises(InputError) as refusal:
        valued(xlsx({"2024": network()[:3], "2025": network(), "Subsidies": subsidy}))
    assert refusal.value.answers[1].changes == {"register.sheet": ["2025", "Subsidies"]}


def test_a_printed_list_with_underlined_columns(tmp_path):
    (path := tmp_path / "a.txt").write_text(
        "Activastaat van het verzonnen warmtebedrijf, pagina 1\n"
        "Omschrijving   Jaar    Aanschafwaarde Termijn\n"
        "-------------- ---- ----------------- -------\n"
        "Leiding noord  2016        400.000,00      40\n"
        "Creditnota     2016         40.000,00-     40\n"
    )
    reads(path, left(360_000, 2016, 40, 2026))


def test_dutch_words_for_kinds_categories_and_statuses(csv):
    rows = network(Soort=["X", "Y"], Status=[None, None, "Z"])
    own = {"kinds": {"X": "investering", "Y": "afschrijving"}, "statuses": {"Z": "verkocht"}}
    result = valued(csv(rows), categories={"Afleversets": "overig"}, **own)
    assert result.value == pytest.approx(1_560_000)


# Cost, year, the life in the books, and a technical one. The first four last past 2030.
LIVED = [(400_000, 2010, 40, 50), (90_000, 2012, 30, 40), (60_000, 2019, 15, 25)]
LIVED += [(200_000, 2016, 40, 50), (30_000, 2014, 15, 25)]
BY_THE_BOOKS = 200_000 + 36_000 + 16_000 + 130_000


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("Levensduur | Afschr. %", lambda c, y, n, t: [t, round(100 / n, 2)]),
        ("Levensduur | Afschrijving per jaar", lambda c, y, n, t: [t, c / n]),
        ("Looptijd | Jaarafschrijving", lambda c, y, n, t: [y + n - 2025, c / n]),
        ("Looptijd | Boekwaarde", lambda c, y, n, t: [y + n - 2025, left(c, y, n, 2025)]),
        ("Termijn (kwartalen) | Boekwaarde", lambda c, y, n, t: [4 * n, left(c, y, n, 2025)]),
        (
            "Levensduur | Afschr. % | Boekwaarde",
            lambda c, y, n, t: [t, round(100 / n, 2), left(c, y, n, 2025)],
        ),
        ("Omschrijving | Afschrijving", lambda c, y, n, t: ["Leiding", round(100 / n, 2)]),
        ("Omschrijving | Jaarafschrijving", lambda c, y, n, t: ["Leiding", c / n]),
    ],
)
def test_whatever_else_shows_the_life_is_offered(csv, headers, cells):
    rows = [["Jaar", "Aanschafwaarde", *headers.split(" | ")]]
    path = csv(rows + [[each[1], each[0], *cells(*each)] for each in LIVED])
    scenario = valuation.Scenario(
        transfer_year=2030, regulation={"wacc": 0.06}, register={"file": path}
    )
    try:
        offered = [a for each in valuation.value(scenario).questions for a in each.answers]
    except InputError as error:
        offered = error.answers
    values = [valuation.value(scenario.with_changes(each.changes)).value for each in offered]
    assert pytest.approx(BY_THE_BOOKS) in values


@pytest.mark.parametrize("months", [12, 6, 3, 1])
def test_depreciation_that_fits_the_life_raises_nothing(csv, months):
    rows = [[y, c, n, round(100 / n, 2), round(c / n * months / 12, 2)] for c, y, n, _ in LIVED]
    head = ["Jaar", "Aanschafwaarde", "Levensduur", "Afschr. %", "Afschrijving"]
    result = valued(csv([head, *rows]), 2030)
    assert (result.value, result.questions) == (pytest.approx(BY_THE_BOOKS), ())


def test_figures_that_stand_for_never(csv):
    result = valued(
        csv(
            "Omschrijving | Jaar | Aanschafwaarde | Levensduur | Boekwaarde | Verkoopdatum\n"
            "Leiding | 2010 | 400000 | 40 | 250000 | 1970-01-01\n"
            "Station | 2015 | 90000 | 30 | 60000 | 2099-12-31\n"
            "Perceel | 2012 | 50000 | 999 | 50000 |"
        ),
        2030,
    )
    assert (result.value, result.assurance) == (pytest.approx(295_000), "file")


def test_a_source_in_a_class_of_the_network_is_asked_about(csv):
    result = valued(csv([*network(), row((5, "Warmtepomp", "Onderstations", 2016, 200_000, 20))]))
    assert outcomes(result) == pytest.approx([VALUE, VALUE + 100_000])


def test_many_rows_on_the_first_day_of_the_books_are_asked_about(csv):
    rows = [[date(2020, 1, 1), 1000 * n + 7, 40] for n in range(1, 7)]
    later = [[date(2022, 7, 15), 9000, 40], [date(2023, 3, 9), 8000, 40]]
    result = valued(csv([["Activeringsdatum", "Aanschafwaarde", "Levensduur"], *rows, *later]))
    assert [each.about for each in result.questions] == ["placeholder dates"]


def test_a_date_that_closely_follows_the_read_one_is_offered(csv):
    later = [date(asset[3] + (asset[0] == 1001), 6, 1) for asset in NETWORK]
    assert outcomes(valued(csv(network(DATX=later)))) == pytest.approx([VALUE + 2_400_000 / 40])


def test_book_values_of_no_stated_date_rule_out_no_start(csv):
    """Books that start in the month of first use also fit the purchase dates before it."""
    rows = [["Aanschafdatum", "DATX", "Aanschafwaarde", "Levensduur", "Boekwaarde"]]
    for year in range(2012, 2020):
        bought, used = (
            date(year - year % 2, 3 + 7 * (year % 2), 18),
            date(year, 6 - 5 * (year % 2), 1),
        )
        rows.append([bought, used, 1200, 20, 1200 - 5 * (12 * (2026 - year) - used.month + 1)])
    (question,) = valued(csv(rows)).questions
    assert "Depreciation may start then" in question


def test_a_sigma_marks_a_subtotal(tmp_path):
    rows = network()
    rows.insert(2, ["Σ1", None, None, None, 2_400_000, None])
    result = valued(write_xlsx(tmp_path / "a", rows))
    assert (result.value, result.questions) == (pytest.approx(VALUE), ())


def test_periods_give_the_year(csv):
    rows = [[100 * year + 7, amount, life] for *_, year, amount, life in NETWORK]
    result = valued(csv([["Periode van", "Aanschafwaarde", "Levensduur"], *rows]))
    assert result.value == pytest.approx(VALUE + SOURCE)


def test_a_printed_list_under_one_long_line(tmp_path):
    lines = ["Activalijst 2025, periode 1 t/m 12", ""]
    lines += [
        f"{'Omschrijving':<20}{'Groep':<16}Aanschafdat. Termijn (jr)   Aanschafwaarde",
        "=" * 80,
    ]
    lines += [f"{a[1]:<20}{a[2]:<16}01-03-{a[3]}{a[5]:>15}{a[4]:>14},00" for a in NETWORK]
    (path := tmp_path / "lijst.txt").write_text("\n".join(lines), "utf-8")
    assert valued(path).value == pytest.approx(VALUE)


def test_names_that_are_no_kavels_can_be_valued_together(csv):
    path = csv(network(Kavel=["Net", "Net", "Stations", "Klant", "Klant", "Opwek"]))
    with pytest.raises(InputError) as refusal:
        valued(path)
    assert refusal.value.answers[-1].changes == {"register.columns.kavel": ""}
    assert valued(path, columns={"kavel": ""}).value == pytest.approx(VALUE)


def test_a_small_round_amount_on_one_row_is_no_length(csv):
    result = valued(csv(network(Verrekend_met_gemeente=["5000"])))
    assert [each.about for each in result.questions] == ["Verrekend met gemeente"]


@pytest.mark.parametrize("header", ["Start", "Begin", "Aanvang"])
@pytest.mark.parametrize("years", [("15-03-2016", "02-10-2021"), ("2016", "2021")])
def test_a_word_for_an_opening_balance_over_dates_is_proposed_as_the_year(csv, header, years):
    rows = [
        [header, "Aanschafwaarde", "Levensduur"],
        [years[0], "4000", "40"],
        [years[1], "600", "30"],
    ]
    result = valued(csv(rows))
    assert result.value == pytest.approx(3000 + 500)
    assert [question.about for question in result.questions] == ["register.columns"]
