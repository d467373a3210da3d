"""From the books to the value: the worked case, each step by hand, and identities 10 to 12."""

import datetime
import random

import pytest

import valuation
from tests import cases
from valuation.appraisal import step_parts
from valuation.appraisal.appraisal import appraise
from valuation.appraisal.build_up import build_up
from valuation.appraisal.result import appraisal_of
from valuation.reports.content import assumptions

STEPS = {
    "book_value": 5_500_000,
    "demarcation": -1_500_000,
    "standard_lives": 1_151_515.15,
    "regime": 424_650.52,
    "maintenance": -388_108.51,
    "backlog": -188_679.25,
    "connections": -819_152.07,
    "growth": 310_870.38,
    "leegloop": -473_545.73,
}
seeds = pytest.mark.parametrize("seed", range(30))


def cents(expected):
    return pytest.approx(expected, abs=0.005, rel=1e-12)


def steps(result):
    return {step: effect for step, effect in result.build_up if effect}


def test_the_worked_case(cli, tmp_path):
    path = cases.write(tmp_path / "s.toml", cases.OLDER_NETWORK)
    data = cli("value", path, "--json").json
    assert len(data["build_up"]) == 13
    assert {s["step"]: s["effect"] for s in data["build_up"] if s["effect"]} == cents(STEPS)
    assert data["value"] == cents(4_017_550.50)
    shown = " ".join(cli("value", path).out.split())
    assert "Book value EUR 5,500,000.00 Not handed over EUR -1,500,000.00 Standard lives" in shown
    assert "Later leegloop EUR -473,545.73 Value EUR 4,017,550.50" in shown
    assert "Tariff cap" not in shown


def test_the_report_has_the_same_table(tmp_path):
    valuation.report(cases.valued(cases.OLDER_NETWORK), tmp_path / "a.html")
    page = (tmp_path / "a.html").read_text("utf-8")
    assert all(words in page for words in ("Van de boeken naar", "1.151.515,15", "-819.152,07"))


def test_adjustments_and_a_start_gaw_are_at_book_value():
    rows = [
        {"id": "a", "year": 2020, "amount": 4000, "life": 40},
        {"id": "b", "year": 2028, "amount": 1000, "life": 20},
        {"id": "c", "year": 2028, "amount": 500},  # Without a life it counts for nothing at first.
        {"year": 2025, "amount": 3600, "life": 20, "kind": "start_gaw"},
    ]
    result = cases.valued(
        assets=rows,
        regulation={"start_gaw_replaces": True},
        adjustments=[{"id": "c", "life": 10, "reason": "x"}],
    )
    assert steps(result) == cents({"book_value": 3900, "adjustments": 400, "start_gaw": -300})
    assert list(result.rows.gaw) == cents([0, 900, 400, 2700])


def test_a_residual_value_and_another_kavels_source_stay_out_of_the_book_value(tmp_path):
    (tmp_path / "a.csv").write_text(
        "kavel,category,year,amount,life,Restwaarde\n"
        "A,substation,2020,1000,20,200\nA,source,2020,600,20,\nB,source,2020,9000,20,\n"
        ",source,2020,400,20,\n"
    )
    register = {"file": tmp_path / "a.csv", "kavel": "A", "allocation": {"A": 0.25, "B": 0.75}}
    result = cases.valued(assets=[], register=register, regulation={"residual_values": True})
    assert steps(result) == cents({"book_value": 850, "demarcation": -350, "regime": 100})


def drawn(seed):
    rng = random.Random(seed)
    settings = cases.random_settings(rng)
    if seed % 3 == 0:
        settings = cases.with_replaced_rows(settings, rng)
    if seed % 2:
        settings = cases.with_later_rules(settings, rng)
    if seed % 5 < 2:
        first = datetime.date(settings["transfer_year"], 1, 1)
        settings["transfer_date"] = first + datetime.timedelta(rng.randrange(364))
    return settings


@seeds
def test_the_steps_pass_through_every_figure(seed):
    result = cases.valued(drawn(seed))
    total, after = 0, {}
    for step, effect in result.build_up:
        after[step] = total = total + effect
    assert after["standard_lives"] == cents(result.methods["historical_cost"].price)
    assert after["regime"] == cents(result.gaw) == result.rows.gaw.sum()
    assert after["discount_rate"] == cents(result.benchmark)
    assert after["backlog"] == cents(result.benchmark + result.technical_correction)
    assert after["tariff_cap"] == cents(result.value)
    movements = result.roll_forward
    assert list(movements.drop(columns="closing").sum(axis=1)) == cents(list(movements.closing))


