"""What was not read but could change the value is a question, and a setting settles it."""

from datetime import date

import pytest
from openpyxl.comments import Comment
from openpyxl.styles import Font

from tests.importers.register.files import (
    HEADER,
    NETWORK,
    VALUE,
    book_values,
    network,
    row,
    valued,
    write_csv,
)
from tests.importers.register.test_layouts import THREE, THREE_IN_2030, reads
from valuation import InputError


def only_question(path, year=2026, **settings):
    result = valued(path, year, **settings)
    [question] = result.questions
    assert question in result.warnings and question.nl != question
    return question, result.value


def test_harmless_columns_raise_nothing(xlsx):
    rows = network(
        Adres=[f"Laan {at}" for at in range(6)],
        Inkooporder=range(4_500_012, 4_500_018),
        Aantal=[1, 2, 3, 120, 80, 1],
        Lengte=[2400, 850.5],
        Leverancier=["Buis B.V.", "Buis B.V.", "Klep N.V.", "Klep N.V."],
        Laatste_inspectie=[date(2024, 5, 1)],
        Garantie_tot=[date(2027, 5, 1)],
        Dagboek=["INK", "MEMO", "INK", "INK", "INK", "INK"],
        Afschrijving_2025=[60_000, 21_250, 12_000, 36_000, 0, 75_000],
        Boekwaarde=book_values(),
    )
    assert reads(xlsx(rows), VALUE).warnings == ()


def test_an_unknown_column_of_money(xlsx):
    path = xlsx(network(Verrekend_met_gemeente=[250_000, 0, 0]))
    question, value = only_question(path)
    assert (question.about, question.euros, value) == (
        "Verrekend met gemeente",
        250_000,
        pytest.approx(VALUE),
    )
    assert (
        '[register.columns], or between its braces: subsidy = "Verrekend met gemeente"' in question
    )
    reads(path, VALUE - 162_500, columns={"subsidy": "Verrekend met gemeente"})
    closed = reads(path, VALUE, scenario={"accept": {"verrekend met gemeente": "Leges"}})
    assert closed.warnings == () and closed.accepted[0].reason == "Leges"
    assert "[accept]" in question and "[accept]" not in closed.accepted[0]


def test_a_doubt_about_what_is_not_handed_over_changes_nothing(xlsx):
    reads(xlsx(network(Verrekend=[0, 0, 0, 0, 0, 250_000])), VALUE)


@pytest.mark.parametrize(
    ("cells", "setting"),
    [
        ([None, date(2024, 3, 15)], {"columns": {"retired": "Xyz"}}),
        (["ok", "gesloopt", "ok", "ok", "ok", "ok"], {"where": {"Xyz": "ok"}}),
        ([0, 1, 0, 0, 0, 0], {"columns": {"retired": "Xyz"}}),
        (
            ["A", "Z", "A", "A", "A", "A"],
            {"columns": {"status": "Xyz"}, "statuses": {"A": "in_service", "Z": "retired"}},
        ),
    ],
)
def test_a_sale_under_an_unknown_header(xlsx, cells, setting):
    path = xlsx(network(Xyz=cells))
    question, _ = only_question(path)
    assert (question.about, question.euros) == ("Xyz", 850_000)
    reads(path, VALUE - 680_000, **setting)


def test_two_depreciation_books(xlsx):
    rows = [[*HEADER, "Afschrijvingsboek"]]
    for asset in NETWORK:
        rows += [[*row(asset), "Commercieel"], [*row(asset)[:5], min(asset[5], 25), "Fiscaal"]]
    question, _ = only_question(path := xlsx(rows))
    assert '[register.where], or between its braces: Afschrijvingsboek = "Commercieel"' in question
    assert reads(path, VALUE, where={"Afschrijvingsboek": "commercieel"}).warnings == ()
    with pytest.raises(InputError, match='Did you mean "Commercieel"'):
        valued(path, where={"Afschrijvingsboek": "Comercieel"})


