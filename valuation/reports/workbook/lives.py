"""How a row is written off: on one straight line, or on two where the rules start in a year.

The twin of `engine/from_year.py`. From that year on, an older row is a start-GAW of what was left.
"""

from dataclasses import dataclass
from typing import NamedTuple

from valuation.base.messages import Text
from valuation.reports.workbook import styles
from valuation.reports.workbook.cells import Cells
from valuation.reports.workbook.formula import Formula
from valuation.reports.workbook.functions import AND, IF, MAX, MIN
from valuation.reports.workbook.sheet import SheetTable

ENDS = Text("Written off at")
EARLIER_LIFE = Text("Life before the rules")
EARLIER_ENDS = Text("Written off at, before the rules")
START_YEAR = Text("Enters the rules in")
START_AMOUNT = Text("Amount under the rules")
START_LIFE = Text("Life left under the rules")


def book_value(amount: Cells, life: Cells, ends: Cells, year: Formula) -> Formula:
    return IF(life.equals(0), amount, amount * MAX(0, ends - year) / life)


class StraightLine(NamedTuple):
    amount: Cells
    life: Cells
    ends: Cells

    def at_end_of(self, year: Formula) -> Formula:
        return book_value(*self, year)


@dataclass(frozen=True)
class LaterRules:
    """Each row before and under the rules. For a row that is not older, the two are the same."""

    from_year: Cells
    before: StraightLine
    under: StraightLine
    start_year: Cells
    start_share: Cells
    life: Cells  # The age at which it is written off.
    network_ends: Cells  # Up to when it counts for the running share and the horizon.

    def at_end_of(self, year: Formula) -> Formula:
        return IF(year < self.from_year, self.before.at_end_of(year), self.under.at_end_of(year))


def add_later_rules(
    table: SheetTable,
    from_year: Cells,
    *,
    year: Cells,
    share: Cells,
    amount: Cells,
    own: Cells,
    standard: Cells,
) -> LaterRules:
    """Add the register's columns for rules that start in a year. `own` and `standard` are lives."""
    is_older, change = year < from_year, from_year - 1
    age = table.add(
        Text("Age when the rules start"), styles.LIFE, IF(is_older, change - year + share, 0)
    )
    changed = IF(own <= age, own, MAX(standard, MIN(age + 1, own)))
    life = table.add(
        Text("Age when written off"),
        styles.LIFE,
        IF(is_older, IF(AND(own > 0, standard > 0), changed, 0), standard),
    )
    first = table.add(EARLIER_LIFE, styles.LIFE, IF(AND(is_older, life > 0), own, life))
    before = StraightLine(
        amount, first, table.add(EARLIER_ENDS, styles.MOMENT, year - share + first)
    )
    start_year = table.add(START_YEAR, styles.YEAR, MAX(year, change))
    start_share = table.add(
        Text("Part of that year under the rules"), styles.SHARE, IF(is_older, 0, share)
    )
    under = StraightLine(
        table.add(START_AMOUNT, styles.CENTS, IF(is_older, before.at_end_of(change), amount)),
        table.add(START_LIFE, styles.LIFE, MAX(0, life - age)),
        table.add(ENDS, styles.MOMENT, year - share + life),
    )
    network_ends = table.add(
        Text("Counts for the network until"),
        styles.MOMENT,
        year - share + IF(life > 0, MAX(life, standard), 0),
    )
    return LaterRules(from_year, before, under, start_year, start_share, life, network_ends)
