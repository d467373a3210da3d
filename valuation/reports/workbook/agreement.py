"""Refuse a workbook whose own formulas give other figures than the engine."""

from collections.abc import Iterator, Sequence

import numpy as np

from valuation.base.errors import InputError
from valuation.base.messages import Text, euros
from valuation.engine import transfer_costs
from valuation.engine.asset_base import total
from valuation.finance.arrays import Flags, Floats
from valuation.finance.money import HALF_CENT
from valuation.reports.workbook.cells import Cells
from valuation.reports.workbook.checks import Comparison
from valuation.reports.workbook.parties import Workings

# The rounding error allowed, as a share of all that went into a figure. A share of the figure
# itself would not do: a subsidy can cancel an investment of billions, and leave only the error.
_ROUNDING = 1e-10


class WorkbookMismatchError(InputError):
    """A fault of the program, shown like bad input so that each command and the app explain it."""


def refuse_disagreement(
    work: Workings, gaw_by_row: Cells, gaw: Cells, amounts: Sequence[Comparison]
) -> None:
    """Raise for the first figure that differs from the engine's by more than rounding.

    The figures by year come first: tariffs of another regime can have the same present value.
    `amounts` are those of the Checks sheet: the bridge, prices, NPVs and steps of the build-up.
    """
    gross = _gross_by_period(work, gaw_by_row)
    for label, cells, engine in _columns(work, gaw):
        ours = cells.values[: len(engine), 0]
        if (differs := _differs(ours, engine, gross.max())).any():
            at = differs.argmax()
            year = int(work.appraisal.case.years[at])
            name = Text("{figure} in {year}", figure=label, year=year)
            raise _mismatch(name, ours[at], engine[at])
    size = _size_of_prices(work, gross, amounts)
    for label, cell, figure in amounts:
        if _differs(cell.values.item(), figure, size):
            raise _mismatch(label, cell.values.item(), figure)


def _columns(work: Workings, gaw: Cells) -> Iterator[tuple[Text, Cells, Floats]]:
    """Yield each column that the regime decides, with the engine's figures by period."""
    case, flows = work.appraisal.case, work.appraisal.flows
    yield Text("GAW"), gaw, total(flows.base.gaw)[0]
    yield Text("Capital tariff"), work.tariffs.tariff, flows.tariff[0]
    for party, recovery in work.years.transfer_costs.items():
        surcharge = -transfer_costs.movements(case, party)["surcharge"]
        yield transfer_costs.SURCHARGES[party], recovery.surcharge, surcharge


def _gross_by_period(work: Workings, gaw_by_row: Cells) -> Floats:
    """Sum the euros that each period's formulas handle, whatever their sign."""
    corrections, register, year = work.corrections, work.register, work.years.year.values[:, 0]
    columns = [corrections.allowance, corrections.expected, corrections.backlog]
    for recovery in work.years.transfer_costs.values():
        columns += [recovery.surcharge, recovery.balance]
    # The formulas add a life to a year such as 2030, which costs a life of days its last digits.
    life = register.life.values[:, 0]
    if register.later_rules is not None:
        life = np.minimum(life, register.later_rules.before.life.values[:, 0])
    blur = 1 + 0.01 / np.where(life > 0, life, np.inf)
    invested = (np.abs(register.amount.values[:, 0]) * blur) @ (register.year.values == year)
    balances = np.abs(gaw_by_row.values).sum(axis=0)
    gross: Floats = invested + balances + sum(np.abs(column.values[:, 0]) for column in columns)
    gross[1:] += balances[:-1]
    return gross


def _size_of_prices(work: Workings, gross: Floats, amounts: Sequence[Comparison]) -> float:
    """Sum the euros behind any price or NPV, each for the most that it can count."""
    years, register, case = work.years, work.register, work.appraisal.case
    wacc, discount, hurdle = (
        factor.values[:, 0]
        for factor in (years.wacc_factor, years.discount_factor, years.hurdle_factor)
    )
    at = case.transfer
    factors = [wacc / wacc[at], discount / discount[at], hurdle / hurdle[at]]
    if (own := register.own_wacc) is not None:
        since = np.maximum(years.year.values[:, 0] - case.handover.year, 0)
        factors.append((1 + own.values.min()) ** -since)
    collected = np.maximum(np.abs(work.corrections.collected.values[:, 0]), 1)
    flows = gross @ (np.max(factors, axis=0) * collected)
    # The indexed asset value and a price by deals do not follow from those flows.
    indexed = np.abs(register.amount.values / register.index_base.values).sum()
    others = indexed * years.price_level.values[at, 0] + max(abs(x) for *_, x in amounts)
    # The transferor's NPV is dated at its first outlay, which a negative rate makes larger.
    return float((flows + others) * max(1, hurdle[at] / hurdle[case.start]))


def _differs(ours: Floats | float, engine: Floats | float, size: float) -> Flags:
    """A formula that gives no number differs too, and earns the others no wider margin."""
    margin = HALF_CENT + (_ROUNDING * size if np.isfinite(size) else 0)
    differs: Flags = ~(np.abs(ours - engine) <= margin)
    return differs


def _mismatch(label: Text, ours: float, engine: float) -> WorkbookMismatchError:
    return WorkbookMismatchError(
        Text(
            "Nothing was written, because the workbook's formulas disagree with the valuation."
            " {figure}: {workbook} in the workbook, and {engine} in the valuation. This is a fault"
            " in the program: please report it, with the scenario.",
            figure=label,
            workbook=euros(ours, 2) if np.isfinite(ours) else Text("no number"),
            engine=euros(engine, 2),
        )
    )
