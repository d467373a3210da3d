"""Each input that can be drawn, on its own. The scenarios are invented."""

import pytest

import valuation
from tests import cases
from valuation.studies.risk.targets import PATHS, WHOLE_NUMBER_KEYS

# Every input has a say here.
FULL = {
    "transfer_year": 2040,
    "assets": [
        {"year": 2025, "amount": 4e6, "life": 40, "category": "primary_pipes"},
        {"year": 2025, "amount": 5e5, "life": 10, "category": "delivery_set"},
        {"year": 2026, "amount": 2e5, "life": 0, "category": "land"},
    ],
    "regulation": {"wacc": 0.06, "tariff": "annuity"},
    "connections": {
        "planned": 1000,
        "actual": 950,
        "leegloop": 0.004,
        "leegloop_from": 2038,
        "tariff_cap": 330,
    },
    "maintenance": {
        "allowance": 4e4,
        "expected": 5e4,
        "backlog": {2043: 1e5},
        "price_year": 2030,
    },
    "parties": {"hurdle_rate": 0.07},
    "transfer_costs": {"transferor": 3e4, "transferee": 5e4, "cap": 4e4},
    "business_case": {"bak": 500, "subsidy": 1e5, "replace_every": {"delivery_set": 10}},
}
# No optional setting, but for those without which an input is refused.
BARE = {key: FULL[key] for key in ("transfer_year", "assets")} | {"regulation": {"wacc": 0.06}}
NEEDS = {
    "connections.actual": {"connections": {"planned": 1000}},
    "connections.tariff_cap": {"connections": {"planned": 1000}},
    "connections.leegloop": {"connections": {"leegloop_from": 2038}},
    "maintenance.backlog": {"maintenance": {"backlog": {2043: 0}}},
    "business_case.bak": {"connections": {"planned": 1000}},
}
RANGES = {
    "regulation.wacc": (0.05, 0.07),
    "regulation.index": (0.01, 0.03),
    "regulation.discount_rate": (0.05, 0.07),
    "regulation.tariff_growth": (0.01, 0.02),
    "regulation.lives.primary_pipes": (35, 55),
    "parties.hurdle_rate": (0.05, 0.07),
    "connections.planned": (900, 1100),
    "connections.actual": (800, 1000),
    "connections.leegloop": (0.006, 0.01),
    "connections.leegloop_from": (2035, 2045),
    "connections.tariff_cap": (200, 300),
    "maintenance.allowance": (3e4, 5e4),
    "maintenance.expected": (3e4, 5e4),
    "maintenance.backlog": (1e5, 2e5),
    "transfer_costs.transferor": (4e4, 6e4),
    "transfer_costs.transferee": (4e4, 6e4),
    "transfer_costs.cap": (2e4, 3e4),
    "transfer_costs.life": (3, 40),
    "business_case.bak": (400, 600),
    "business_case.subsidy": (1e5, 2e5),
    "business_case.replacement_inflation": (0.01, 0.03),
    "business_case.cost_overrun": (0.0, 0.3),
    "transfer_year": (2036, 2046),
    "lives": (0.8, 1.2),
}


def distributions(low, high):
    return [
        {"discrete": [low, high]},
        {"uniform": [low, high]},
        {"triangular": [low, (low + high) / 2, high]},
        {"normal": [(low + high) / 2, (high - low) / 8]},
    ]


def with_value(scenario, path, value):
    if path == "lives":
        assets = [row.model_dump() | {"life": row.life * value} for row in scenario.assets]
        lives = {f"business_case.{kind}_life": 30 * value for kind in ("bak", "subsidy")}
        return scenario.with_changes({"assets": assets} | lives)
    return scenario.with_changes({f"{path}.2043" if "backlog" in path else path: value})


def test_every_input_is_tried():
    assert set(PATHS) <= set(RANGES)


