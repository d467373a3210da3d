import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from valuation import wacc
from valuation.base.errors import InputError

EXAMPLES = Path(__file__).parents[2] / "scenarios" / "wacc"
ROUND = {
    "risk_free": 0.02,
    "market_risk_premium": 0.05,
    "asset_beta": 0.4,
    "gearing": 0.5,
    "tax_rate": 0.25,
    "debt_premium": 0.02,
}


def calculate(**changes):
    return wacc.calculate(wacc.Parameters(**ROUND | changes))


def write(folder, **changes):
    path = folder / "wacc.toml"
    settings = (ROUND | changes).items()
    path.write_text("".join(f"{key} = {value!r}\n" for key, value in settings if value is not None))
    return path


# By hand: beta 0.4 × 1.75 = 0.7; equity 5.5%; debt 4%; after tax 2.75% + 1.5%.
@pytest.mark.parametrize(
    ("changes", "equity_beta", "cost_of_equity", "post_tax"),
    [
        ({}, 0.7, 0.055, 0.0425),
        ({"relever": "harris_pringle"}, 0.8, 0.06, 0.045),
        ({"gearing": 0}, 0.4, 0.04, 0.04),
        ({"debt_premium": None, "cost_of_debt": 0.06}, 0.7, 0.055, 0.05),
        ({"debt_fees": 0.004}, 0.7, 0.055, 0.044),
        ({"premium_on_equity": 0.01}, 0.7, 0.065, 0.0475),
        ({"premium_post_tax": 0.01}, 0.7, 0.055, 0.0525),
        ({"premium_pre_tax": 0.01}, 0.7, 0.055, 0.05),
        ({"risk_free": "-0,5%"}, 0.7, 0.03, 0.020625),
    ],
)
def test_worked_cases(cli, tmp_path, changes, equity_beta, cost_of_equity, post_tax):
    result = cli("wacc", write(tmp_path, **changes), "--json").json
    assert result["equity_beta"] == approx(equity_beta)
    assert result["cost_of_equity"] == approx(cost_of_equity)
    assert result["post_tax"] == approx(post_tax)
    assert result["pre_tax"] == approx(post_tax / 0.75)


def test_real_rates_follow_fisher():
    result = calculate(inflation=0.02)
    assert result.real_post_tax == approx(0.0220588, abs=1e-7)
    assert result.real_pre_tax == approx(0.0359477, abs=1e-7)
    assert calculate().real_pre_tax is None


@given(st.floats(0, 0.95), st.floats(0, 0.6))
def test_pre_tax_equals_the_formula_that_acm_prints(gearing, tax):
    result = calculate(gearing=gearing, tax_rate=tax)
    assert result.pre_tax == approx(
        gearing * 0.04 + (1 - gearing) * result.cost_of_equity / (1 - tax)
    )


@given(st.floats(0, 0.95), st.sampled_from(["modigliani_miller", "harris_pringle"]))
def test_without_tax_and_with_riskless_debt_gearing_does_not_matter(gearing, method):
    assert calculate(gearing=gearing, tax_rate=0, debt_premium=0, relever=method).pre_tax == approx(
        0.04
    )


def test_peers_are_unlevered_and_their_sector_medians_weighted():
    # Networks: 0.56 / 1.75, 0.60 / 1.5 and 0.36. Energy: 0.60 and 0.72.
    parameters = wacc.load(EXAMPLES / "peers.toml")
    assert wacc.calculate(parameters).asset_beta == approx((2 * 0.36 + 0.66) / 3)
    equal = parameters.model_copy(update={"sector_weights": {}})
    assert wacc.calculate(equal).asset_beta == approx(0.51)


@pytest.mark.parametrize(("kind", "expected"), [("median", 0.3), ("mean", 0.4)])
def test_peers_without_sectors(kind, expected):
    peers = [{"name": str(beta), "asset_beta": beta} for beta in (0.2, 0.3, 0.7)]
    assert calculate(asset_beta=None, peers=peers, peer_average=kind).asset_beta == approx(expected)


@pytest.mark.parametrize(
    ("peers", "weights", "message"),
    [
        ([{"equity_beta": 1}], {}, "equity_beta with gearing"),
        ([{"equity_beta": 1, "gearing": 0.5}], {}, "its own tax_rate"),
        ([{"asset_beta": 1, "gearing": 0.5}], {}, "asset_beta alone"),
        ([{"asset_beta": 1, "sector": "a"}, {"asset_beta": 1}], {}, "every peer a sector"),
        ([{"asset_beta": 1, "sector": s} for s in "aA"], {}, "one way"),
        ([{"asset_beta": 1, "sector": "a"}], {"b": 1}, "one weight for each"),
    ],
)
def test_unusable_peers(peers, weights, message):
    named = [{"name": "x", **peer} for peer in peers]
    with pytest.raises(InputError, match=message):
        calculate(asset_beta=None, peers=named, sector_weights=weights)


@pytest.mark.parametrize(
    ("changes", "hint"),
    [
        ({"gearing": 44}, "write 0.44"),
        ({"gearing": 1}, "100% leaves no equity"),
        ({"gearing": "100%"}, "100% leaves no equity"),
        ({"gearing": 1.5}, "not debt / equity"),
        ({"gearing": -0.1}, "from 0%"),
        ({"cost_of_debt": 0.04}, "not both"),
        ({"debt_premium": None}, "either cost_of_debt"),
        ({"debt_premium": 0.8}, "write 0.008"),
        ({"debt_fees": 0.15}, "write 0.0015"),
        ({"debt_premium": None, "cost_of_debt": 0.04, "debt_fees": 0.002}, "includes any fees"),
        ({"tax_rate": 25.8}, "write 0.258"),
        ({"tax_rate": 0.99}, "Check tax_rate"),
        ({"asset_beta": 44}, "such as 0.44"),
        ({"asset_beta": None}, "asset_beta is missing"),
        ({"risk_free": float("nan")}, "risk_free"),
        ({"riskfree": 0.02}, 'Did you mean "risk_free"'),
        ({"relever": "hamada"}, "harris_pringle"),
        ({"format": 2}, "format"),
        ({"based_on": "acm"}, "acm:2028"),
        ({"based_on": 3}, "based_on"),
        ({"transfer_year": 2030}, "This is a scenario"),
    ],
)
def test_bad_file_gets_a_hint(cli, tmp_path, changes, hint):
    run = cli("wacc", write(tmp_path, **changes))
    assert (run.code, run.out) == (2, "")
    assert hint in run.err and "wacc.toml" in run.err


@pytest.mark.parametrize(
    "call",
    [
        lambda: wacc.relever(0.4, 44, 0.25),
        lambda: wacc.unlever(0.4, 0.4, 0.25, "hamada"),
        lambda: wacc.vasicek(0.5, 0.1, prior_error=0),
        lambda: wacc.market_risk_premium([0.03], [0.05, 0.06], [1]),
        lambda: wacc.actual_cost_of_debt([1], [0], [0]),
    ],
)
def test_formulas_refuse_bad_input(call):
    with pytest.raises(InputError):
        call()


def test_vasicek_trusts_the_more_precise_figure():
    # The weights are 0.09 and 0.01, of 0.10.
    assert wacc.vasicek(0.5, 0.1, prior_error=0.3) == approx(0.55)


def test_the_calculator_and_reproduction_load_no_heavy_library():
    code = (
        "import sys, valuation.wacc.rates, valuation.wacc.reproduction as r; r.reproduce_wacc();"
        "print({'pandas', 'scipy', 'statsmodels'} & set(sys.modules))"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert done.stdout.strip() == "set()"
