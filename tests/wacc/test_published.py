import statistics
from dataclasses import replace
from pathlib import Path

import pytest
from pytest import approx

from valuation import wacc
from valuation.base.errors import InputError
from valuation.studies.reproduction import compare
from valuation.wacc.published import read_data
from valuation.wacc.rates import name_or_file, published_names, scenario_rate
from valuation.wacc.reproduction import Figure, reproduce_wacc

EXAMPLES = Path(__file__).parents[2] / "scenarios" / "wacc"


@pytest.fixture(scope="module")
def figures():
    return reproduce_wacc()


def test_every_figure_matches_or_is_a_listed_slip(figures):
    others = [(f.group, f.printed, f.right, f.status) for f in figures if f.status != "match"]
    assert others == [
        ("acm-draft-2022", 0.61, 0.705, "slip"),
        ("acm-draft-2022", 3.92, 4.385, "slip"),
        ("acm-draft-2022", 4.50, 4.88, "slip"),
        ("pwc-2022", 0.50, 0.51, "slip"),
        ("rebel-2015", 1.56, 1.66, "slip"),
        ("rebel-2015", 0.83, 1.13, "slip"),
    ]
    assert all(f.tolerance <= (0.1, 0.03)[f.decimals - 1] for f in figures if "WACC" in f.label)


def test_a_wrong_figure_is_a_mismatch_also_when_it_is_a_slip(cli, monkeypatch):
    figure = Figure("acm", "label", printed=5.0, computed=5.04, tolerance=0.03, unit="percent")
    assert figure.status == "mismatch"
    assert replace(figure, slip="cause", right=5.04).status == "slip"
    assert replace(figure, slip="cause", right=5.2).status == "mismatch"
    monkeypatch.setattr(compare, "reproduce_wacc", lambda: [replace(figure, is_one_peer=True)])
    run = cli("reproduce", "wacc")
    assert run.code == 1 and "MISMATCH" in run.out


def test_the_reproduction_fits_a_terminal(cli):
    text = cli("reproduce", "wacc").out
    assert text.isascii() and max(map(len, text.splitlines())) <= 80
    assert "Known slips: 6. Mismatches: 0." in text


def test_acm_relevered_2018_with_the_gearing_for_debt_over_equity():
    equity_beta = wacc.relever(0.47, gearing=0.40 / 1.40, tax_rate=0.25)
    cost_of_equity = 0.86 + equity_beta * 5
    assert equity_beta == approx(0.61, abs=0.005)
    assert cost_of_equity == approx(3.92, abs=0.0051)
    assert 0.4 * 3.42 + 0.6 * cost_of_equity / 0.75 == approx(4.50, abs=0.005)


def test_rebels_mean_and_median_follow_from_another_premium_for_elia():
    premiums = (read_data("rebel-2015-peers")["debt_premium"]["peers"] | {"Elia": 0.96}).values()
    assert statistics.mean(premiums) == approx(1.56, abs=0.005)
    assert statistics.median(premiums) == approx(0.83)


def test_rounding_cannot_explain_pwcs_five_year_beta():
    sectors = read_data("pwc-2022-peers")["sectors"]
    lowest = [
        statistics.median(
            (raw - 0.005) * (ratio - 0.05) / 100
            for _, raw, ratio, kept in sector["five_year_monthly"]["peers"]
            if kept
        )
        for sector in sectors
    ]
    assert statistics.fmean(lowest, [sector["weight"] for sector in sectors]) > 0.505


def test_acm_is_the_rounded_row_of_the_decisions():
    rates = [0.047, 0.05, 0.053, 0.056, 0.059, 0.067, 0.063, 0.063, 0.065, 0.065, 0.065]
    acm = scenario_rate("acm")
    assert acm.rate == dict(zip(range(2018, 2029), rates, strict=True))
    assert all(line.label.endswith("(2026-2028)") for line in acm.build_up)
    assert scenario_rate("ACM:2023").rate == 0.067


@pytest.mark.parametrize("name", published_names())
def test_each_set_says_in_both_languages_what_it_is_and_is_not(name):
    rate = scenario_rate(name)
    assert "not for a handover valuation" in rate.warnings[0]
    for text in (rate.description, *rate.warnings):
        assert text.to("nl") and text.to("nl") != text
    assert all(line.label.to("nl") and line.formula.to("nl") for line in rate.build_up)