@pytest.mark.parametrize("path", RANGES)
@pytest.mark.parametrize("full", [True, False], ids=["full", "bare"])
def test_an_input_drawn_alone_gives_what_single_valuations_give(path, full):
    scenario = cases.scenario(FULL) if full else cases.scenario(BARE, **NEEDS.get(path, {}))
    base_price = valuation.value(scenario).value
    for distribution in distributions(*RANGES[path]):
        uncertain = scenario.with_changes({"uncertainty": {path: distribution}})
        if path in WHOLE_NUMBER_KEYS and "discrete" not in distribution:
            with pytest.raises(valuation.InputError, match="expected discrete"):
                valuation.simulate(uncertain, 10)
            continue
        simulation = valuation.simulate(uncertain, 50 if "discrete" in distribution else 4)
        draws = simulation.draws.drop_duplicates(path)
        assert len(draws) > 1 and not simulation.impossible_draws
        if full and path != "transfer_costs.transferor":
            assert draws["value"].std() + draws["transferee_npv"].std() > 1
        for draw in draws.head(2).to_dict("records"):
            single = valuation.value(with_value(scenario, path, draw[path]))
            price = single.value if path == "transfer_year" else base_price
            buyer = single.methods["om_niet"].transferee
            first, *later = buyer.cash_flows.values()
            assert draw["value"] == pytest.approx(single.value, abs=0.005)
            assert draw["transferee_npv"] == pytest.approx(buyer.npv - price, abs=0.005)
            roots = valuation.irr_roots([first - price, *later])
            assert min(abs(draw["transferee_irr"] - root) for root in roots) < 1e-8


@pytest.mark.parametrize("path", ["lives", "regulation.lives.primary_pipes"])
def test_drawn_lives_reach_the_rows_behind_a_start_gaw(path):
    opening = {"year": 2030, "amount": 3e6, "life": 25, "kind": "start_gaw"}

    def network(life):
        return cases.scenario(
            BARE,
            assets=[BARE["assets"][0] | {"life": life}, opening],
            regulation={"start_gaw_replaces": True},
            maintenance={"allowance": 0, "expected": 5e4},
            uncertainty={path: {"discrete": [1.5 if path == "lives" else 60]}},
        )

    # The pipes of 2025 now run to 2085, and 15 of the start-GAW's 25 years are left.
    by_hand = 3e6 * 15 / 25 - 5e4 * (1 - 1.06**-45) / 0.06
    assert valuation.simulate(network(40), 1).draws["value"][0] == pytest.approx(by_hand)


def test_a_drawn_transfer_year_brings_its_own_price(cli, tmp_path):
    years = {"transfer_year": {"discrete": [2030, 2035], "probabilities": [0.3, 0.7]}}
    path = cases.write(tmp_path / "s.toml", uncertainty=years)
    document = cli("simulate", path, "--json").json
    irr = document["transferee_irr"]
    assert [irr["p5"], irr["mean"], irr["p95"]] == pytest.approx([0.06] * 3)
    assert document["chance_below_hurdle"] == 0
    assert document["price_by_year"] == pytest.approx({"2030": 8000 / 15, "2035": 200})
    run = cli("simulate", path, "-o", tmp_path / "page.html")
    assert "2030 533 2035 200" in " ".join(run.out.split())
    assert "mix euros of different dates" in " ".join(run.err.split())
    assert "voor het getrokken jaar" in (tmp_path / "page.html").read_text(encoding="utf-8")


def test_a_drawn_hurdle_rate_is_missed_when_it_is_above_the_wacc(cli, tmp_path):
    hurdle = {"parties.hurdle_rate": {"uniform": [0.05, 0.09]}}
    document = cli("simulate", cases.write(tmp_path / "s.toml", uncertainty=hurdle), "--json").json
    assert document["transferee_irr"]["p50"] == pytest.approx(0.06)
    assert document["chance_below_hurdle"] == pytest.approx(0.75, abs=0.02)


@pytest.mark.parametrize(
    ("path", "high", "needs"),
    [
        ("connections.leegloop", 0.01, "leegloop_from"),
        ("business_case.bak", 500, "connections.planned"),
        ("connections.actual", 500, "planned"),
    ],
)
def test_every_distribution_gets_the_same_refusal_for_a_missing_setting(path, high, needs):
    for distribution in [*distributions(0, high)[:3], {"normal": [0, high]}]:
        with pytest.raises(valuation.InputError, match=needs):
            valuation.simulate(cases.scenario(uncertainty={path: distribution}), 10)


def test_draws_that_change_nothing_are_pointed_out():
    growth = {"regulation.tariff_growth": {"uniform": [0, 0.02]}}
    (warning,) = valuation.simulate(cases.scenario(uncertainty=growth), 10).warnings
    assert "regulation.tariff_growth change neither the value nor" in warning


def test_an_amount_in_a_distribution_may_be_text():
    drawn = {"maintenance.backlog": {"discrete": ["€ 106,00"]}}
    scenario = cases.scenario(maintenance={"backlog": {2031: 0}}, uncertainty=drawn)
    assert valuation.simulate(scenario, 1).draws["value"][0] == pytest.approx(8000 / 15 - 100)
