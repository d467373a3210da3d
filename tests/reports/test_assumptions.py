"""The assumptions on a page and in a workbook, for an invented case whose figures all differ."""

import openpyxl
import pytest

import valuation
from valuation.appraisal.result import appraisal_of
from valuation.base.messages import say
from valuation.reports.content import assumptions
from valuation.reports.content.cells import written
from valuation.settings.index import SETTINGS

SCENARIO = {
    "transfer_year": 2040,
    "assets": [{"year": 2020, "amount": 9e6, "life": 30, "category": "primary_pipes"}],
    "regulation": {
        "wacc": {2020: 0.053, 2026: 0.06125},
        "discount_rate": 0.071,
        "tariff": "annuity",
        "tariff_growth": 0.011,
        "index": 0.1,
        "first_year": "half",
        "lives": {"primary_pipes": 42.5},
    },
    "connections": {
        "planned": 4100,
        "actual": {2020: 2500, 2027: 3900},
        "leegloop": 0.004,
        "tariff_cap": 612.5,
        "price_year": 2023,
    },
    "maintenance": {"allowance": 60000, "expected": 55000, "backlog": {2042: 250000}},
    "transfer_costs": {"transferor": 11000, "transferee": 13000, "cap": 12000, "life": 7},
    "comparison": {"units": 3800, "deals": [{"year": 2038, "price": 5e6, "units": 1900}]},
    "business_case": {"subsidy_limits": "wis", "other_cash_flows": -1700},
}
# Label and value.
DUTCH = {
    "transfer_year": ("Jaar van overdracht", "Eind 2040"),
    "regulation.wacc": ("WACC, nominaal vóór belasting", "2020: 5,3%; 2026: 6,125%"),
    "regulation.discount_rate": ("Disconteringsvoet", "7,1%"),
    "regulation.tariff": ("Kapitaaltarief", "Annuïtair"),
    "regulation.tariff_growth": ("Jaarlijkse groei van een annuïtair tarief", "1,1%"),
    "regulation.index": ("Jaarlijkse prijsindex", "10%"),
    "regulation.first_year": ("Afschrijving in het investeringsjaar", "Een half jaar"),
    "regulation.lives": ("Afschrijvingstermijnen", "Primair tracé: 42,5 jaar"),
    "connections.planned": ("Aansluitingen waarop het tarief is berekend", "4.100"),
    "connections.actual": ("Werkelijke aansluitingen", "2020: 2.500; 2027: 3.900"),
    "connections.leegloop": ("Leegloop per jaar", "0,4%"),
    "connections.leegloop_from": ("Leegloop begint na", "2027"),
    "connections.tariff_cap": ("Tariefplafond per aansluiting per jaar", "€ 612,50"),
    "connections.price_year": ("Prijspeil van het plafond", "2023"),
    "maintenance.allowance": ("Vergoeding in het tarief, per jaar", "€ 60.000"),
    "maintenance.expected": ("Verwachte kosten per jaar", "€ 55.000"),
    "maintenance.backlog": ("Achterstallig onderhoud, eenmalig", "2042: € 250.000"),
    "maintenance.run_off": ("Loopt af met de afgeschreven activa", "Ja"),
    "parties.hurdle_rate": ("Rendementseis", "De WACC"),
    "transfer_costs.transferor": ("Overdrachtskosten overdragende partij", "€ 11.000"),
    "transfer_costs.transferee": ("Overdrachtskosten overnemende partij", "€ 13.000"),
    "transfer_costs.cap": ("Per partij hoogstens terug te verdienen", "€ 12.000"),
    "transfer_costs.life": ("Terug te verdienen in", "7 jaar"),
    "comparison.units": ("Aantal van die eenheden in deze kavel", "3.800"),
    "business_case.other_cash_flows": ("Overige kasstromen per jaar", "€ -1.700"),
}


def valued(**changes):
    return valuation.value(valuation.Scenario(**SCENARIO | changes))


