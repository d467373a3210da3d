"""What a sensitivity's steps move. The scenarios are invented."""

import random

import pytest

import valuation
from tests import cases

TEN_MILLION = {
    "transfer_year": 2040,
    "assets": [{"year": 2030, "amount": 10_000_000, "life": 30}],
    "regulation": {"wacc": 0.06},
}
LATE_RISE = {"allowance": 400_000, "expected": {2031: 400_000, 2059: 410_000}}


def ends(row):
    return [row["value_low"], row["value_high"]]


def after(table, year, move):
    """A yearly setting, spelt out, with `move` applied after the year."""
    entries = table if isinstance(table, dict) else {1900: table}
    held = {
        t: entries[max((y for y in entries if y <= t), default=min(entries))]
        for t in range(1900, 2200)
    }
    return {t: move(value) if t > year else value for t, value in held.items()}


def test_a_step_in_maintenance_reaches_every_year_after_the_handover(cli, tmp_path):
    path = cases.write(tmp_path / "s.toml", TEN_MILLION, maintenance=LATE_RISE)
    tenth = sum((40_000 if n < 19 else 41_000) / 1.06**n for n in range(1, 21))
    assert round(tenth) == 459_439
    document = cli("sensitivity", path, "--json").json
    row = next(row for row in document["tornado"] if row["input"] == "maintenance")
    assert ends(row) == pytest.approx([document["value"] + tenth, document["value"] - tenth])
    shown = " ".join(cli("sensitivity", path).out.split())
    assert "Expected maintenance 360,000 459,439 440,000 -459,439" in shown
    assert "Expected maintenance: Every year after 2040 moves by the same percentage." in shown


def test_maintenance_that_starts_later_moves_too():
    scenario = cases.scenario(TEN_MILLION, maintenance={"expected": {2060: 1000}, "allowance": 0})
    row = valuation.sensitivity(scenario).loc["maintenance"]
    assert (row["low"], row["high"]) == pytest.approx((900, 1100))
    assert row["swing"] == pytest.approx(200 / 1.06**20)
    assert "those of 2060" in row["moved"]


def test_the_discount_rate_moves_around_the_rate_that_each_investment_earns():
    def worth(amount, years_left, earns, rate):
        """A life of 40 years, under a linear tariff."""
        tariffs = (amount / 40 * (1 + earns * (years_left - n)) for n in range(years_left))
        return sum(tariff / (1 + rate) ** n for n, tariff in enumerate(tariffs, 1))

    regulation = {"wacc": {2030: 0.04, 2038: 0.07}, "wacc_basis": "at_investment"}
    old, new = (
        {"year": 2030, "amount": 1e7, "life": 40},
        {"year": 2040, "amount": 2.5e6, "life": 40},
    )
    alone, both = (
        valuation.sensitivity(cases.scenario(TEN_MILLION, assets=assets, regulation=regulation))
        for assets in ([old], [old, new])
    )
    row = alone.loc["discount_rate"]
    assert (row["low"], row["high"]) == (0.03, 0.05)
    assert ends(row) == pytest.approx([worth(1e7, 30, 0.04, rate) for rate in (0.03, 0.05)])
    assert row["value_low"] > 7_500_000 > row["value_high"]
    assert both.loc["discount_rate", "base"] == pytest.approx(0.75 * 0.04 + 0.25 * 0.07)
    assert ends(both.loc["discount_rate"]) == pytest.approx(
        [worth(1e7, 30, 0.04, 0.04 + d) + worth(2.5e6, 40, 0.07, 0.07 + d) for d in (-0.01, 0.01)]
    )


@pytest.mark.parametrize("seed", range(12))
def test_a_default_step_is_a_valuation_with_the_later_years_moved(seed):
    rng = random.Random(seed)
    settings = cases.random_settings(rng)
    year, regulation = settings["transfer_year"], settings["regulation"]
    settings["maintenance"]["expected"] = {1900: 5e4, year + 3: 7e4, year + 9: 2e4}
    settings["connections"]["leegloop"] = {1900: 0.006, year + 4: 0.002}
    table = valuation.sensitivity(cases.scenario(settings))
    moves = {
        "wacc": ("regulation", "wacc", lambda x, side: x + side * 0.01),
        "index": ("regulation", "index", lambda x, side: x + side * 0.01),
        "leegloop": ("connections", "leegloop", lambda x, side: max(x + side * 0.005, 0)),
        "maintenance": ("maintenance", "expected", lambda x, side: x * (1 + side / 10)),
    }
    if "discount_rate" in regulation or regulation["wacc_basis"] == "current":
        moves["discount_rate"] = ("regulation", "discount_rate", moves["wacc"][2])
    for name, (part, key, move) in moves.items():
        given = settings[part].get(key, regulation["wacc"])
        tables = (after(given, year, lambda x, s=side, m=move: m(x, s)) for side in (-1, 1))
        singles = [cases.valued(settings, **{part: {key: moved}}).value for moved in tables]
        assert ends(table.loc[name]) == pytest.approx(singles, abs=0.005), name


@pytest.mark.parametrize("seed", range(8))
def test_the_middle_of_a_default_grid_is_the_value(seed):
    scenario = cases.scenario(cases.random_settings(random.Random(seed)))
    grid = valuation.sensitivity_grid(scenario, {"wacc": None, "discount_rate": None})
    assert grid.iloc[2, 2] == pytest.approx(valuation.value(scenario).value, abs=0.005)


def test_leegloop_that_the_scenario_lacks_starts_at_each_handover():
    steps = {"transfer_year": [2025, 2036], "leegloop": [0.01]}
    grid = valuation.sensitivity_grid(cases.scenario(), steps)
    for year in (2025, 2036):
        tariffs = [1000 / 15 * (1 + 0.06 * left) for left in range(2038 - year, 0, -1)]
        worth = sum(tariff * (0.99 / 1.06) ** n for n, tariff in enumerate(tariffs, 1))
        assert grid.loc[year, 0.01] == pytest.approx(worth)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--vary", "maintenance=1,2"], "Expected maintenance: Replaces the value from 2059 on."),
        (["--vary", "maintenance.expected.2031"], "Replaces the value from 2031 to 2058."),
        (["--vary", "wacc=5%,7%"], "WACC: Replaces the value in every year."),
        ([], "Each value is in euros of its own transfer year"),
        (["--grid", "wacc", "--grid", "transfer_year"], "in euros of its own transfer year"),
    ],
)
def test_the_terminal_and_the_page_say_what_moved(cli, tmp_path, options, words):
    path = cases.write(tmp_path / "s.toml", TEN_MILLION, maintenance=LATE_RISE)
    run = cli("sensitivity", path, *options, "-o", tmp_path / "page.html", "--lang", "en")
    assert words in " ".join(run.out.split())
    assert words.split(": ")[-1] in (tmp_path / "page.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("steps", "message"), [("1.000,1.400", "1000"), ("1,200", "one number or two steps")]
)
def test_a_thousands_separator_in_a_step_is_refused(cli, tmp_path, steps, message):
    path = cases.write(tmp_path / "s.toml", connections={"planned": 1200})
    run = cli("sensitivity", path, "--vary", f"connections.planned={steps}")
    assert run.code == 2 and message in run.err
