"""The search for a closing amount, on curves whose zero no evenly spaced trial meets."""

import pytest

from valuation.studies.business_case.funding_gap import _first_zero


@pytest.mark.parametrize("peak", [3, 805, 1590, 1599.5])
def test_a_narrow_peak_is_found_also_just_before_the_end(peak):
    found = _first_zero(lambda amount: 0.25 - abs(amount - peak), 0, 1600)
    assert found == pytest.approx(peak - 0.25)


def test_an_npv_that_rises_to_the_end_and_stays_negative_has_no_zero():
    assert _first_zero(lambda amount: amount - 1601, 0, 1600) is None