def rows(result, **options):
    tables = assumptions.parts(appraisal_of(result), **options)[1:]
    return [cells for table in tables for _, cells in written(table, "page").rows]


def by_key(result, **options):
    groups = assumptions.assumptions(appraisal_of(result), **options)
    tables = assumptions.parts(appraisal_of(result), **options)[1:]
    return {
        one.key: cells
        for table in tables
        if table.caption in groups and not any(column.title for column in table.columns)
        for one, (_, cells) in zip(groups[table.caption], written(table, "page").rows, strict=True)
    }


def in_dutch(cells):
    return tuple(say(cell.value, "nl").replace("\xa0", " ") for cell in cells)


def test_each_value_stands_in_words_beside_its_label():
    shown = by_key(valued(), business_case=True)
    assert {key: in_dutch(shown[key]) for key in DUTCH} == DUTCH
    assert in_dutch(shown["business_case.subsidy_limits"])[1].startswith(
        "45% van de investeringen; € 6.000 per aansluiting; € 7.000 als het geen huurwoning is;"
        " € 30.000.000 in totaal; WIS"
    )


def test_only_what_was_not_given_is_marked_as_a_default():
    shown = by_key(valued(), business_case=True)
    defaults = {key for key in DUTCH if shown[key][1].tag}
    assert defaults == {"connections.leegloop_from", "maintenance.run_off", "parties.hurdle_rate"}


def test_a_deal_shows_the_price_that_it_implies():
    # Twice the units, and two years at 10%: 5,000,000 × 2 × 1.21.
    deal = ("Transactie 1", "2038", "5.000.000", "1.900", "12.100.000")
    assert deal in map(in_dutch, rows(valued()))


def test_what_has_no_effect_is_not_shown():
    shown = by_key(valued(connections={}, comparison={}))
    idle = {"connections.price_year", "comparison.basis", "register.file"}
    assert not (idle | {"business_case.other_cash_flows"}) & set(shown)


def test_a_published_wacc_shows_its_origin_and_its_build_up():
    result = valued(regulation={"wacc": {"published": "fakton-wis-2023-low"}})
    wacc = by_key(result)["regulation.wacc"][1]
    assert (wacc.value, "Fakton" in wacc.remark) == ("6.68%", True)
    captions = [table.caption for table in assumptions.parts(appraisal_of(result))[1:]]
    assert "Build-up: WACC, nominal before tax" in captions


def test_every_setting_of_a_valuation_can_be_shown():
    tables = "regulation connections maintenance parties comparison transfer_costs business_case"
    keys = {key for key in SETTINGS if key.rpartition(".")[0] in (*tables.split(), "register")}
    shown = {key for group in assumptions.GROUPS.values() for key in group}
    # One is of a rules file only, and a note of the business case spells out the other.
    elsewhere = {"transfer_costs.recovered_by", "business_case.long_lives"}
    keys = {key for key in keys if SETTINGS[key].holds != "table"}
    assert keys - shown - set(assumptions.OUTSIDE_THE_PRICE) == elsewhere


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("regulation.discount_rate", 0.071),
        ("connections.tariff_cap", 612.5),
        ("maintenance.allowance", 60000),
        ("transfer_costs.transferee", 13000),
        ("regulation.tariff", "Annuïtair"),
        ("regulation.lives", "Primair tracé: 42,5 jaar"),
    ],
)
def test_the_workbook_has_the_same_words(inputs_sheet, key, value):
    assert inputs_sheet[key] == (DUTCH[key][0], value)


@pytest.fixture(scope="module")
def inputs_sheet(tmp_path_factory):
    path = tmp_path_factory.mktemp("assumptions") / "book.xlsx"
    valuation.report(valued(), path, "nl")
    lines = openpyxl.load_workbook(path)["Invoer"].iter_rows(values_only=True)
    return {line[4]: (line[0], line[2]) for line in lines}
