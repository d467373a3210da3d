"""Identities 1 to 5 of docs/method.md, on seeded random scenarios."""

import random

import pytest

from tests.cases import changed, random_settings, valued, with_later_rules
from tests.engine.reference import by_year, growth

pytestmark = pytest.mark.parametrize("seed", range(1000, 1055))


def cents(expected):
    return pytest.approx(expected, abs=0.005, rel=0)


@pytest.fixture
def settings(seed):
    """Any mix of options, at the default rates."""
    settings = random_settings(random.Random(seed))
    if seed >= 1040:
        settings = with_later_rules(settings, random.Random(seed))
    settings["regulation"].pop("discount_rate", None)
    return settings | {"parties": {}}


def test_benchmark_is_the_gaw(settings):
    result = valued(settings)
    assert result.benchmark == cents(result.gaw)


def test_a_tariff_regime_has_a_twin_method(settings):
    for tariff, twin in (("linear", "historical_cost"), ("indexed", "indexed_asset_value")):
        if tariff == "indexed":  # This half needs rules that hold from the first row.
            settings["regulation"]["from_year"] = min(row["year"] for row in settings["assets"])
        result = valued(settings, regulation={"tariff": tariff})
        assert result.benchmark == cents(result.methods[twin].price)
        assert any("equals the benchmark" in note for note in result.notes)


def test_without_risks_both_options_agree_and_both_parties_break_even(settings):
    upkeep = settings["maintenance"]
    settings["connections"] = {}
    result = valued(
        settings,
        regulation={"wacc_basis": "current"},
        maintenance={"expected": upkeep["allowance"], "backlog": {}},
        transfer_costs={"cap": 1e6},
    )
    advised = result.methods["npv_b"]
    assert result.methods["npv_a"].price == cents(advised.price)
    assert (advised.transferor.npv, advised.transferee.npv) == cents((0, 0))


def test_a_price_only_moves_value_between_the_parties(settings):
    result = valued(settings, conventions="standard")
    wacc = by_year(settings["regulation"]["wacc"])
    first = min(result.methods["npv_b"].transferor.cash_flows)
    to_handover = growth(lambda year: 1 + wacc(year), first, result.transfer_year)
    sums = [m.transferor.npv * to_handover + m.transferee.npv for m in result.methods.values()]
    assert sums == cents([sums[0]] * len(sums))


def test_splitting_merging_and_reordering_rows_changes_nothing(settings, seed):
    rng, pieces = random.Random(seed), []
    for asset in settings["assets"]:
        part = rng.random()
        pieces += [asset | {"amount": asset["amount"] * share} for share in (part, 1 - part)]
    rng.shuffle(pieces)
    whole, split = valued(settings), valued(changed(settings, assets=pieces))
    assert split.horizon == whole.horizon
    figures = ["price", "transferor_npv", "transferee_npv"]
    assert split.method_table[figures].to_numpy() == cents(whole.method_table[figures].to_numpy())


def test_the_roll_forward_adds_up_to_the_gaw(settings):
    result = valued(settings)
    moved = result.roll_forward
    assert list(moved.drop(columns="closing").sum(axis=1)) == cents(list(moved.closing))
    years = moved.groupby("year").sum()
    assert list(years.closing) == cents(list(result.schedule.gaw))
    assert list(years.opening) == cents([0, *years.closing[:-1]])
