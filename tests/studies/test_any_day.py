"""Every study follows a handover within the year."""

import pytest

import valuation

P = 181 / 365
SCENARIO = """{handover}
assets = [
  {{ year = 2023-09-01, amount = 1000000, life = 15, kavel = "A" }},
  {{ year = 2024, amount = 300000, life = 0, category = "land", kavel = "A" }},
  {{ year = 2024, amount = 200000, life = 40, retired = 2030-09-01, kavel = "A" }},
  {{ year = 2030-03-01, amount = 100000, life = 10, kavel = "A" }},
  {{ year = 2030-10-01, amount = 50000, life = 10, kavel = "A" }},
]
[regulation]
wacc = 0.06
[connections]
planned = 100
leegloop = 0.01
leegloop_from = 2025
[maintenance]
allowance = 20000
expected = 25000
[uncertainty]
lives = {{ discrete = [1] }}
transfer_year = {{ discrete = [2030] }}
"regulation.wacc" = {{ discrete = [0.06] }}
"""
FAIR = 'method = "npv_b"\n[regulation]\nwacc = 0.06\n[transfer_costs]\ncap = 25000\n'
STUDIES = ["kavels", "start-gaw --year 2026", "curve", "business-case", "sensitivity"]
STUDIES += ["simulate --draws 20"]


@pytest.fixture
def run(cli, tmp_path):
    def run(command, handover="transfer_date = 2030-06-30", text=SCENARIO, more=""):
        (file := tmp_path / "s.toml").write_text(text.format(handover=handover) + more)
        (rules := tmp_path / "r.toml").write_text(FAIR)
        words = ["check", rules, "--scenario"] if command == "check" else command.split()
        assert cli(*words, file, "--lang", "nl").code == 0
        return cli(*words, file, "--json").json

    return run


@pytest.mark.parametrize("command", [*STUDIES, "check"])
def test_31_december_is_the_transfer_year(run, command):
    by_date, by_year = (
        {key: found for key, found in run(command, handover).items() if key != "sources"}
        for handover in ("transfer_date = 2030-12-31", "transfer_year = 2030")
    )
    assert by_date == by_year


def test_each_study_agrees_with_value_on_30_june(run):
    result = run("value")
    gaw = 1e6 * (1 - (6 + P) / 15) + 3e5 + 2e5 * (1 - (5 + P) / 40) + 1e5
    assert result["gaw"] == pytest.approx(gaw)
    value = pytest.approx(result["value"])
    assert run("kavels")["kavels"][0]["value"] == value
    assert run("start-gaw --year 2026")["company"]["value_from_register"] == value
    case = run("business-case")
    assert case["residual_value"] == value
    assert case["npv"] == pytest.approx(result["methods"]["npv_b"]["transferor"]["npv"])
    curve = {point["transfer_year"]: point["value"] for point in run("curve")["curve"]}
    assert (min(curve), curve[2030]) == (2024, value)
    assert curve[2035] == pytest.approx(run("value", "transfer_date = 2035-06-30")["value"])


@pytest.mark.parametrize("plan", ["", 'plan = "mjop.csv"\n'])
def test_steps_and_draws_keep_the_day(tmp_path, plan):
    lines = "Omschrijving;Kosten;Startjaar;Cyclus;Soort\nPompen;9000;2030;2;onderhoud\n"
    (tmp_path / "mjop.csv").write_text(lines)
    text = SCENARIO.format(handover="transfer_date = 2030-06-30")
    (tmp_path / "s.toml").write_text(text.replace("expected = 25000\n", plan))
    scenario = valuation.load(tmp_path / "s.toml")
    value = valuation.value(scenario).value
    assert valuation.simulate(scenario, draws=20).draws["value"].tolist() == pytest.approx(
        [value] * 20
    )
    steps = valuation.sensitivity(scenario)
    later = valuation.value(scenario.with_changes({"transfer_date": "30-06-2035"})).value
    assert steps.loc["transfer_year", "value_high"] == pytest.approx(later)
    assert (steps.loc["maintenance", "value_high"] < value - 1) == bool(plan)


def test_a_kavel_has_its_own_date(run):
    text = """{handover}
assets = [
  {{ year = 2023, amount = 1500, life = 15, kavel = "A" }},
  {{ year = 2023, amount = 1500, life = 15, kavel = "B" }},
  {{ year = 2023, amount = 1500, life = 15, kavel = "C" }},
]
regulation.wacc = 0.06
kavels.B.transfer_date = 2030-03-14
kavels.C.transfer_year = 2030
"""
    expected = {"2030-06-30": 900 - 100 * P, "2030-03-14": 880, "2030-12-31": 800}
    kavels, opening = run("kavels", text=text), run("start-gaw --year 2026", text=text)
    assert {k["transfer_date"]: k["value"] for k in kavels["kavels"]} == pytest.approx(expected)
    own = {k["transfer_date"]: k["value_own_life"] for k in opening["kavels"]}
    assert (own, opening["company"]["value_own_life"]) == (pytest.approx(expected), None)


ONE_ASSET = {
    "transfer_date": "30-06-2030",
    "assets": [{"year": 2023, "amount": 1000, "life": 15}],
    "regulation": {"wacc": 0.06},
}


def test_a_start_gaw_cannot_follow_the_date():
    with pytest.raises(valuation.InputError, match="after the handover on 30 June 2030"):
        valuation.start_gaw(valuation.Scenario(**ONE_ASSET), 2030)


def test_a_business_case_counts_part_of_its_last_year():
    plan = {"business_case": {"other_cash_flows": 10}, "connections": {"planned": 1}}
    case = valuation.business_case(valuation.Scenario(**ONE_ASSET, **plan))
    other = sum(10 / 1.06**year for year in range(1, 7)) + 10 * P / 1.06 ** (6 + P)
    assert case.npv == pytest.approx(other)
    assert case.cash_flows.loc[2030, "tariff_per_connection"] == pytest.approx(50.65 / P, abs=0.02)


def test_a_check_tries_the_draft_on_the_date(tmp_path):
    scenario = valuation.Scenario(**ONE_ASSET)
    verdict = valuation.check(
        valuation.Rules(method="om_niet", regulation={"wacc": 0.06}), scenario
    )
    finding = verdict.checks["both_earn_wacc"]
    assert finding.euros == pytest.approx(566.94, abs=0.005)
    assert "transfer_date = 2030-06-30" in finding.counterexamples[0].toml
