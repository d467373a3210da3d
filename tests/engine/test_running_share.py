"""Maintenance and land after the handover, on invented networks."""

import pytest

from tests.cases import REGIMES, changed, valued

BASE = {"transfer_year": 2040, "regulation": {"wacc": 0.06}}
OLD = {"year": 2010, "amount": 20_000_000, "life": 30}
LAND = {"year": 2020, "amount": 1_000_000, "life": 0, "category": "land"}
CASES = {
    "one-euro-row": (
        changed(
            BASE,
            assets=[OLD, {"year": 2040, "amount": 1, "life": 45}],
            maintenance={"allowance": 500_000, "expected": 400_000},
        ),
        1.08,
    ),
    "write-off-cliff": (
        changed(
            BASE,
            assets=[OLD, {"year": 2035, "amount": 100_000, "life": 45}],
            maintenance={"allowance": 400_000, "expected": 500_000},
        ),
        81_403.17,
    ),
    "land-and-one-euro": (
        changed(
            BASE,
            assets=[
                LAND,
                {"year": 2020, "amount": 5_000_000, "life": 20},
                {"year": 2040, "amount": 1, "life": 50},
            ],
            connections={"planned": 1000, "actual": {2020: 1000, 2041: 500}},
        ),
        1_000_000.41,
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_a_small_row_does_not_carry_the_whole_network(name):
    settings, value = CASES[name]
    assert valued(settings).value == pytest.approx(value, abs=0.005)


def test_there_is_no_cliff_in_the_year_of_a_write_off():
    settings, value = CASES["write-off-cliff"]
    before = valued(settings, transfer_year=2039)
    flow = before.methods["om_niet"].transferee.cash_flows[2040]
    assert before.value * 1.06 - flow == pytest.approx(value, abs=0.005)


@pytest.mark.parametrize("run_off", [True, False])
def test_land_is_at_risk_for_the_running_share(run_off):
    assets = [LAND, OLD, {"year": 2040, "amount": 5_000_000, "life": 1}]
    result = valued(
        BASE,
        assets=assets,
        connections={"planned": 100, "actual": 50},
        maintenance={"run_off": run_off},
    )
    lost = 0.5 * (5_300_000 + 60_000 * 5 / 25)
    assert result.functional_correction == pytest.approx(-lost / 1.06)
    assert result.schedule.income[2041] == pytest.approx(5_360_000 - lost)


ROWS = [{"year": 2010, "amount": 6e6, "life": 60}, {"year": 2020, "amount": 4e6, "life": 15}]
OPENING = {"year": 2026, "amount": 6.8e6, "life": 31.6, "kind": "start_gaw"}
REPLACING = changed(
    BASE, regulation={"start_gaw_replaces": True}, maintenance={"allowance": 1e5, "expected": 2e5}
)


@pytest.mark.parametrize("tariff", REGIMES)
def test_a_start_gaw_leaves_the_maintenance_of_the_rows_that_it_replaces(tariff):
    result = valued(REPLACING, assets=[*ROWS, OPENING], regulation={"tariff": tariff})
    assert result.technical_correction == pytest.approx(-1e5 * 0.6 * (1 - 1.06**-30) / 0.06)
    assert result.benchmark == pytest.approx(result.gaw)


@pytest.mark.parametrize("stray", [{"life": 100}, {"life": 1}, {}, {"kind": "bak", "life": 90}])
def test_a_stray_old_row_does_not_speak_for_a_start_gaw(stray):
    with_row = valued(REPLACING, assets=[{"year": 2020, "amount": 1} | stray, OPENING])
    assert with_row.value == pytest.approx(valued(REPLACING, assets=[OPENING]).value, abs=1)


def test_an_earlier_start_gaw_and_its_rows_do_not_both_count():
    earlier = OPENING | {"year": 2022, "life": 20}
    twice, once = (valued(REPLACING, assets=[*ROWS, *more, OPENING]) for more in ([earlier], []))
    assert twice.value == pytest.approx(once.value)