@pytest.mark.parametrize("names", [("Warmtenet Noord", "Warmtenet Zuid"), (4100, 4200)])
def test_a_cost_centre_that_splits_the_rows(xlsx, names):
    south = [1101, "Leiding Zuid", "Primair tracé", 2021, 3_000_000, 40, names[1]]
    path = xlsx([*network(Kostenplaats=[names[0]] * 6), south])
    question, value = only_question(path)
    assert (question.about, question.euros, value) == (
        "Kostenplaats",
        3e6,
        pytest.approx(5_493_000),
    )
    reads(path, VALUE, where={"Kostenplaats": names[0]})
    reads(path, 2_625_000, columns={"kavel": "Kostenplaats"}, kavel=str(names[1]))


def test_headings_that_split_the_rows(xlsx):
    path = xlsx([THREE[0], ["Project: Oost"], *THREE[1:3], ["Project: West"], THREE[3]])
    assert only_question(path, 2030)[0].about == "Project"
    reads(path, 10_000, 2030, where={"Project": "West"})


def test_a_category_on_the_first_row_of_its_group_only(xlsx):
    path = xlsx([*network(), [9002, "Uitbreiding", None, 2022, 900_000, 20]])
    assert 'carry_down = ["Activagroep"]' in only_question(path)[0]
    reads(path, VALUE, carry_down=["Activagroep"])


def test_a_unit_whose_euro_sign_was_lost(tmp_path):
    rows = [
        ["Bedragen in k?"],
        ["Jaar", "Aanschafwaarde", "Levensduur"],
        [2019, 1250, 30],
        [2020, 480, 15],
    ]
    question, _ = only_question(path := write_csv(tmp_path / "a", rows), 2030)
    assert "k?" in question and "amount_unit = 1000" in question
    reads(path, 1_250_000 * 19 / 30 + 160_000, 2030, amount_unit=1000)


def test_an_old_hidden_sheet(xlsx):
    current = [["Nr", "Omschrijving", "Startdatum", "Aanschaf", "Levensduur"], *THREE[1:]]
    path = xlsx(
        {"Register 2030": current, "oud": THREE[:2]},
        lambda book: setattr(book["oud"], "sheet_state", "hidden"),
    )
    question, value = only_question(path, 2030)
    assert 'sheet = "Register 2030"' in question and value == pytest.approx(THREE_IN_2030)
    reads(path, THREE_IN_2030, 2030, sheet="Register 2030")


@pytest.mark.parametrize(
    "other",
    [
        [["Wie", "Hoeveel"], ["Provincie", 250_000]],
        [["Welke"], [1002], [2001]],
        [["Potje", 90_000]],
    ],
)
def test_another_sheet_with_amounts_or_ids(xlsx, other):
    path = xlsx({"Activa": network(), "Bijlage": other})
    assert only_question(path)[0].about == "Bijlage"
    assert only_question(path, sheet="Activa")[0].about == "Bijlage"


def test_harmless_sheets(xlsx):
    sheets = {
        "Voorblad": [
            ["Verzonnen B.V."],
            ["KvK", 30123456],
            ["Boekjaar", 2025],
            ["Totaal", 5_770_000],
        ],
        "Activa": network(),
        "Adressen": [["Code", "Straat"], [1001, "Laan"], [1002, "Plein"]],
    }
    assert reads(xlsx(sheets), VALUE).warnings == ()


def test_a_hidden_row(xlsx):
    path = xlsx(THREE, lambda book: setattr(book.active.row_dimensions[3], "hidden", True))
    question, value = only_question(path, 2030)
    assert "hidden" in question and (question.euros, value) == (
        90_000,
        pytest.approx(THREE_IN_2030),
    )


def test_what_is_marked_by_hand(xlsx):
    def strike(book):
        book.active["B3"].font = Font(strike=True)

    def comment(book):
        book.active["B3"].comment = Comment("Verkocht", "")
        book.active["B2"].comment = Comment("Nagemeten", "")

    for edit in (strike, comment):
        assert only_question(xlsx(THREE, edit), 2030)[0].euros == 90_000


