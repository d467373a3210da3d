"""Expected values are worked out from the rule's text. One point of return is EUR 10,000."""

from pathlib import Path

import pytest
from pytest import approx

from valuation.base.errors import InputError
from valuation.wacc.return_test.accounts import Accounts
from valuation.wacc.return_test.rule import run_return_test

EXAMPLE = Path(__file__).parents[2] / "scenarios" / "wacc" / "return-test.toml"


def run(*points, reading="own_year", **last_year):
    """Years from 2030 at a WACC of 5%, so 5.5 points are reasonable while the premium applies."""
    years = {
        2030 + at: {"invested_capital": 1e6, "ebit": each * 1e4, "wacc": 0.05}
        for at, each in enumerate(points)
    }
    years[max(years)] |= last_year
    return run_return_test(Accounts(years=years, premium_lapses_on=reading))


def test_the_reasonable_return_is_the_last_row_of_acms_tables():
    printed = [5.2, 5.5, 5.8, 6.1, 6.4, 7.2, 6.8, 6.8, 7.0, 7.0, 7.0]
    years = {year: {"invested_capital": 100, "roic": 0} for year in range(2018, 2029)}
    results = run_return_test(Accounts(years=years)).years
    assert [each.reasonable_return for each in results] == approx(printed)


@pytest.mark.parametrize(
    ("points", "excess"),
    [
        ([7.5], 20_000),
        ([5.5], 0),
        ([2], 0),
        ([4.5, 7.5], 10_000),
        ([1.5, 7.5], 0),
        ([4.5, 5.5, 5.5, 5.5, 5.5, 7.5], 10_000),  # five years back still counts
        ([4.5, 5.5, 5.5, 5.5, 5.5, 5.5, 7.5], 20_000),  # six years back does not
        ([4.5, 6.5, 7.5], 20_000),  # a shortfall is made good once
        ([7.5, 5.5, 7.5], 20_000),  # an earlier excess is not charged again
    ],
)
def test_look_back(points, excess):
    assert run(*points).tested.excess_return == excess


@pytest.mark.parametrize(
    ("points", "has_premium"),
    [
        ([6, 6, 6, 6], [1, 1, 0, 0]),
        ([6, 5, 6, 6, 6], [1, 1, 1, 1, 0]),
        ([6, 5.5, 6, 6], [1, 1, 1, 1]),
        ([5.4, 5.4, 5.4], [1, 1, 1]),
        ([6, 6, 5, 5.2, 5.2], [1, 1, 0, 0, 0]),
        ([6, 6, 4.9, 6, 6, 6], [1, 1, 0, 1, 1, 0]),
    ],
)
def test_the_premium_lapses_and_returns(points, has_premium):
    assert [each.premium for each in run(*points).years] == [0.005 * on for on in has_premium]


def test_both_readings_of_the_lapse_are_told_when_they_differ():
    # Two years of 1 point above only make good a shortfall of 3.
    points = (2.5, 6.5, 6.5, 8.5)
    assert run(*points).tested.excess_return == 25_000
    assert run(*points, reading="after_look_back").tested.excess_return == 20_000
    assert "EUR 20,000" in run(*points).warnings[-1]
    assert run(5.5, 5.5, 5.5, 5.5, 5.5, 7.5).warnings == ()


@pytest.mark.parametrize(("gain", "excess"), [(8_000, 16_000), (50_000, 10_000)])
def test_the_supplier_keeps_half_of_the_excess_due_to_efficiency(gain, excess):
    assert run(7.5, efficiency_gain=gain).tested.excess_return == excess


@pytest.mark.parametrize(
    ("innovations", "allowance"),
    [
        ({2030: 30_000}, 900),
        ({2030: 29_999}, 0),
        ({2021: 20_000, 2025: 20_000}, 1_200),
        ({2020: 100_000}, 0),
        ({2020: 20_000, 2025: 20_000}, 0),
    ],
)
def test_innovation_needs_three_percent_and_lasts_ten_years(innovations, allowance):
    test = run(7.5, innovations=innovations)
    assert test.tested.excess_return == 20_000 - allowance
    assert any("no allowance" in warning for warning in test.warnings) == (not allowance)


def test_a_short_history_and_a_wacc_other_than_acms_are_flagged():
    figures = {"invested_capital": 1e6, "roic": "9%", "wacc": "6.8%"}
    history, rate = run_return_test(Accounts(years={2024: figures})).warnings
    assert "2019, 2020, 2021, 2022, 2023" in history and "ACM set 6.3%" in rate


GOOD = {"invested_capital": 100, "ebit": 5}


@pytest.mark.parametrize(
    ("years", "message"),
    [
        ({}, "empty"),
        ({2020: GOOD, 2022: GOOD}, "skips 2021"),
        ({2017: GOOD}, "needs a wacc"),
        ({2020: GOOD | {"roic": 0.05}}, "not both"),
        ({2020: {"invested_capital": 100, "roic": 7}}, "write 0.07"),
        ({2020: GOOD | {"invested_capital": 0}}, "more than 0"),
        ({2020: GOOD | {"innovations": {2021: 5}}}, "later year"),
        ({2020: GOOD | {"innovations": {2020: 101}}}, "cannot exceed"),
    ],
)
def test_bad_figures(years, message):
    with pytest.raises(InputError, match=message):
        Accounts(years=years)


def test_the_command_gives_euros_and_an_article_for_each_step(cli):
    # 1,000,000 − 630,000 − 15,000 − 150,000 of earlier shortfall − 30,000 for efficiency.
    result = cli("return-test", EXAMPLE, "--json").json
    assert (result["year"], result["excess_return"]) == (2024, 175_000)
    assert {step["key"]: step["article"] for step in result["steps"]}["premium"] == "6a"
    text = cli("return-test", EXAMPLE).out
    assert "Excess return in 2024: EUR 175,000" in text
    assert text.isascii() and max(map(len, text.splitlines())) <= 80
    assert cli("return-test", EXAMPLE, "--year", 2022, "--json").json["excess_return"] == 0
    assert cli("return-test", EXAMPLE, "--year", 2030).code == 2
