"""With rules that start in a year, and beside a plan, each point is a valuation of its own."""

import random
from datetime import date

import pytest

import valuation
from tests import cases
from tests.cases import changed

HEADER = "Omschrijving,Soort,Kosten,Startjaar,Eindjaar,Cyclus\n"
# Work of 100 in 2031 and 2032; the tariffs run to 2038.
SHORT = HEADER + "Werk,onderhoud,100,2031,2032,1\n"
ONLY_BACKLOG = HEADER + "Herstel,achterstallig,50,2031,,\n"


def value(scenario, changes):
    return valuation.value(scenario.with_changes(changes)).value


def random_case(seed, folder):
    rng = random.Random(seed)
    settings = cases.random_settings(rng)
    if seed % 4 == 3:
        settings = cases.with_replaced_rows(settings, rng)
    settings = cases.with_later_rules(settings, rng)
    year = settings["transfer_year"]
    old = {"year": year - 1, "amount": 2e6, "life": 12, "category": "primary_pipes"}
    maintenance = {"allowance": 5e4, "expected": 2e4, "backlog": {year: 1e5}}
    if seed % 3:
        lines = f"{HEADER}Werk,onderhoud,60000,{year - 2},{year + 6},2\n"
        (folder / "plan.csv").write_text(ONLY_BACKLOG if seed % 5 == 0 else lines, "utf-8")
        after = rng.choice(["allowance", "mean"])
        maintenance |= {"plan": folder / "plan.csv", "after_plan": after}
    day = {"transfer_date": date(year, 6, 30)} if seed % 2 else {}
    return changed(settings, assets=[*settings["assets"], old], maintenance=maintenance, **day)


def with_lives(settings, factor, pipes):
    standard = settings["regulation"].get("lives", {}) | {"primary_pipes": pipes}
    return {
        "regulation.lives": {name: life * factor for name, life in standard.items()},
        "assets": [
            row if row.get("kind") == "start_gaw" else row | {"life": row["life"] * factor}
            for row in settings["assets"]
        ],
    }


@pytest.mark.parametrize("seed", range(16))
def test_each_draw_is_the_valuation_of_its_scenario(seed, tmp_path):
    settings = random_case(seed, tmp_path)
    scenario, year = cases.scenario(settings), settings["transfer_year"]
    plain = {
        "transfer_year": {"discrete": [year, year + 2]},
        "maintenance.allowance": {"uniform": [0, 9e4]},
        "maintenance.expected": {"discrete": [0, 3e4, 8e4]},
        "connections.actual": {"uniform": [3000, 5500]},
    }
    scenario = scenario.with_changes({"connections.actual": 4000})
    others = {
        "lives": {"uniform": [0.6, 1.4]},
        "regulation.lives.primary_pipes": {"uniform": [0.5, 60]},
        "maintenance.backlog": {"uniform": [0, 3e5]},
    }
    draws = valuation.simulate(scenario.with_changes({"uncertainty": plain | others}), 4, seed)
    for draw in draws.draws.to_dict("records"):
        changes = {key: draw[key] for key in plain}
        changes |= with_lives(settings, draw["lives"], draw["regulation.lives.primary_pipes"])
        changes["maintenance.backlog"] = {year: draw["maintenance.backlog"]}
        assert draw["value"] == pytest.approx(value(scenario, changes), rel=1e-9, abs=1e-4)


@pytest.mark.parametrize("seed", range(8))
def test_each_point_of_a_curve_a_tornado_and_a_grid(seed, tmp_path):
    settings = random_case(seed, tmp_path)
    scenario = cases.scenario(settings)
    curve = valuation.curve(scenario)["value"]
    start = settings["regulation"]["from_year"]
    for year in {curve.index[0], start - 1, start, curve.index[-1]} & set(curve.index):
        assert curve[year] == pytest.approx(value(scenario, {"transfer_year": int(year)}))

    grid = valuation.sensitivity_grid(
        scenario, {"regulation.lives.primary_pipes": [2, 50], "lives": [0.8, 1.2]}
    )
    for (pipes, factor), found in grid.stack().items():
        assert found == pytest.approx(value(scenario, with_lives(settings, factor, pipes)))

    own = {"maintenance": [0, 7e4], "maintenance.allowance": [0, 7e4], "wacc": [0.04, 0.08]}
    scenario = scenario.with_changes({"regulation.wacc": 0.06})
    for row in valuation.sensitivity(scenario, own).loc[[*own, "transfer_year"]].itertuples():
        expected = [value(scenario, {row.key: step}) for step in (row.low, row.high)]
        assert [row.value_low, row.value_high] == pytest.approx(expected)


def with_plan(folder, lines):
    (folder / "plan.csv").write_text(lines, encoding="utf-8")
    return cases.scenario(maintenance={"allowance": 30, "plan": folder / "plan.csv"})


@pytest.mark.parametrize(
    ("lines", "costs"), [(SHORT, [100] * 2 + [30] * 6), (ONLY_BACKLOG, [30] * 8)]
)
def test_expected_maintenance_moves_also_where_the_allowance_stands_in(tmp_path, lines, costs):
    scenario = with_plan(tmp_path, lines)
    row, base = valuation.sensitivity(scenario).loc["maintenance"], valuation.value(scenario).value
    tenth = sum(0.1 * cost / 1.06**year for year, cost in enumerate(costs, 1))
    assert [row["value_low"], row["value_high"]] == pytest.approx([base + tenth, base - tenth])
    assert row["base"] == costs[0]


def test_steps_that_the_allowance_hides_say_so(tmp_path):
    scenario = with_plan(tmp_path, SHORT).with_changes({"transfer_year": 2033})
    row = valuation.sensitivity(scenario, {"maintenance": [10, 20]}).loc["maintenance"]
    assert row["swing"] == pytest.approx(0)
    assert "ends in 2032, maintenance costs at least the allowance" in row["moved"]
    assert "no maintenance is expected" not in row["note"]


def test_a_factor_keeps_a_life_in_the_books_within_the_limit():
    row = {"year": 2020, "amount": 1000, "life": 150, "category": "primary_pipes"}
    rules = {"from_year": 2027, "lives": {"primary_pipes": 20}}
    with pytest.raises(valuation.InputError, match="keeps every life within"):
        valuation.sensitivity(cases.scenario(assets=[row], regulation=rules), {"lives": [1, 5]})
