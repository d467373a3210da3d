"""When planned contributions arrive, and what a limited horizon leaves out."""

import pytest

import valuation

PIPES = {"year": 2025, "amount": 10_000_000, "life": 40}


def scenario(*others, **tables):
    given = {"transfer_year": 2045, "assets": [PIPES, *others], "regulation": {"wacc": 0.06}}
    return valuation.Scenario(**given | tables)


@pytest.mark.parametrize("year", [2005, 2024])
@pytest.mark.parametrize("plan", [{"subsidy": 3_000_000}, {"bak": 3000}])
def test_a_stray_euro_does_not_move_a_contribution(plan, year):
    euro = {"year": year, "amount": 1, "life": 30}
    result = valuation.value(scenario(euro, business_case=plan, connections={"planned": 1000}))
    assert result.value == pytest.approx(10e6 * 20 / 40 - 3e6 * 10 / 30, abs=1)
    assert not any("negative" in warning for warning in result.warnings)


def test_a_contribution_that_makes_the_gaw_negative_is_warned_of():
    early = {"year": 2020, "amount": 500_000, "life": 30}
    result = valuation.value(scenario(early, business_case={"subsidy": 3_000_000}))
    assert any("GAW negative" in w and "2,500,000 in 2020" in w for w in result.warnings)


def test_an_existing_network_keeps_what_its_surcharge_had_saved():
    plan = {"existing_network": True, "designation_start": 2031}
    costs = {"transferor": 300_000, "life": 20}
    case = valuation.business_case(scenario(business_case=plan, transfer_costs=costs))
    assert (case.npv, case.funding_gap.amount) == pytest.approx((0, 0), abs=0.005)
    flows = case.cash_flows
    assert flows.loc[2030, "transfer_costs"] == pytest.approx(3e5 * (1.06**5 - 1) / (1.06**20 - 1))
    parts = flows.loc[:, :"residual_value"].sum(axis=1)
    assert parts.tolist() == pytest.approx(flows["cash_flow"].tolist())


def test_a_subsidy_after_the_handover_is_named():
    plan = {"subsidy": 3_000_000, "subsidy_year": 2060}
    case = valuation.business_case(scenario(business_case=plan, parties={"hurdle_rate": 0.075}))
    assert any("it would arrive in 2060" in note for note in case.notes)
    assert any("arrives in 2060, after the handover" in w for w in case.warnings)


@pytest.mark.parametrize(
    ("limit", "wacc"), [(80, {2000: 0.06, 2056: 0.02}), (60, {2000: 0.03, 2055: 0.09, 2056: 0.03})]
)
def test_a_horizon_is_tried_at_the_later_wacc(limit, wacc):
    grid = {"years_left": [0, 10]}
    rules = valuation.Rules(
        method="npv_b", horizon_limit=limit, regulation={"wacc": wacc}, grid=grid
    )
    assert valuation.check(rules).checks["long_lives"].passed is False


@pytest.mark.parametrize("others", [[], [{"year": 2045, "amount": 1, "life": 40}]])
def test_land_does_not_escape_the_horizon(others):
    land = {"year": 2040, "amount": 1_000_000, "life": 0, "category": "land"}
    result = valuation.value(
        scenario(land, *others, draft={"method": "npv_b", "horizon_limit": 30})
    )
    assert result.methods["draft"].price == pytest.approx(5e6 + 1e6 * (1 - 1.06**-30), abs=1)


@pytest.mark.parametrize("subsidy", [0, 1000])
def test_start_gaw_names_only_a_subsidy_that_is_planned(cli, tmp_path, subsidy):
    (tmp_path / "s.toml").write_text(
        f"""transfer_year = 2056
assets = [{{ year = 2026, amount = 9000, life = 30 }},
  {{ year = 2026, amount = 800, life = 10, kind = "bak" }}]
regulation.wacc = 0.06
business_case.subsidy = {subsidy}
"""
    )
    shown = cli("start-gaw", tmp_path / "s.toml", "--year", 2030)
    assert (shown.code, "business_case.subsidy" in shown.out) == (0, bool(subsidy))
