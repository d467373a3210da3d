"""The sheet on which the GAW moves from each year's opening to its closing balance."""

from dataclasses import dataclass

import numpy as np

from valuation.base.messages import Text
from valuation.engine.roll_forward import MOVEMENTS
from valuation.engine.transfer_costs import BALANCES
from valuation.reports.workbook import styles
from valuation.reports.workbook.cells import Cells
from valuation.reports.workbook.formula import Formula, product
from valuation.reports.workbook.functions import SUM, SUMIF, SUMPRODUCT
from valuation.reports.workbook.register import RegisterColumns
from valuation.reports.workbook.sheet import SheetWriter
from valuation.reports.workbook.years import YearColumns


@dataclass(frozen=True)
class RollForward:
    opening: Cells
    repaid: Formula  # What the year's tariff repays: depreciation and retirements, less indexation.
    closing: Cells


def write_roll_forward(
    sheet: SheetWriter, is_indexed: bool, years: YearColumns, register: RegisterColumns, gaw: Cells
) -> RollForward:
    sheet.title(
        Text("Roll-forward of the GAW"),
        Text(
            "The closing balance is the sum of the rows' GAW. Depreciation is what the other"
            " movements leave to explain."
        ),
    )
    if years.transfer_costs:
        sheet.note(
            Text(
                "Transfer costs stand beside the closing balance, since no price includes them."
                " The transferor reserves for them ahead, so its balance is negative."
            )
        )
    table, year = years.periods.table(sheet)
    keys = [key for key in MOVEMENTS if key != "indexation" or is_indexed]
    column = {key: table.empty(MOVEMENTS[key], styles.EUROS) for key in keys}

    def fill(key: str, formula: Formula) -> Cells:
        sheet.fill(column[key], styles.EUROS, formula)
        return column[key]

    new = register.year.equals(year) * register.amount
    retirements = fill("retirements", -SUMIF(register.retired, year, gaw))
    closing = fill("closing", SUM(gaw) + retirements)
    opening = column["opening"]
    is_first = np.arange(table.length)[:, None] == 0
    sheet.fill(opening, styles.EUROS, 0, is_first)
    sheet.fill(opening, styles.EUROS, closing.year_before, ~is_first)
    opens = years.periods.opens_year
    investments = fill("investments", product(SUMPRODUCT(new * register.is_asset), opens))
    contributions = fill("contributions", product(SUMPRODUCT(new * (1 - register.is_asset)), opens))
    rest = closing - opening - investments - contributions - retirements
    repaid = -column["depreciation"] - retirements
    if is_indexed:
        factor = years.index_factor
        in_first_year = new * (factor**register.first_share - 1)
        applies = None if register.later_rules is None else year >= register.later_rules.from_year
        rise = product(opening * (factor - 1) + SUMPRODUCT(in_first_year), applies)
        if (split := years.periods.split) is not None:
            # The GAW follows a straight line, so each period has its share of the year's rise.
            kept = register.retired.equals(0)
            of_kept = SUMPRODUCT(
                kept * (gaw.year_before.year_before * (factor - 1) + in_first_year)
            )
            is_rest = split.opens_year.values == 0
            indexation = column["indexation"]
            sheet.fill(indexation, styles.EUROS, rise * split.length, ~is_rest)
            sheet.fill(indexation, styles.EUROS, product(of_kept, split.length, applies), is_rest)
        else:
            indexation = fill("indexation", rise)
        rest, repaid = rest - indexation, repaid - indexation
    fill("depreciation", rest)
    for party, recovery in years.transfer_costs.items():
        table.add(BALANCES[party], styles.EUROS, recovery.balance)
    return RollForward(opening, repaid, closing)
