"""Cases worked outside this code: the model's design, and calculations by hand."""

import numpy_financial as npf
import pytest

from tests.cases import MIXED, REGIMES, valued

ANNUITY = {"tariff": "annuity"}
FALLING = {"tariff": "annuity", "wacc": {2023: 0.06, 2028: 0.04}}
RISKS = {
    "connections": {"leegloop": 0.01, "leegloop_from": 2023},
    "maintenance": {"allowance": 20, "expected": 25, "backlog": {2031: 50}},
}


def cents(expected):
    return pytest.approx(expected, abs=0.005, rel=0)


ONE_ASSET = [
    ({}, (126.67, 533.33, 0, 0, 533.33)),
    ({"regulation": ANNUITY}, (102.96, 639.38, 0, 0, 639.38)),
    ({"regulation": {"tariff": "indexed"}}, (108.00, 612.63, 0, 0, 612.63)),
    ({"regulation": {"first_year": "half"}}, (124.67, 500.00, 0, 0, 500.00)),
    ({"regulation": ANNUITY | {"first_year": "half"}}, (102.96, 607.08, 0, 0, 607.08)),
    (
        {"regulation": ANNUITY, "assets": [{"year": 2023, "amount": 1000, "life": 12.5}]},
        (116.03, 529.67, 0, 0, 529.67),
    ),
    ({"regulation": FALLING}, (102.96, 624.09, 0, 0, 624.09)),
    ({"regulation": FALLING | {"wacc_basis": "at_investment"}}, (102.96, 639.38, 0, 0, 592.04)),
    (RISKS, (126.67, 533.33, -78.22, -68.66, 616.09)),
]


@pytest.mark.parametrize(("changes", "expected"), ONE_ASSET)
def test_one_asset(changes, expected):
    result = valued(**changes)
    assert (
        result.schedule.capital_tariff[2024],
        result.benchmark,
        result.technical_correction,
        result.functional_correction,
        result.methods["npv_a"].price,
    ) == cents(expected)


def test_mixed_case():
    result = valued(MIXED)
    advised = result.methods["npv_b"]
    assert result.gaw == cents(7_460_431.74)
    assert result.technical_correction == cents(-320_149.04)
    assert result.functional_correction == cents(-477_032.81)
    assert result.value == cents(6_663_249.90)
    assert result.methods["npv_a"].price == cents(13_588_539.45)
    assert (advised.transferor.npv, advised.transferee.npv) == cents((-1_171_782.38, 433_677.03))
    irrs = (advised.transferor.irr, advised.transferee.irr)
    assert irrs == pytest.approx((0.043013, 0.052841), abs=5e-7)
    assert valued(MIXED, maintenance={"run_off": False}).value == cents(6_627_741.53)


def test_annuity_equals_numpy_financial():
    result = valued(regulation=ANNUITY)
    tariff = npf.pmt(0.06, 15, -1000)
    assert list(result.schedule.capital_tariff.loc[2024:]) == pytest.approx([tariff] * 15)
    assert result.value == pytest.approx(npf.pv(0.06, 8, -tariff))


def test_annuity_that_grows_at_the_wacc():
    result = valued(regulation=ANNUITY | {"tariff_growth": 0.06})
    assert result.schedule.capital_tariff[2024] == pytest.approx(1060 / 15)


def test_last_part_year_of_an_annuity_pays_its_part():
    assets = [{"year": 2023, "amount": 1000, "life": 12.5}]
    tariffs = valued(regulation=ANNUITY, assets=assets).schedule.capital_tariff
    assert tariffs[2036] == pytest.approx(tariffs[2035] / 2)


@pytest.mark.parametrize("tariff", REGIMES)
def test_land_alone_is_handed_over_at_its_gaw(tariff):
    land = [{"year": 2023, "amount": 1000, "category": "land"}]
    result = valued(assets=land, regulation={"tariff": tariff})
    assert result.horizon == 2030
    assert result.value == pytest.approx(1000 * 1.02**7 if tariff == "indexed" else 1000)
    buyer = result.methods["npv_b"].transferee
    assert (buyer.cash_flows, buyer.irr, buyer.tariff_factor) == ({2030: 0}, None, None)


def test_a_network_that_is_written_off_is_worth_nothing():
    result = valued(transfer_year=2050)
    assert (result.value, result.horizon) == (0, 2050)
    assert result.methods["npv_a"].transferor.irr_roots == pytest.approx([0.06])
    assert result.methods["npv_a"].transferee.irr is None


def test_comparison_takes_the_median_of_indexed_unit_prices():
    deals = [
        {"year": 2028, "price": 3000, "units": 10},
        {"year": 2030, "price": 1000, "units": 10},
        {"year": 2029, "price": 4000, "units": 20},
    ]
    method = valued(comparison={"units": 3, "deals": deals}).methods["comparison"]
    assert method.price == pytest.approx(3 * 200 * 1.02)
    assert method.price_range == pytest.approx((300, 900 * 1.02**2))


def test_a_multiple_of_the_gaw_is_not_indexed():
    deals = [{"year": 2010, "price": 1200, "units": 1000}]
    result = valued(comparison={"basis": "gaw", "deals": deals})
    assert result.methods["comparison"].price == pytest.approx(1.2 * 1000 * 8 / 15)


def test_a_gift_with_backlog_is_borrowing_not_a_return():
    buyer = valued(maintenance={"backlog": {2039: 900}}).methods["om_niet"].transferee
    assert len(buyer.irr_roots) == 1
    assert buyer.irr_is_borrowing


def test_several_roots_are_reported():
    result = valued(maintenance={"backlog": {2039: 100}})
    buyer = result.methods["npv_b"].transferee
    assert len(buyer.irr_roots) == 2
    assert buyer.irr == pytest.approx(0.06)
    assert any("several IRRs" in warning for warning in result.warnings)


@pytest.mark.parametrize("tariff", REGIMES)
def test_transfer_costs_above_the_cap_are_a_loss(tariff):
    costs = {"transferor": 80, "transferee": 60, "cap": 50, "life": 12}
    plain = valued(regulation={"tariff": tariff})
    result = valued(regulation={"tariff": tariff}, transfer_costs=costs)
    for key in ("npv_a", "npv_b"):
        method = result.methods[key]
        assert method.price == pytest.approx(plain.methods[key].price)
        assert (method.transferor.npv, method.transferee.npv) == pytest.approx((-30 / 1.06**7, -10))


def test_roll_forward_by_hand():
    assets = [
        {"year": 2023, "amount": 1000, "life": 10, "retired": 2025},
        {"year": 2023, "amount": 200, "life": 10, "kind": "bak"},
    ]
    moved = valued(assets=assets, regulation={"tariff": "indexed", "index": 0.1}).roll_forward
    assert list(moved.loc[2023, ""]) == pytest.approx([0, 1000, -200, 0, 0, 0, 800])
    assert list(moved.loc[2024, ""]) == pytest.approx([800, 0, 0, 80, -88, 0, 792])
    assert list(moved.loc[2025, ""]) == pytest.approx([792, 0, 0, 79.2, -96.8, -968, -193.6])
