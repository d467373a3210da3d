"""The results that the workbook stores for a spreadsheet's own functions."""

import numpy as np
import numpy_financial as npf
import pytest

from valuation.reports.workbook.formula import FormulaPlace
from valuation.reports.workbook.functions import PV


def stored(formula):
    return float(np.squeeze(formula.result(FormulaPlace("", {}))))


@pytest.mark.parametrize("rate", [-0.3, -0.01, 0, 0.065, 0.9])
@pytest.mark.parametrize("periods", [0, 1, 45])
def test_pv_equals_numpy_financial(rate, periods):
    with np.errstate(invalid="ignore"):
        plain, with_final = (float(npf.pv(rate, periods, -3, final)) for final in (0, -7))
    assert stored(PV(rate, periods, -3)) == pytest.approx(plain, rel=1e-12)
    assert stored(PV(rate, periods, -3, -7)) == pytest.approx(with_final, rel=1e-12)


def test_pv_keeps_its_precision_where_growth_all_but_equals_the_wacc():
    assert stored(PV(1e-17, 45, -1)) == pytest.approx(45, rel=1e-12)
