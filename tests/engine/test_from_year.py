"""Rules that start in a year, on the worked cases of docs/method.md."""

import pytest

from tests.cases import SIMPLE, changed, valued
from tests.engine.reference import Reference

ASSETS = [{"year": 2023, "amount": 1000, "life": 15, "category": "primary_pipes"}]


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        ({"lives": {"primary_pipes": 20}}, (95.06, 611.76, 611.76, 702.73)),
        ({"lives": {"primary_pipes": 2}}, (848.00, 0, 0, 0)),
        ({"tariff": "indexed"}, (100.00, 577.30, 533.33, 612.63)),
        ({"tariff": "annuity"}, (95.42, 592.55, 533.33, 612.63)),
        (
            {"tariff": "annuity", "first_year": "half", "lives": {"primary_pipes": 20}},
            (74.49, 642.01, 580.81, 673.80),
        ),
    ],
)
def test_worked_cases(rules, expected):
    settings = changed(SIMPLE, assets=ASSETS, regulation=rules | {"from_year": 2027})
    result, slow = valued(settings), Reference(settings)
    keys = ("npv_b", "historical_cost", "indexed_asset_value")
    found = (result.schedule.capital_tariff[2027], *(result.methods[key].price for key in keys))
    assert found == pytest.approx(expected, abs=0.005)
    by_row = (slow.total("tariff", 2027), *map(slow.prices().get, keys))
    assert by_row == pytest.approx(expected, abs=0.005)


def test_a_written_off_row_stays_so_but_counts_until_its_standard_life():
    old = {"year": 1998, "amount": 1000, "life": 20, "category": "primary_pipes"}
    result = valued(assets=[old], regulation={"lives": {"primary_pipes": 50}, "from_year": 2027})
    assert (result.gaw, result.horizon) == (0, 2048)