def test_a_post_tax_headline_is_not_taken_for_the_rate():
    rate = scenario_rate("pwc-2022-sector")
    assert rate.rate == 0.093
    assert "7.0% often cited" in rate.warnings[1]


def test_the_draft_warns_that_it_is_superseded_and_of_its_slip():
    warnings = " ".join(scenario_rate("acm-draft-2022").warnings)
    assert "superseded" in warnings and "4.88%" in warnings


def test_a_file_gives_its_nominal_pre_tax_rate(tmp_path):
    path = tmp_path / "mine.toml"
    path.write_text('based_on = "rebel-2015"\ncost_of_debt = "4%"\ninflation = 0.02\n')
    rate = scenario_rate(path)
    assert rate.rate == approx(0.49 * 0.04 + (0.51 * 0.018 + 0.29 * 0.8775 * 0.05) / 0.75)
    assert rate.source.path == path
    assert "takes the nominal one" in rate.warnings[0]
    sources = {line.label: line.formula for line in rate.build_up}
    assert sources["Cost of debt before tax"] == "mine.toml"
    assert sources["Gearing"].to("nl") == "Rebel 2015, hoofdstuk 5"


@pytest.mark.parametrize(
    ("name", "hint"),
    [
        ("fakton-wis-2023", "fakton-wis-2023-low, fakton-wis-2023-high"),
        ("pwc-2022", "stands for a range"),
        ("rebel", 'Did you mean "rebel-2015"'),
        ("acm-2024", '"acm:2024"'),
        ("acm:2030", "2018 to 2028"),
        ("rebel-2015:2015", "does not go by year"),
    ],
)
def test_a_name_that_is_not_one_rate(name, hint):
    with pytest.raises(InputError, match=hint):
        scenario_rate(name)


def test_one_command_values_at_the_rate_of_a_file(cli, tmp_path):
    scenario = tmp_path / "s.toml"
    scenario.write_text(
        "transfer_year = 2030\nassets = [{ year = 2023, amount = 1000, life = 15 }]\n"
        "regulation.wacc = 0.03\n"
    )
    result = cli("value", scenario, "--wacc", EXAMPLES / "own.toml", "--json").json
    by_hand = 0.5 * 0.0415 + 0.5 * (0.025 + 0.45 * 1.742 * 0.05) / 0.742
    assert result["methods"]["npv_b"]["transferee"]["irr"] == approx(by_hand)


def test_names_are_told_from_files():
    typed = ["acm:2024", "rebel", "a.toml", "C:\\a"]
    assert [*map(name_or_file, typed)] == ["acm:2024", "rebel", Path("a.toml"), Path("C:\\a")]


def test_the_list_names_every_set(cli):
    assert [each["name"] for each in cli("wacc", "--json").json["sets"]] == published_names()
    assert all(name in cli("wacc").out for name in published_names())


def test_json_of_a_set_by_year(cli):
    acm = cli("wacc", "acm", "--json").json
    assert (acm["year"], acm["scenario_rate"]) == (2028, 0.065)
    assert acm["pre_tax"] == approx(0.065, abs=0.0003)
    assert [each["year"] for each in acm["years"]] == [*range(2018, 2029)]


def test_a_range_is_compared_side_by_side(cli):
    sets = cli("wacc", "fakton-wis-2023", "--json").json["sets"]
    assert [each["pre_tax"] for each in sets] == approx([0.0668, 0.0743], abs=5e-5)


def test_a_changed_set_is_recomputed_and_loses_its_printed_rate(cli):
    changed = cli("wacc", "fakton-wis-2023-low", "--set", "cost_of_debt=5,6%", "--json").json
    assert changed["scenario_rate"] == changed["pre_tax"] == approx(0.0743, abs=5e-5)
    assert changed["printed"] == {}


@pytest.mark.parametrize(
    ("change", "hint"),
    [("gearing", "KEY=VALUE"), ("gearing=44", "write 0.44"), ("gering=0.4", '"gearing"')],
)
def test_a_bad_change(cli, change, hint):
    run = cli("wacc", "rebel-2015", "--set", change)
    assert run.code == 2 and hint in run.err


@pytest.mark.parametrize(
    "arguments",
    [[], published_names(), ["rebel-2015"], [EXAMPLES / "peers.toml", "acm:2026"]],
)
def test_output_fits_a_terminal(cli, arguments):
    run = cli("wacc", *arguments)
    assert run.code == 0 and run.out.isascii()
    assert max(map(len, run.out.splitlines())) <= 80
