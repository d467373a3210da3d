"""Which rows count, for how much, and in which kavel. By default a row keeps half its amount."""

import pandas as pd
import pytest

import valuation
from tests import cases

BASE = {"transfer_year": 2030, "regulation": {"wacc": 0.06}}


def register(*rows):
    return pd.DataFrame([{"year": 2020, "amount": 1000, "life": 20} | row for row in rows])


def valued(*rows, **changes):
    return valuation.value(cases.scenario(BASE, **changes), register(*rows))


def test_every_row_is_valued_or_listed_and_the_amounts_reconcile():
    result = valued(
        {"category": "Afleversets"},
        {"category": "Warmtebron", "amount": 300},
        {"category": "Binneninstallatie", "amount": 40},
        {"category": "Afleversets", "amount": 5, "year": 2031},
    )
    assert result.value == pytest.approx(500)
    assert result.rows["status"].tolist() == [
        "valued",
        "source",
        "indoor_installation",
        "after_transfer",
    ]
    assert result.reconciliation[["rows", "amount"]].sum().tolist() == [4, 1345]


@pytest.mark.parametrize(("counts", "value"), [(True, 600), (False, 500)])
def test_in_building_pipes_are_a_choice(counts, value):
    rows = {"category": "delivery_set"}, {"category": "building_pipes", "amount": 200}
    assert valued(*rows, register={"building_pipes": counts}).value == pytest.approx(value)


def test_an_unknown_category_is_valued_with_its_share_in_a_warning():
    result = valued({"category": "delivery_set", "amount": 3000}, {"category": "Zeppelin"})
    assert result.value == pytest.approx(2000)
    assert any("Zeppelin" in w and "25.0%" in w for w in result.warnings)


@pytest.mark.parametrize("sign", [1, -1])
def test_contributions_lower_the_gaw_in_either_sign_and_a_refund_raises_it(sign):
    result = valued(
        {"kind": "investment"},
        {"kind": "subsidy", "amount": sign * 300},
        {"kind": "subsidy", "amount": sign * -100},
    )
    assert result.value == pytest.approx(400)
    assert any("refund" in warning for warning in result.warnings)


def test_a_standard_life_overrides_the_registers():
    result = valued({"category": "primary_pipes"}, regulation={"lives": {"primary_pipes": 40}})
    assert result.value == pytest.approx(750)


def test_a_start_gaw_beside_older_rows_is_refused_unless_it_replaces_them():
    rows = {"kind": "investment"}, {"kind": "start_gaw", "year": 2025, "amount": 800, "life": 10}
    with pytest.raises(valuation.InputError, match="count the same assets twice"):
        valued(*rows)
    assert valued(*rows, regulation={"start_gaw_replaces": True}).value == pytest.approx(400)


COMPANY = ({"kavel": "Noord"}, {"kavel": "Zuid", "amount": 3000}, {"kavel": "", "amount": 400})
KEY = {"allocation": {"Noord": 0.25, "Zuid": 0.75}}


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({}, "holds 2 kavels"),
        ({"kavel": "Nord"}, 'Did you mean "Noord"'),
        ({"kavel": "Noord"}, "no kavel, on 1 row"),
        ({"kavel": "Noord", "allocation": {"Noord": 0.5}}, "add up to 1"),
    ],
)
def test_a_kavel_is_never_guessed(settings, message):
    with pytest.raises(valuation.InputError, match=message):
        valued(*COMPANY, register=settings)


def test_all_kavels_with_a_key_and_their_own_settings():
    scenario = cases.scenario(BASE, register=KEY, kavels={"Zuid": {"transfer_year": 2035}})
    table = valuation.kavels(scenario, register(*COMPANY))
    assert table["value"].to_dict() == pytest.approx({"Noord": 1100 / 2, "Zuid": 3300 / 4})


def test_one_amount_of_maintenance_is_not_charged_to_every_kavel():
    scenario = cases.scenario(BASE, register=KEY, maintenance={"backlog": {2031: 50}})
    with pytest.raises(valuation.InputError, match="once for every kavel"):
        valuation.kavels(scenario, register(*COMPANY))


def test_a_company_wide_life_moves_value_from_the_young_kavel_to_the_old():
    rows = register(
        {"kavel": "Oud", "year": 1995, "life": 40}, {"kavel": "Jong", "year": 2015, "life": 40}
    )
    table = valuation.start_gaw(cases.scenario(BASE), 2025, rows).loc[["Oud", "Jong", "All kavels"]]
    # (250 × 10 + 750 × 30) / 1000 = 25 years, of which five pass before the handover.
    assert table["amount"].tolist() == pytest.approx([250, 750, 1000])
    assert table["life"].tolist() == pytest.approx([10, 30, 25])
    assert table["value_own_life"].tolist() == pytest.approx([125, 625, 750])
    assert table["value_company_life"].tolist() == pytest.approx([200, 600, 800])


def test_the_cpi_indexes_with_cbs_figures():
    # CBS: 10.0% in 2022 and 3.8% in 2023.
    index = {"published": "cbs-cpi", "then": 0.02}
    result = valued({"year": 2021}, transfer_year=2023, regulation={"index": index})
    assert result.methods["indexed_asset_value"].price == pytest.approx(900 * 1.1 * 1.038)


@pytest.mark.parametrize(("key", "name"), [("index", "cbs-cpi"), ("wacc", "acm")])
def test_a_year_beyond_a_series_needs_then(key, name):
    with pytest.raises(valuation.InputError, match=r"series ends in 20\d\d.*\.then, the rate"):
        valued({}, regulation={key: {"published": name}})
