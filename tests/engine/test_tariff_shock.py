import pytest

from tests.cases import valued


def test_the_tariff_shock_is_a_ratio_of_the_factors_and_not_their_difference():
    # At no interest, € 1,000 is repaid at € 100 a year, and the price is the € 600 that is left.
    # The transferor collects half of its € 400, and the transferee a quarter of its € 600.
    method = valued(
        transfer_year=2027,
        assets=[{"year": 2023, "amount": 1000, "life": 10}],
        regulation={"wacc": 0},
        connections={"planned": 100, "actual": {2023: 50, 2028: 25}},
    ).methods["historical_cost"]
    assert method.transferor.tariff_factor == pytest.approx(400 / 200)
    assert method.transferee.tariff_factor == pytest.approx(600 / 150)
    assert method.tariff_shock == pytest.approx(4 / 2 - 1)
