"""A workbook whose formulas disagree with the engine is refused, and no other one."""

import random
from dataclasses import MISSING, fields, replace
from datetime import date
from itertools import permutations
from typing import get_args

import pytest

import valuation
from tests.cases import MIXED, SIMPLE, changed, random_settings, valued
from valuation.reports.workbook import build, regimes
from valuation.reports.workbook.agreement import WorkbookMismatchError
from valuation.reports.workbook.functions import NA
from valuation.settings.regulation import Regime

REGIMES = get_args(Regime)


def sabotage(monkeypatch, **changes):
    monkeypatch.setattr(
        build, "formulas_of", lambda name: replace(regimes.formulas_of(name), **changes)
    )


def test_a_twin_must_state_every_fact():
    defaults = {(f.default, f.default_factory) for f in fields(regimes.RegimeFormulas)}
    assert defaults == {(MISSING, MISSING)}


def test_an_unknown_regime_has_no_formulas():
    with pytest.raises(AssertionError, match="unheard_of"):
        regimes.formulas_of("unheard_of")


@pytest.mark.parametrize("name", ["book.xlsx", "dossier.zip"])
def test_another_regimes_formulas_are_refused_and_nothing_is_written(tmp_path, monkeypatch, name):
    sabotage(monkeypatch, closing_gaw=regimes.INDEXED.closing_gaw)
    with pytest.raises(valuation.InputError) as refusal:
        valuation.report(valued(), tmp_path / name)
    # 1000 × 14/15, with and without a year of 2% inflation.
    assert "GAW in 2024: EUR 952.00 in the workbook, and EUR 933.33 in" in str(refusal.value)
    assert "Er is niets geschreven" in refusal.value.text.to("nl")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("tariff", "other"),
    # The annuity's formulas need a cell for the growth, which other workbooks lack.
    [pair for pair in permutations(REGIMES, 2) if pair[1] != "annuity"],
)
def test_transfer_costs_in_another_regime_are_refused(monkeypatch, tariff, other):
    """Their present value is the same in every regime, so no price or NPV shows it."""
    sabotage(monkeypatch, cost_balance=regimes.formulas_of(other).cost_balance)
    result = valued(regulation={"tariff": tariff}, transfer_costs={"transferee": 50})
    with pytest.raises(WorkbookMismatchError, match="transferee's costs in 2031"):
        build.workbook(result, "en")


@pytest.mark.parametrize(
    ("fault", "words"),
    [(lambda gaw: gaw * 1.000_000_01, "GAW in 2010"), (lambda gaw: gaw + NA(), "no number")],
)
def test_a_few_cents_in_millions_or_an_error_value_is_refused(monkeypatch, fault, words):
    sabotage(monkeypatch, closing_gaw=lambda row: fault(regimes.LINEAR.closing_gaw(row)))
    with pytest.raises(WorkbookMismatchError, match=words):
        build.workbook(valued(MIXED, regulation={"tariff": "linear"}), "en")


@pytest.mark.parametrize(
    ("writer", "column", "words"),
    [
        ("write_tariffs", "tariff", "Capital tariff in 2038"),
        ("write_tariffs", "tariff_pv", "Benchmark"),
        ("write_corrections", "technical", "Technical correction"),
        ("write_corrections", "functional", "Functional correction"),
        ("write_register", "book_value", "Historical cost: price"),
        ("write_register", "indexed_book_value", "Indexed asset value: price"),
    ],
)
def test_a_cent_in_any_other_figure_is_refused(monkeypatch, writer, column, words):
    write = getattr(build, writer)

    def a_cent_off(*arguments):
        written = write(*arguments)
        getattr(written, column).values[-1] += 0.01
        return written

    monkeypatch.setattr(build, writer, a_cent_off)
    with pytest.raises(WorkbookMismatchError, match=words):
        build.workbook(valued(), "en")


LARGEST = {"year": 2001, "amount": 1e12, "life": 47.3}
EXTREMES = {
    "largest": {"assets": [LARGEST | {"year": 2000 + n} for n in range(30)]},
    "cancelling": {"assets": [LARGEST, LARGEST | {"amount": 1e12 - 1, "kind": "subsidy"}]},
    "negative-wacc": {"assets": [LARGEST], "regulation": {"wacc": -0.5}},
    "long-ago": {"assets": [LARGEST | {"year": 1850, "life": 200}], "regulation": {"wacc": 0.2}},
    "high-index": {"assets": [LARGEST | {"life": 47.7}], "regulation": {"index": 0.99}},
    "brief-life": {"assets": [LARGEST | {"life": 1e-6}]},
    "dear-deal": {
        "comparison": {"units": 7e3, "deals": [{"year": 1990, "price": 1e12, "units": 3}]}
    },
    "dear-upkeep": {"maintenance": {"allowance": 1e12, "expected": 1e12 - 1, "price_year": 2000}},
}


@pytest.mark.parametrize("tariff", REGIMES)
@pytest.mark.parametrize("name", EXTREMES)
def test_rounding_at_the_limits_raises_no_alarm(tariff, name):
    settings = changed(SIMPLE, regulation={"tariff": tariff}, transfer_date=date(2030, 3, 14))
    assert build.workbook(valued(settings, **EXTREMES[name]), "en")


@pytest.mark.parametrize("tariff", REGIMES)
@pytest.mark.parametrize("seed", range(4))
def test_every_twin_agrees_with_its_regime(tariff, seed):
    settings = changed(random_settings(random.Random(seed)), transfer_costs={"transferee": 2e5})
    if seed % 2:
        settings["transfer_date"] = date(settings["transfer_year"], 6, 30)
    assert build.workbook(valued(settings, regulation={"tariff": tariff}), "en")
