import random

import numpy_financial as npf
import pytest

from tests.cases import MIXED, random_settings, valued, with_later_rules, with_replaced_rows
from tests.engine.reference import Reference
from valuation.settings.index import SETTINGS

TABLES = ("regulation", "connections", "maintenance", "parties", "comparison", "transfer_costs")


def to_the_cent(expected):
    return pytest.approx(expected, abs=0.005, rel=0)


def test_the_reference_itself_gives_the_worked_case():
    assert sum(Reference(MIXED).bridge()) == to_the_cent(6_663_249.90)


def test_the_random_scenarios_draw_every_setting_that_the_reference_must_know():
    drawn = set()
    for rng in map(random.Random, range(100)):
        settings = with_later_rules(with_replaced_rows(random_settings(rng), rng), rng)
        drawn |= {f"{name}.{key}" for name in TABLES for key in settings[name]}
    keys = {key for key in SETTINGS if key.rpartition(".")[0] in TABLES}
    # These have tests of their own.
    assert keys - drawn == {
        *("maintenance.plan", "maintenance.plan_settings", "maintenance.after_plan"),
        *("regulation.residual_values", "transfer_costs.recovered_by", "comparison.basis"),
    }


@pytest.mark.parametrize("seed", range(240))
def test_random_scenarios_agree_with_the_row_by_row_calculation(seed):
    settings = random_settings(random.Random(seed))
    if 150 <= seed < 190:
        settings = with_replaced_rows(settings, random.Random(seed))
    if seed >= 180:
        settings = with_later_rules(settings, random.Random(seed))
    result, slow = valued(settings), Reference(settings)

    assert result.horizon == slow.H
    bridge = (result.benchmark, result.technical_correction, result.functional_correction)
    assert bridge == to_the_cent(slow.bridge())
    assert result.value == bridge[0] + bridge[1] + bridge[2]
    years = range(slow.first_row, slow.H + 1)
    assert list(result.schedule.index) == list(years)
    assert list(result.schedule.gaw) == to_the_cent([slow.total("G", t) for t in years])
    assert list(result.schedule.capital_tariff) == to_the_cent(
        [slow.total("tariff", t) for t in years]
    )
    prices = slow.prices()
    assert {key: method.price for key, method in result.methods.items()} == to_the_cent(prices)

    for name, without_price in slow.flows_without_price().items():
        first, sign = min(without_price), 1 if name == "transferor" else -1
        earning = [t for t in without_price if name == "transferor" or t > slow.T]
        tariffs = slow.npv({t: slow.tariff_received(t) for t in earning}, first)
        for key, price in prices.items():
            party = getattr(result.methods[key], name)
            flows = without_price | {slow.T: without_price[slow.T] + sign * price}
            npv = slow.npv(flows, first)
            assert party.cash_flows == to_the_cent(flows)
            assert party.npv == to_the_cent(npv)
            factor = pytest.approx(1 - npv / tariffs, abs=1e-7) if abs(tariffs) > 1e-6 else None
            assert party.tariff_factor == factor
            for root in party.irr_roots:
                amounts = list(party.cash_flows.values())
                if root > -0.9:
                    assert abs(npf.npv(root, amounts)) <= 1e-9 * npf.npv(
                        root, list(map(abs, amounts))
                    )
