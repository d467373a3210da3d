"""Commands agree: on warnings, on the dates of euros, and on whose settings are whose."""

import re

import pytest

import valuation
from tests import cases

COMMANDS = {
    "business-case": [],
    "kavels": [],
    "start-gaw": ["--year", 2030],
    "curve": [],
    "compare": [cases.ROOT / "scenarios" / "fakton-2023" / "delivery-set.toml"],
}
PAGES = {name: COMMANDS[name] for name in ("business-case", "curve", "compare")} | {
    "sensitivity": [],
    "simulate": ["--draws", 20],
}
NEGATIVE = {
    "transfer_year": 2040,
    "assets": [
        {"year": 2030, "amount": 10e6, "life": 40, "retired": 2035},
        {"year": 2030, "amount": 4e6, "life": 40, "kind": "subsidy"},
    ],
    "regulation": {"wacc": 0.06},
}
# Maintenance of over a tenth of the assets raises a question.
DOUBTFUL = cases.changed(
    cases.SIMPLE,
    maintenance={"allowance": 300, "expected": 350},
    uncertainty={"regulation.wacc": {"uniform": [0.05, 0.07]}},
)
TWO_KAVELS = cases.changed(
    cases.SIMPLE,
    assets=[
        {"year": 2023, "amount": 1000, "life": 15, "kavel": "A"},
        {"year": 2023, "amount": 100_000, "life": 15, "kavel": "B"},
    ],
)
CAP = {"planned": 10, "tariff_cap": 20}


def squeezed(text):
    return " ".join(text.split())


@pytest.mark.parametrize("settings", [NEGATIVE, DOUBTFUL], ids=["negative", "doubtful"])
@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_repeats_what_value_says(cli, tmp_path, command, settings):
    path = cases.write(tmp_path / "s.toml", settings)
    expected = cli("value", path, "--json").json
    found = cli(command, path, *COMMANDS[command], "--json").json
    prefix = "s: " * (command == "compare")
    assert expected["warnings"]
    assert {prefix + warning for warning in expected["warnings"]} <= set(found["warnings"])
    assert [q["about"] for q in found["questions"]] == [q["about"] for q in expected["questions"]]


@pytest.mark.parametrize("command", COMMANDS)
def test_a_question_stands_right_under_the_headline(cli, tmp_path, command):
    shown = cli(command, cases.write(tmp_path / "s.toml", DOUBTFUL), *COMMANDS[command]).out
    assert shown.split("\n\n")[1].startswith("Question: ")


@pytest.mark.parametrize("command", PAGES)
def test_a_page_is_a_draft_until_its_questions_are_accepted(cli, tmp_path, command):
    def page(**changes):
        path = cases.write(tmp_path / "s.toml", DOUBTFUL, **changes)
        assert cli(command, path, *PAGES[command], "-o", tmp_path / "p.html").code == 0
        return (tmp_path / "p.html").read_text(encoding="utf-8")

    draft = page()
    assert 'class="draft">Concept<' in draft and "<b>Vraag:</b>" in draft
    final = page(accept={q.about: "Volgens <opgave>" for q in cases.valued(DOUBTFUL).questions})
    assert 'class="draft"' not in final and "<b>Vraag:</b>" not in final
    assert "Reden: Volgens &lt;opgave&gt;" in final


@pytest.mark.parametrize(
    "general",
    [
        {"connections": CAP},
        {"connections": {"planned": 10, "actual": 9}},
        {"maintenance": {"expected": 5}},
        {"business_case": {"subsidy": 100}},
    ],
)
@pytest.mark.parametrize("command", ["kavels", "start-gaw"])
def test_one_kavels_setting_is_not_spread_over_two(cli, tmp_path, command, general):
    run = cli(command, cases.write(tmp_path / "s.toml", TWO_KAVELS, **general), *COMMANDS[command])
    assert (run.code, run.out) == (2, "")
    assert "would count once for every kavel" in squeezed(run.err)


@pytest.mark.parametrize(
    "settings",
    [
        {"kavels": {"A": {"connections": CAP}}},
        {"connections": CAP, "register": {"kavel": "A"}},
        {"connections": CAP, "kavels": {"B": {"connections": {}}}},
    ],
)
def test_a_cap_stays_with_its_kavel(settings):
    table = valuation.kavels(cases.scenario(TWO_KAVELS, **settings))
    assert table.loc["B", "value"] == pytest.approx(100_000 * 8 / 15)


def test_amounts_that_change_no_value_are_set_aside():
    deals = {"units": 10, "deals": [{"year": 2030, "price": 500, "units": 10}]}
    scenario = cases.scenario(TWO_KAVELS, comparison=deals, transfer_costs={"transferor": 50})
    table = valuation.kavels(scenario)
    assert table["value"].tolist() == pytest.approx([1000 * 8 / 15, 100_000 * 8 / 15])
    (warning,) = table.attrs["warnings"]
    assert "comparison.units, transfer_costs.transferor" in warning


def test_choosing_a_kavel_says_that_it_gets_the_general_amounts(cli, tmp_path):
    path = cases.write(tmp_path / "s.toml", TWO_KAVELS, connections=CAP)
    assert "tariff_cap counts for kavel B" in squeezed(cli("value", path, "--kavel", "B").err)


def test_one_kavels_uncertainty_is_not_drawn_for_another(cli, tmp_path):
    drawn = {"maintenance.expected": {"uniform": [5, 9]}, "regulation.wacc": {"discrete": [0.06]}}
    path = cases.write(tmp_path / "s.toml", TWO_KAVELS, register={"kavel": "A"}, uncertainty=drawn)
    run = cli("simulate", path, "--kavel", "B", "--draws", 20, "--json")
    assert run.json["value"]["mean"] == pytest.approx(100_000 * 8 / 15)
    assert "maintenance.expected" in run.err


def test_a_comparison_says_when_its_euros_are_of_different_dates():
    def warnings(**changes):
        both = {"a": cases.scenario(), "b": cases.scenario(**changes)}
        return [w for w in valuation.compare(both).warnings if "different dates" in w]

    assert warnings(regulation={"wacc": 0.05}) == []
    (later,) = warnings(transfer_year=2035)
    assert later.startswith("The values") and "a: 2030, b: 2035" in later
    (earlier,) = warnings(regulation={"first_year": "half"})
    assert earlier.startswith("The NPVs") and "a: 2023, b: 2022" in earlier


@pytest.mark.parametrize("name", ["WACC shock", "low irr", "market share", "factor", "next year"])
def test_a_scenarios_name_gives_no_figure_its_unit(name):
    large = cases.scenario(assets=[{"year": 2023, "amount": 15_000, "life": 15}])
    shown = valuation.compare({"base": cases.scenario(), name: large})._repr_html_()
    words = squeezed(re.sub("<[^>]+>", " ", shown))
    assert "Value 533 8,000" in words and "IRR 6.00% 6.00%" in words
