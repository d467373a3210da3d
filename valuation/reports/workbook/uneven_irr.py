"""The sheet that finds each IRR when the cash flows are not a year apart.

The IRR function takes whole periods, and XIRR counts every year as 365 days, which gives another
figure. So the sheet takes Newton's steps itself.
"""

import math
from dataclasses import dataclass

from valuation.base.messages import Text
from valuation.reports.content.history import MODELLED_RETURNS
from valuation.reports.workbook import styles
from valuation.reports.workbook.cells import Cells, SheetAxis
from valuation.reports.workbook.formula import Formula
from valuation.reports.workbook.functions import ABS, EXP, IF, NA, SUMPRODUCT
from valuation.reports.workbook.sheet import SheetWriter

_STEPS = 10
_SETTLED = 1e-7
_LOG_RATE = styles.RATE._replace(label=Text("ln(1 + IRR)"), number_format="0.000000", width=13)


@dataclass(frozen=True)
class Search:
    name: Text
    flows: Cells
    times: Cells
    start: float


def write_searches(
    sheet: SheetWriter, title: Text, searches: dict[str, Search]
) -> dict[str, Formula]:
    """Each search's IRR, or an error where its steps do not settle."""
    sheet.heading(title)
    table = sheet.table(SheetAxis("searches"), len(searches))
    table.given(Text("Method"), styles.WORDS, [search.name for search in searches.values()])
    # A loss within days can give an IRR that rounds to -100%, which has no logarithm.
    starts = [math.log1p(max(search.start, math.nextafter(-1, 0))) for search in searches.values()]
    steps = [table.given(Text("At export"), _LOG_RATE, starts, "fixed")]
    for count in range(1, _STEPS + 1):
        formulas = [_step(search, steps[-1]) for search in searches.values()]
        steps.append(table.each(Text("Step {count}", count=count), _LOG_RATE, formulas))
    before, last = steps[-2:]
    irr = table.add(Text("IRR"), styles.IRR, IF(ABS(last - before) < _SETTLED, EXP(last) - 1, NA()))
    return {key: irr.at(at) for at, key in enumerate(searches)}


def write_irr_title(sheet: SheetWriter) -> None:
    sheet.title(
        Text("The IRR on uneven times"),
        Text(
            "The IRR function needs cash flows a year apart, and XIRR counts every year as 365"
            " days. So these steps find the rate at which the NPV is zero, by Newton's method."
            " They start from the root that the export found."
        ),
        MODELLED_RETURNS,
    )
    sheet.page.freeze_panes(sheet.row, 0)
    sheet.widths[0] = styles.WORDS.width
    sheet.widths[1] = _LOG_RATE.width


def _step(search: Search, log_rate: Cells) -> Formula:
    present = search.flows * EXP(-log_rate * search.times)
    return log_rate + SUMPRODUCT(present) / SUMPRODUCT(present * search.times)