def test_residual_values(xlsx):
    building = [4001, "Pompgebouw", "Gebouwen", 2006, 800_000, 25, 200_000]
    path = xlsx([*network(Restwaarde=[0, 0, 0, 0, 0, 100_000]), building])
    question, value = only_question(path)
    assert (question.about, question.euros, value) == (
        "Restwaarde",
        2e5,
        pytest.approx(VALUE + 16e4),
    )
    for stays, extra in ((True, 200_000 + 600_000 * 5 / 25), (False, 160_000)):
        regulation = {"wacc": 0.06, "residual_values": stays, "lives": {"buildings": 25}}
        reads(path, VALUE + extra, scenario={"regulation": regulation})


@pytest.mark.parametrize(
    "made_up",
    [
        {"assets": [{"year": 2012, "amount": 600_000, "life": 40, "kind": "subsidy"}]},
        {"assets": [{"year": 2012, "amount": -600_000, "life": 40}]},
        {"business_case": {"subsidy": 600_000, "subsidy_year": 2012, "subsidy_life": 40}},
    ],
)
@pytest.mark.parametrize("on_a_sheet", [False, True])
def test_a_subsidy_in_the_scenario_too_comes_off_once(xlsx, made_up, on_a_sheet):
    sheet = [["Jaar", "Bedrag", "Looptijd"], [2012, 600_000, 40]]
    path = xlsx({"A": network(), "Subsidie": sheet} if on_a_sheet else network(Subsidie=[600_000]))
    question, value = only_question(path, scenario=made_up)
    assert (question.about, value) == ("Subsidie", pytest.approx(VALUE - 390_000))


def test_rows_that_do_not_tie_out_come_largest_first(xlsx):
    books = book_values()
    books[1], books[2] = 650_000, 0
    question, value = only_question(xlsx(network(Boekwaarde=books)))
    assert "book" in question and question.index("line 4") < question.index("line 3")
    # Both rows are nearest with a whole first year: 19/30 of 360,000 and 32/40 of 850,000.
    assert (question.euros, value) == (pytest.approx(228_000 + 30_000), pytest.approx(VALUE))


@pytest.mark.parametrize("first_year", [0, 0.5, 9.5 / 12, 1])
@pytest.mark.parametrize("header", ["Boekwaarde", "Boekwaarde 31-12-2025", "Boekwaarde 1-1-2026"])
def test_any_first_year_convention_ties_out(xlsx, first_year, header):
    reads(xlsx(network(**{header: book_values(2025 + first_year)})), VALUE)


def test_a_stated_date_is_held_to(xlsx):
    question, _ = only_question(xlsx(network(Boekwaarde_eind_2029=book_values())))
    assert "agree for 31 December 2025" in question


def test_the_tie_out_catches_lives_in_months(xlsx):
    rows = [["Jaar", "Bedrag", "Termijn", "Boekwaarde"], [2022, 900, 90, 540], [2024, 500, 60, 400]]
    assert 'life_unit = "months"' in only_question(xlsx(rows))[0]


def test_the_tie_out_catches_a_wrong_amount_column(xlsx):
    rows = network(Op_de_balans=[asset[4] for asset in NETWORK], Boekwaarde=book_values())
    for at, cells in enumerate(rows[1:]):
        cells[4] *= 1.3 + at / 10
    texts = " ".join(valued(xlsx(rows)).questions)
    assert 'agree with column "Op de balans" as the amount' in texts


def test_the_tie_out_catches_amounts_that_are_net_of_their_subsidy(xlsx):
    rows = network(Subsidie=[600_000], Boekwaarde=book_values())
    rows[1][4] -= 600_000
    result = valued(xlsx(rows))
    assert result.value == pytest.approx(VALUE - 390_000)
    assert any("includes it already" in question for question in result.questions)
