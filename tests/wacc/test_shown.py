"""Each figure that the terminal and the JSON show, under its own label. All inputs are invented."""

import re

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from tests.wacc.simulated import market_returns, prices, share_returns
from valuation import wacc


def rows(text):
    """A table's cells by the first of them."""
    lines = (re.split(r" {2,}", line.strip()) for line in text.splitlines())
    return {first: rest for first, *rest in lines if rest}


def words(text):
    return " ".join(text.split())


OWN = """
risk_free = "2%"
market_risk_premium = "5%"
asset_beta = 0.4
gearing = "60%"
tax_rate = "20%"
debt_premium = "1.5%"
debt_fees = "0.25%"
premium_on_equity = "0.7%"
premium_post_tax = "0.3%"
premium_pre_tax = "0.5%"
inflation = "1%"
"""
# By hand: beta 0.4 × (1 + 0.8 × 1.5); after tax 0.4 × 7.1 + 0.6 × 3.75 × 0.8 + 0.3 + 0.5 × 0.8.
BUILD_UP = {
    "Risk-free rate": 0.02,
    "Market risk premium": 0.05,
    "Gearing": 0.6,
    "Tax rate": 0.2,
    "Asset beta": 0.4,
    "Equity beta": 0.88,
    "Premium on equity": 0.007,
    "Cost of equity after tax": 0.071,
    "Debt premium": 0.015,
    "Debt fees": 0.0025,
    "Cost of debt before tax": 0.0375,
    "Premium after tax": 0.003,
    "Premium before tax": 0.005,
    "Nominal WACC after tax": 0.0534,
    "Nominal WACC before tax": 0.06675,
    "Inflation": 0.01,
    "Real WACC after tax": 0.0434 / 1.01,
    "Real WACC before tax": 0.05675 / 1.01,
}


def figure(cell):
    return float(cell.removesuffix("%")) / (100 if cell.endswith("%") else 1)


@pytest.mark.parametrize("beside", [[], ["rebel-2015"]])
def test_a_waccs_lines(cli, tmp_path, beside):
    (path := tmp_path / "own.toml").write_text(OWN)
    shown = rows(cli("wacc", path, *beside).out)
    assert {label: figure(shown[label][0]) for label in BUILD_UP} == approx(BUILD_UP, abs=6e-5)
    assert [label for label in BUILD_UP if "%" not in shown[label][0]] == [
        "Asset beta",
        "Equity beta",
    ]


def test_a_waccs_json_and_the_rate_to_value_with(cli, tmp_path):
    (path := tmp_path / "own.toml").write_text(OWN)
    data = cli("wacc", path, "--json").json
    assert {line["label"]: line["value"] for line in data["build_up"]} == approx(BUILD_UP)
    assert [data[line["key"]] for line in data["build_up"] if line["key"] in data] == approx(
        [0.4, 0.88, 0.071, 0.0375, 0.0534, 0.06675, 0.0434 / 1.01, 0.05675 / 1.01]
    )
    assert re.search(r"To value with: 6\.6[78]% .*unrounded", cli("wacc", path).out)
    # ACM computes 6.33% for 2024, and applies 6.3%.
    assert re.search(r"To value with: 6\.30% .*as published", cli("wacc", "acm:2024").out)


def test_published_rates_stand_under_their_own_name_and_year(cli):
    shown = rows(cli("wacc", "acm:2023", "rebel-2015", "pwc-2022-base").out)
    assert shown["Period"] == ["2023", "-", "-"]
    assert shown["Relevered by"] == ["MM", "MM", "HP"]
    assert shown["Before tax, as published"] == ["6.70%", "4.70%", "6.60%"]
    listed = rows(cli("wacc").out)
    assert (listed["acm"][0], listed["fakton-wis-2023-high"][0]) == ("4.70%-6.70%", "7.43%")


SUPPLIER = """
[years]
2030 = { invested_capital = 1_000_000, ebit = 36_000, wacc = "4%" }
2031 = { invested_capital = 1_000_000, ebit = 52_000, wacc = "4.5%" }
[years.2032]
invested_capital = 2_000_000
ebit = 180_000
wacc = "6%"
efficiency_gain = 8_000
innovations = { 2031 = 100_000 }
"""
# By hand: 6.5% of 2,000,000 and 3% of 100,000 are reasonable; 2030 and 2031 give -9,000 and 2,000.
STEPS = {
    "Invested capital": 2_000_000,
    "Return earned (EBIT)": 180_000,
    "ROIC": 0.09,
    "WACC, nominal before tax": 0.06,
    "Premium for asymmetric risk": 0.005,
    "Allowance for innovation": 3_000,
    "Reasonable return, with both": 133_000,
    "Earned less reasonable": 47_000,
    "The same, summed over the five years before": -7_000,
    "Deducted for an earlier shortfall": 7_000,
    "Deducted for the supplier's half of efficiency": 4_000,
    "Excess return": 36_000,
}


