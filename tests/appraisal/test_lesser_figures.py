"""The figures beside the value, each against a hand calculation."""

import numpy as np
import pytest

import valuation
from tests.cases import MIXED, REGIMES, SIMPLE, scenario, valued

ASSET, LAND = SIMPLE["assets"][0], {"year": 2023, "amount": 400, "life": 0, "category": "land"}
UPKEEP = {"allowance": 20, "expected": 25, "backlog": {2031: 50, 2036: 70}}


def discounted(amounts):
    return sum(amount / 1.06**years for years, amount in enumerate(amounts, 1))


def tariffs(years):
    """Of SIMPLE after 2030: a fifteenth back, and 6% on the fifteenths that are left."""
    return [1000 / 15 * (1 + 0.06 * (8 - at)) for at in range(years)]


@pytest.mark.parametrize("first_year", ["next", "half", "full"])
@pytest.mark.parametrize("tariff", REGIMES)
def test_the_movements_add_up_to_the_closing_gaw(tariff, first_year):
    moves = valued(MIXED, regulation={"tariff": tariff, "first_year": first_year}).roll_forward
    added = moves.drop(columns="closing").sum(axis=1, skipna=False)
    assert np.allclose(added, moves["closing"], rtol=0, atol=0.005)


def test_the_roll_forward_keeps_the_order_of_annex_i_in_every_year():
    names = ["land", "Pompen", "delivery_set", "primary_pipes"]
    moves = valued(assets=[ASSET | {"category": name, "life": 40} for name in names]).roll_forward
    order = ["primary_pipes", "delivery_set", "land", "Pompen"]
    assert list(moves.index.get_level_values("category")) == order * 41


def test_a_draft_counts_only_the_years_within_its_limit():
    draft = {"method": "npv_b", "horizon_limit": 3}
    result = valued(
        assets=[ASSET, LAND],
        maintenance=UPKEEP,
        connections={"planned": 10, "actual": 9},
        draft=draft,
    )
    income = [0.9 * (tariff + 24 + 20) for tariff in tariffs(3)]
    price = discounted(income) - discounted([25 + 50, 25, 25])
    assert result.methods["draft"].price == pytest.approx(price)
    [note] = [note for note in result.notes if "draft rule" in note]
    assert "NPV option B" in note and "; a horizon of at most 3 years" in note


def test_a_draft_adds_its_corrections_to_its_own_method():
    subsidy = ASSET | {"amount": 300, "kind": "subsidy"}
    result = valued(
        assets=[ASSET, subsidy],
        regulation={"tariff": "annuity"},
        maintenance=UPKEEP,
        draft={"method": "historical_cost", "corrections": ["technical"]},
    )
    technical = -discounted([5 + 50, 5, 5, 5, 5, 5 + 70, 5, 5])
    assert result.methods["draft"].price == pytest.approx(700 * 8 / 15 + technical)


def test_a_tariff_cap_rises_from_its_price_year():
    connections = {"planned": 10, "tariff_cap": 5, "price_year": 2030}
    assert valued(connections=connections).value == pytest.approx(
        discounted(50 * 1.02**years for years in range(1, 9))
    )


def test_drawn_annuities_with_land_and_a_retirement_earn_their_wacc():
    assets = [ASSET, LAND, ASSET | {"life": 12.5}, ASSET | {"retired": 2027}]
    draws = {"regulation.wacc": {"discrete": [0.04, 0.08]}}
    settings = scenario(assets=assets, regulation={"tariff": "annuity"}, uncertainty=draws)
    found = valuation.simulate(settings, draws=20, seed=1).draws

    def factor(rate, years):
        whole = int(years)
        return (1 - (1 + rate) ** -whole) / rate + (years - whole) / (1 + rate) ** (whole + 1)

    by_hand = [
        400 + sum(1000 * factor(rate, life - 7) / factor(rate, life) for life in (15, 12.5))
        for rate in found["regulation.wacc"]
    ]
    assert list(found["value"]) == pytest.approx(by_hand)


def test_the_range_of_the_deals():
    deals = [{"year": 2030, "price": price, "units": 10} for price in (500, 700)]
    notes = valued(comparison={"units": 10, "deals": deals}).notes
    assert any("EUR 500 to EUR 700" in note for note in notes)


def test_a_warning_gives_the_figures_that_raise_it():
    deal = {"year": 2030, "price": 5000, "units": 10}
    [warning] = valued(comparison={"units": 10, "deals": [deal]}).warnings
    assert "EUR 5,000, far from the GAW of EUR 533" in warning
    question, negative = valued(maintenance={"backlog": {2031: 1060}}).questions
    assert negative.euros == pytest.approx(1000 * 8 / 15 - 1000)
    assert "EUR -1,000, outweighs the benchmark of EUR 533" in question
    assert question.euros == pytest.approx(-1000)


def test_a_figure_that_does_not_exist_is_nan_in_a_table():
    table = valued().method_table
    assert np.isnan(table.loc["om_niet", "transferee_irr"])
    assert valued(assets=[ASSET | {"life": 3}]).method_table["transferee_irr"].dtype == float


def test_the_kavels_their_rows_and_their_start_gaw():
    assets = [
        {"year": 2016, "amount": 2000, "life": 20, "kavel": "Oud"},
        LAND | {"kavel": "Oud"},
        {"year": 2026, "amount": 1000, "life": 30, "kavel": "Nieuw"},
    ]
    company = scenario(assets=assets)
    assert valuation.kavels(company)["rows"].to_dict() == {"Oud": 2, "Nieuw": 1}
    table = valuation.start_gaw(company, 2026)
    # Both have 1000 left in 2026, for 10 and for 30 years: the company's life is 20.
    assert table.loc["Oud", "value_own_life"] == pytest.approx(1000 * 6 / 10 + 400)
    assert table.loc["Oud", "difference"] == pytest.approx(1000 * (16 / 20 - 6 / 10))
    assert list(table["transfer_year"]) == [2030] * 3
