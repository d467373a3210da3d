"""Betas and the return test, for those who import them."""

from datetime import date
from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

from valuation import InputError, wacc

EXAMPLES = Path(__file__).parents[2] / "scenarios" / "wacc"
PRICES, INDEX = EXAMPLES / "prices.csv", "Invented index"


@pytest.mark.parametrize("files", [PRICES, str(PRICES), [PRICES]])
def test_a_beta_is_covariance_over_variance_in_the_period_asked_for(files):
    changes = pd.read_csv(PRICES, index_col=0)["2022-06-01":"2024-06-28"].pct_change()
    betas = wacc.estimate_betas(
        files, INDEX, start=date(2022, 6, 1), end=date(2024, 6, 28), frequency="daily"
    )
    expected = (changes.cov()[INDEX] / changes[INDEX].var()).drop(INDEX).to_dict()
    assert {name: each.equity_beta for name, each in betas.shares.items()} == approx(expected)


@pytest.mark.parametrize(
    ("key", "options"),
    [
        ("frequency", {"frequency": "yearly"}),
        ("dated", {"dated": "middle"}),
        ("decimal", {"decimal": "comma"}),
        ("date_order", {"date_order": "ymd"}),
        ("prior", {"prior": 0.8}),
        ("start", {"start": 2022}),
        ("start", {"start": date(2024, 1, 1), "end": date(2023, 1, 1)}),
    ],
)
def test_a_bad_argument_is_named(key, options):
    with pytest.raises(InputError) as refusal:
        wacc.estimate_betas(PRICES, INDEX, **options)
    assert refusal.value.problems[0].place["key"] == key


def test_dates_without_an_order_are_one_problem_with_a_place(tmp_path):
    path = tmp_path / "share.csv"
    path.write_text("date,close\n" + "".join(f"{day:02}/12/2022,10\n" for day in range(1, 12)))
    with pytest.raises(InputError, match="--date-order") as refusal:
        wacc.estimate_betas(path, PRICES)
    (problem,) = refusal.value.problems
    assert (problem.place["line"], problem.place["column"]) == (2, "date")


def test_the_readers_remarks_are_shown_once_with_their_file(cli, tmp_path):
    path = tmp_path / "prices.xlsx"
    table = pd.read_csv(PRICES, parse_dates=["date"])
    options = {"options": {"date_1904": True}}
    table.to_excel(path, index=False, engine="xlsxwriter", engine_kwargs=options)
    run = cli("beta", path, "--market", INDEX, "--json")
    (warning,) = run.json["warnings"]
    assert warning.startswith("prices.xlsx") and "1904" in warning and "1904" in run.err


def test_the_return_test_takes_a_path():
    path = str(EXAMPLES / "return-test.toml")
    assert wacc.run_return_test(path).tested.excess_return == 175_000
    assert wacc.run_return_test(path, 2022).tested.surplus == 100_000
    with pytest.raises(InputError, match="no figures"):
        wacc.run_return_test(path, 2022.5)