def prices(result):
    return {key: method.price for key, method in result.methods.items()}


@seeds
def test_stating_a_default_changes_no_figure(seed, tmp_path, monkeypatch):
    monkeypatch.setattr(assumptions, "default_plays_a_part", lambda *_: True)
    settings = drawn(seed)
    if seed % 2 == 0:
        kind = "backlog" if seed % 4 else "maintenance"
        plan = tmp_path / "plan.csv"
        plan.write_text(f"Description,Kind,Cost,First year\nWork,{kind},90000,2052\n")
        settings["maintenance"] = {"allowance": 40_000, "plan": plan}
    result = cases.valued(settings)
    appraisal = appraisal_of(result)
    printed = {
        each.key: assumptions._in_force(appraisal, each.key)
        for group in assumptions.assumptions(appraisal).values()
        for each in group
        if each.is_default and each.key != "comparison.deals"  # It prints their number.
    }
    assert len(printed) > 5
    assert prices(valuation.value(result.scenario.with_changes(printed))) == cents(prices(result))


@seeds
def test_an_answer_changes_the_value_by_its_effect(seed):
    settings = drawn(seed)
    del settings["regulation"]["first_year"]
    result = cases.valued(settings)
    offered = [(a.changes, a.effect) for finding in result.warnings for a in finding.answers]
    offered += [({choice.about: choice.other}, choice.effect) for choice in result.open_choices]
    assert offered
    for changes, effect in offered:
        other = appraise(result.scenario.with_changes(changes)).bridge()["value"]
        assert other - result.value == cents(effect), changes


@seeds
def test_the_value_moves_little_from_one_day_to_the_next(seed):
    """Across the turn of the year too, with planned rows but no other row that comes or goes."""
    rng = random.Random(seed)
    settings = drawn(seed)
    year = settings.pop("transfer_year")
    settings.pop("transfer_date", None)
    settings["assets"] = [
        row | {"retired": None} for row in settings["assets"] if row["year"] < year
    ]
    settings["assets"].append({"year": year - 5, "amount": 2e6, "life": 5, "category": "buildings"})
    settings["business_case"] = {"replace_every": {"buildings": 5}}
    settings["maintenance"].pop("backlog", None)
    first = rng.choice([0, 1, rng.randrange(360)])
    days = [datetime.date(year - 1, 12, 31) + datetime.timedelta(first + n) for n in (0, 1)]
    before, after = (appraise(cases.scenario(settings, transfer_date=day)) for day in days)
    flows, at = after.flows, after.case.transfer
    lengths = after.case.time.lengths[at]
    a_year = (abs(flows.tariff) + flows.allowance + flows.expected)[0, at] * 1.5 / lengths
    interest = 0.09 * (abs(after.gaw) + abs(after.bridge()["value"]))
    moved = after.bridge()["value"] - before.bridge()["value"]
    assert abs(moved) < 2 * (a_year + interest) / 365


@seeds
def test_each_steps_rows_or_years_add_up_to_it(seed):
    rng = random.Random(seed)
    settings = cases.with_later_rules(
        cases.with_replaced_rows(cases.random_settings(rng), rng), rng
    )
    if seed % 3 == 0:
        year = settings.pop("transfer_year")
        settings["transfer_date"] = datetime.date(year + 1, 4, 30)
    appraisal = appraise(valuation.Scenario(**settings))
    for step, effect in build_up(appraisal):
        if step in step_parts.BY_ROW:
            assert step_parts.by_row(appraisal)[step].sum() == cents(effect), step
        # The GAW that is left at the horizon is discounted too, and falls in no year's tariff.
        elif step != "discount_rate" or not appraisal.case.vintages.land.any():
            assert step_parts.by_period(appraisal, step).present.sum() == cents(effect), step


def test_a_rows_part_in_each_step_by_hand():
    rows = [
        {"id": "a", "year": 2020, "amount": 4000, "life": 20, "category": "primary_pipes"},
        {"year": 2025, "amount": 1000, "life": 10, "category": "source"},
    ]
    scenario = valuation.Scenario(
        transfer_year=2030,
        assets=rows,
        adjustments=[{"id": "a", "amount": 6000, "reason": "Invoice"}],
        regulation={"wacc": 0.06, "lives": {"primary_pipes": 40}},
    )
    parts = {step: each.tolist() for step, each in step_parts.by_row(appraise(scenario)).items()}
    assert parts == {
        "book_value": [2000, 500],
        "demarcation": [0, -500],
        "adjustments": [1000, 0],
        "start_gaw": [0, 0],
        "standard_lives": [1500, 0],
        "regime": [0, 0],
        "gaw": [4500, 0],
    }