def test_the_return_tests_steps_and_years(cli, tmp_path):
    (path := tmp_path / "supplier.toml").write_text(SUPPLIER)
    text, data = cli("return-test", path).out, cli("return-test", path, "--json").json
    shown = rows(text)
    assert text.startswith("Excess return in 2032: EUR 36,000\n")
    assert {label: shown[label][0] for label in STEPS} == {
        label: f"{value:.2%}" if 0 < value < 1 else f"EUR {value:,}"
        for label, value in STEPS.items()
    }
    assert shown["2030"] == ["3.60%", "4.00%", "0.50%", "-9,000", "0"]
    assert shown["2032"] == ["9.00%", "6.00%", "0.50%", "47,000", "36,000"]
    assert re.search(r"Year +ROIC +WACC +Premium +reasonable +return", text)
    assert {step["label"]: step["value"] for step in data["steps"]} == approx(STEPS)
    assert (data["year"], data["excess_return"]) == (2032, 36_000)
    assert [year["surplus"] for year in data["years"]] == [-9_000, 2_000, 47_000]


@pytest.fixture(scope="module")
def price_files(tmp_path_factory):
    folder, market = tmp_path_factory.mktemp("prices"), market_returns()
    close = prices(share_returns(market, 0.9, late=0.08, seed=5))
    volume = (np.arange(len(close)) >= 39) * 1
    quotes = {"Close": close, "Bid": close * 0.998, "Ask": close * 1.002, "Volume": volume}
    pd.DataFrame(quotes).to_csv(folder / "share.csv")
    prices(market).rename("Close").to_csv(folder / "index.csv")
    return folder / "share.csv", folder / "index.csv"


def test_a_betas_figures(cli, price_files):
    share, index = price_files
    command = ("beta", share, "--market", index, "--frequency", "weekly", "--vasicek", 0.1)
    text, data = cli(*command, "--prior", 0.5).out, cli(*command, "--prior", 0.5, "--json").json
    betas = wacc.estimate_betas(share, index, frequency="weekly", prior=0.5, prior_error=0.1)
    estimate, shown = betas.shares["share"], rows(text)
    fits, test = estimate.regressions, estimate.lead_lag

    assert estimate.equity_beta < fits["weekly"].beta - 0.05
    error = fits["weekly"].standard_error
    assert shown["share"] == [f"{estimate.equity_beta:.3f}", f"{error:.3f}", "weekly", "passes"]
    assert shown["daily"] == ["weekly", "monthly"]
    for label, name, form in [
        ("Beta", "beta", ".3f"),
        ("Standard error", "standard_error", ".3f"),
        ("R squared", "r_squared", ".2f"),
        ("Number of returns", "observations", "d"),
        ("Autocorrelation (Breusch-Godfrey), p", "autocorrelation_p", ".3f"),
        ("Heteroskedasticity (White), p", "heteroskedasticity_p", ".3f"),
    ]:
        figures = [getattr(fit, name) for fit in fits.values()]
        assert shown[label] == [format(each, form) for each in figures]
        assert [fit[name] for fit in data["shares"][0]["regressions"].values()] == figures
    assert shown["PwC's filters"] == ["-", "passes", "fails"]
    for sentence in [
        "toward 0.5 by Vasicek's adjustment, with a standard error of 0.1 ",
        "3 January 2022 to 27 December 2024",
        f"p is {test.day_before_p:.3f} for the market's day before, {test.day_after_p:.3f} for its"
        f" day after and {test.joint_p:.3f} for both",
        "spread is 0.40% (at most 1%); days traded, 95.0% (at least 90%)",
    ]:
        assert sentence in words(text)
    assert data["vasicek"] == {"prior": 0.5, "prior_error": 0.1}
    assert data["shares"][0]["equity_beta"] == estimate.equity_beta
    assert data["shares"][0]["lead_lag"].items() >= vars(test).items()


def test_printed_and_recomputed_figures_keep_their_columns(cli):
    text = words(cli("reproduce").out)
    for line in [
        "Table Row Column Printed Computed",
        "28 NCW -85 -66.53 slip 1",
        "30 IRR 10.83% 10.8171% slip 2",
        "29 4 of 11",
        "Slip 2: The report uses the rounded tariff",
        "722 cells: 711 match at printed precision, 11 are slips in the report, 0 differ",
        "Figure Printed Computed Allowed",
        "WACC as applied, 2024 6.3% 6.33% 0.050 match",
        "Equity beta, 2018 0.61 0.705 slip",
    ]:
        assert line in text
