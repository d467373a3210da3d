"""What the engine's shortcuts need of every regime, and whether each record tells the truth."""

import ast
import random
from dataclasses import MISSING, fields
from datetime import date
from typing import get_args

import numpy as np
import pytest

from tests import cases
from tests.cases import MIXED, SIMPLE, changed, random_settings, scenario, valued
from tests.engine.reference import Reference
from tests.engine.reference_within_year import DatedReference
from valuation.appraisal.appraisal import appraise
from valuation.appraisal.returns import method_results
from valuation.engine.regimes import TariffRegime, regime_of
from valuation.settings.regulation import Regime
from valuation.studies.risk.draws import evaluate
from valuation.studies.risk.targets import changes_for, find_target

REGIMES = get_args(Regime)
every_regime = pytest.mark.parametrize("tariff", REGIMES)
both_bases = pytest.mark.parametrize("basis", ["current", "at_investment"])


def cents(expected):
    return pytest.approx(expected, abs=0.005, rel=0)


def gaw(tariff, base=MIXED, **changes):
    return valued(changed(base, regulation={"tariff": tariff}), **changes).schedule.gaw


def test_the_other_tests_draw_from_every_regime():
    assert cases.REGIMES == REGIMES


def test_a_record_must_state_every_fact():
    assert {(f.default, f.default_factory) for f in fields(TariffRegime)} == {(MISSING, MISSING)}


def test_an_unknown_regime_is_never_taken_for_another():
    with pytest.raises(AssertionError, match="unheard_of"):
        regime_of("unheard_of")
    settings = changed(SIMPLE, regulation={"tariff": "unheard_of"})
    with pytest.raises(NotImplementedError, match="unheard_of"):
        Reference(settings)
    with pytest.raises(NotImplementedError, match="unheard_of"):
        DatedReference(settings, date(2030, 6, 30))


def test_only_the_lookups_branch_on_the_name_of_a_regime():
    def tested(node):
        if isinstance(node, ast.Compare):
            sides = [node.left, *node.comparators]
            return [each for side in sides for each in getattr(side, "elts", [side])]
        if isinstance(node, ast.MatchValue):
            return [node.value]
        return node.keys if isinstance(node, ast.Dict) else []

    package = cases.ROOT / "valuation"
    branching = {
        file.relative_to(package).as_posix()
        for file in package.rglob("*.py")
        if file.relative_to(package).parts[0] != "settings"  # It has their labels.
        for node in ast.walk(ast.parse(file.read_text("utf-8")))
        for each in tested(node)
        if isinstance(each, ast.Constant) and each.value in REGIMES
    }
    assert branching == {"engine/regimes.py", "reports/workbook/regimes.py"}


@every_regime
@pytest.mark.parametrize("day", [(12, 31), (6, 30)])
@pytest.mark.parametrize("seed", range(2000, 2006))
def test_every_regime_agrees_with_the_row_by_row_calculation(tariff, day, seed):
    settings = changed(random_settings(random.Random(seed)), regulation={"tariff": tariff})
    day = date(settings["transfer_year"], *day)
    found = method_results(appraise(scenario(settings, transfer_date=day)))
    prices = {key: method.price for key, method in found.items()}
    assert prices == cents(DatedReference(settings, day).prices())


@every_regime
@both_bases
def test_the_roll_forward_adds_up_and_the_benchmark_is_the_gaw(tariff, basis):
    result = valued(MIXED, regulation={"tariff": tariff, "wacc_basis": basis})
    moved = result.roll_forward
    assert list(moved.drop(columns="closing").sum(axis=1)) == cents(list(moved.closing))
    assert result.benchmark == cents(result.gaw)


@every_regime
def test_the_gaw_is_linear_in_the_amount_whatever_the_kind_or_category(tariff):
    row = {"year": 2023, "amount": 1000, "life": 12.5}
    more = [row | {"amount": 2500, "category": "substation"}, row | {"amount": 500, "kind": "bak"}]
    one = gaw(tariff, SIMPLE, assets=[row])
    assert list(gaw(tariff, SIMPLE, assets=[row, *more])) == cents(list(3 * one))


@every_regime
@pytest.mark.parametrize("first_year", ["next", "half", "full"])
def test_a_row_has_no_gaw_outside_its_life(tariff, first_year):
    rows = [
        {"year": 2010, "amount": 0, "life": 30},
        {"year": 2015, "amount": 1000, "life": 7.25},
        {"year": 2015, "amount": 1000, "life": 20, "retired": 2023},
    ]
    by_year = gaw(tariff, SIMPLE, assets=rows, regulation={"first_year": first_year})
    assert list(by_year.index[by_year.abs() > 1e-9]) == list(range(2015, 2023))


@every_regime
def test_land_keeps_its_amount_and_is_indexed_if_the_record_says_so(tariff):
    land = [{"year": 2023, "amount": 1000, "life": 0}]
    factor = 1.02 if regime_of(tariff).is_indexed else 1
    found = gaw(tariff, SIMPLE, assets=land, regulation={"tariff_growth": 0.03})
    assert list(found) == cents([1000 * factor**age for age in range(8)])


@every_regime
@pytest.mark.parametrize(
    "changes",
    [
        {"connections": {"planned": 900, "actual": 500, "leegloop": 0.02, "tariff_cap": 10}},
        {"maintenance": {"allowance": 0, "expected": 5, "backlog": {2043: 1e6}}},
        {"regulation": {"discount_rate": 0.09}},
    ],
)
def test_the_gaw_ignores_what_the_bridge_takes_it_to_ignore(tariff, changes):
    assert list(gaw(tariff, **changes)) == cents(list(gaw(tariff)))


@every_regime
@pytest.mark.parametrize(
    ("fact", "key"), [("is_indexed", "index"), ("uses_growth", "tariff_growth")]
)
def test_a_rate_moves_the_gaw_only_if_the_record_says_so(tariff, fact, key):
    moved = (gaw(tariff, regulation={key: 0.045}) - gaw(tariff)).abs().max() > 0.005
    assert moved == getattr(regime_of(tariff), fact)


@every_regime
def test_the_record_names_the_method_that_equals_the_benchmark(tariff):
    result, stated = valued(MIXED, regulation={"tariff": tariff}), regime_of(tariff).equal_method
    equal = [key for key, m in result.methods.items() if m.price == cents(result.benchmark)]
    assert equal == ([stated.key] if stated else [])


@every_regime
@both_bases
@pytest.mark.parametrize("day", [date(2040, 12, 31), date(2040, 6, 30)])
@pytest.mark.parametrize(
    ("path", "values"),
    [
        ("regulation.wacc.2027", [0.03, 0.08]),
        ("regulation.index", [0.0, 0.04]),
        ("regulation.tariff_growth", [-0.01, 0.03]),
        ("regulation.lives.substation", [12.25, 70.0]),
    ],
)
def test_draws_at_once_equal_single_valuations(tariff, basis, day, path, values):
    rows = [*MIXED["assets"], {"year": 2028, "amount": 9e5, "life": 30, "category": "substation"}]
    regulation = {"tariff": tariff, "wacc_basis": basis}
    base = appraise(scenario(MIXED, assets=rows, regulation=regulation, transfer_date=day))
    target = find_target(base, path)
    singles = [base.with_changes(changes_for(base, {target: x})).advised.value[0] for x in values]
    assert list(evaluate(base, {target: np.array(values)}).value) == cents(singles)
