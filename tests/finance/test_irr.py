import math

import numpy as np
import numpy_financial as npf
import pytest
import pyxirr

from valuation import InputError, irr, irr_roots

CASES = [
    ([-100, *[12] * 29, -150], [-0.053492, 0.105710], 0.105710),
    ([-40, -80, 500, 200, -90], [-0.727032, 1.869031], 1.869031),
    ([-100, 230, -132], [0.1, 0.2], 0.2),
    ([-1000, 20], [-0.98], -0.98),
    ([*[50] * 10, -49], [-0.504829], -0.504829),
    ([*[-500] * 25, *[0] * 40, 200000], [0.052377], 0.052377),
    ([0, 0, -100, 60, 60], [0.130662], 0.130662),
    ([100, 50, 0], [], math.nan),
    ([-100, 200, -150], [], math.nan),
    ([0, 0], [], math.nan),
    ([-5], [], math.nan),
    ([], [], math.nan),
    # The NPV only touches zero; and the same flows, a hair short of that.
    ([-100, 220, -121], [0.1], 0.1),
    ([-100, 220, -121.0001], [], math.nan),
    ([-1, 3, -3, 1], [0], 0),
    ([-1, 1e6], [999_999], 999_999),
]


@pytest.mark.parametrize(("flows", "roots", "reported"), CASES)
def test_known_series(flows, roots, reported):
    assert irr_roots(flows) == pytest.approx(roots, abs=5e-7)
    assert irr(flows) == pytest.approx(reported, abs=5e-7, nan_ok=True)


def test_a_batch_gives_each_row_its_own_answer():
    batch = [[*flows, *[0] * (70 - len(flows))] for flows, _, _ in CASES]
    expected = [reported for _, _, reported in CASES]
    assert list(irr(batch)) == pytest.approx(expected, abs=5e-7, nan_ok=True)


def test_of_two_falling_roots_the_one_nearest_the_hurdle():
    flows = -np.poly([1.05, 1.10, 1.30])
    assert irr_roots(flows) == pytest.approx([0.05, 0.10, 0.30])
    assert list(irr([flows] * 3, [0.0, 0.11, 0.2])) == pytest.approx([0.05, 0.05, 0.30])


@pytest.mark.parametrize("periods", [3, 6, 12, 40])
def test_random_series_against_the_eigenvalues_of_their_polynomial(periods):
    rng = np.random.default_rng(periods)
    batch = rng.normal(size=(250, periods)) * (rng.random((250, periods)) < 0.85)
    for flows, reported in zip(batch, irr(batch, 0.06), strict=True):
        found = np.roots(flows)
        roots = sorted(x.real - 1 for x in found if abs(x.imag) < 1e-9 and x.real > 1e-12)
        assert irr_roots(flows) == pytest.approx(roots, rel=1e-7, abs=1e-9)
        falling = [r for r in roots if np.polyval(np.polyder(flows), 1 + r) < 0]
        best = min(falling or roots or [math.nan], key=lambda root: abs(root - 0.06))
        assert reported == pytest.approx(best, rel=1e-7, abs=1e-9, nan_ok=True)


def test_ordinary_series_against_two_libraries():
    rng = np.random.default_rng(1)
    batch = np.column_stack([-rng.uniform(500, 6000, 5000), rng.uniform(20, 140, (5000, 50))])
    rates = irr(batch)
    assert list(rates) == pytest.approx([pyxirr.irr(flows) for flows in batch], abs=1e-8)
    assert list(rates[:50]) == pytest.approx([npf.irr(flows) for flows in batch[:50]], abs=1e-11)


def test_500_periods_with_reinvestments():
    # Each cycle of 20 years earns exactly 7%, so the whole does.
    cycle = np.array([-1000, *[npf.pmt(0.07, 20, -1000)] * 20])
    flows = np.zeros(501)
    for start in range(0, 500, 20):
        flows[start : start + 21] += cycle
    assert irr_roots(flows) == pytest.approx([0.07])
    assert irr(flows) == pytest.approx(0.07)


def test_500_periods_do_not_overflow_near_minus_100_percent():
    assert irr([*[1] * 499, -0.01]) == pytest.approx(1 / 101 - 1)


@pytest.mark.parametrize(
    "flows", [[-1, math.nan], [-1, None], ["-1", "1.250"], [[1, 2], [1]], 5, [[[1]]], [1] * 2001]
)
def test_bad_flows_are_refused(flows):
    with pytest.raises(InputError):
        irr(flows)
