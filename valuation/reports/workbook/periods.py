"""The lines of every table by year. A handover within a year gives that year two lines.

A line's label is its year up to the handover, and one more after a handover that splits a year.
So the label of the handover is always its year, and the line before is always one label lower.
"""

from dataclasses import dataclass

from valuation.base.messages import Text
from valuation.finance.time_axis import TimeAxis
from valuation.reports.workbook import styles
from valuation.reports.workbook.cells import YEARS, Cells, SheetAxis
from valuation.reports.workbook.formula import Formula
from valuation.reports.workbook.inputs import Inputs
from valuation.reports.workbook.sheet import SheetTable, SheetWriter

YEAR = Text("Year")
_UP_TO = Text("Up to and including")


@dataclass(frozen=True)
class Split:
    """The columns that tell the two periods of the handover year apart."""

    share: Cells  # p: the part of that year before the handover.
    length: Cells
    end: Cells  # In years: 2030 is the end of 2030.
    opens_year: Cells  # 0 for the period after the handover, otherwise 1.


@dataclass(frozen=True)
class Periods:
    """Without a split, each method leaves a formula as short as it is for whole years."""

    time: TimeAxis
    transfer_year: Cells
    split: Split | None

    @property
    def handover(self) -> int:
        return self.time.handover.year

    @property
    def last(self) -> int:
        return self.end_of(self.time.last_year)

    def end_of(self, year: int) -> int:
        """The label of the period that ends on 31 December."""
        return self.time.first_year + self.time.at(year)

    def table(
        self, sheet: SheetWriter, first: int | None = None, last: int | None = None
    ) -> tuple[SheetTable, Cells]:
        """A table from one label to another, and its column of years."""
        return _table(sheet, self.time, first or self.time.first_year, last or self.last)

    @property
    def length(self) -> Cells | None:
        return None if self.split is None else self.split.length

    @property
    def opens_year(self) -> Cells | None:
        return None if self.split is None else self.split.opens_year

    def end(self, year: Cells) -> Cells:
        """The moment at which the period ends, beside a column of years."""
        return year if self.split is None else self.split.end

    @property
    def handover_moment(self) -> Cells:
        return self.transfer_year if self.split is None else self.split.end.at(self.handover)

    def year_of_previous(self, year: Cells) -> Formula:
        return year - (1 if self.split is None else self.split.opens_year)

    def compounded(self, factor: Formula) -> Formula:
        """A yearly factor over the period."""
        return factor if self.split is None else factor**self.split.length

    def rate_over(self, rate: Formula) -> Formula:
        return rate if self.split is None else self.compounded(1 + rate) - 1


def write_periods(
    sheet: SheetWriter, time: TimeAxis, inputs: Inputs
) -> tuple[Periods, SheetTable, Cells]:
    """The first table by year, which the other ones refer to, and its column of years."""
    handover, share = time.handover.year, inputs.share
    if share is not None:
        sheet.note(
            Text(
                "The handover splits {year} into two periods. A rate compounds over a period's"
                " length, a yearly amount counts for that share, and cash moves at its end.",
                year=handover,
            )
        )
    table, year = _table(sheet, time, time.first_year, time.first_year + len(time.years) - 1)
    if share is None:
        return Periods(time, inputs.transfer_year, None), table, year
    labels = range(time.first_year, time.first_year + table.length)
    parts = {handover: share, handover + 1: 1 - share}
    length = table.each(Text("Length"), styles.PERIOD, [parts.get(at, 1) for at in labels])
    end = table.each(
        Text("Ends at"),
        styles.MOMENT._replace(number_format="0.0000"),
        [year - 1 + length if at == handover else year for at in labels],
    )
    flags = [int(at != handover + 1) for at in labels]
    opens = table.given(Text("Starts on 1 January"), styles.FLAG, flags, "fixed")
    return Periods(time, inputs.transfer_year, Split(share, length, end, opens)), table, year


def _table(sheet: SheetWriter, time: TimeAxis, first: int, last: int) -> tuple[SheetTable, Cells]:
    is_split = time.handover.splits_year
    table = sheet.table(SheetAxis(YEARS, first), last - first + 1, frozen_columns=1 + is_split)
    lines = slice(first - time.first_year, last - time.first_year + 1)
    year = table.given(YEAR, styles.YEAR, time.years[lines].tolist(), "fixed")
    if is_split:
        table.given(_UP_TO, styles.DAY, time.end_dates[lines], "fixed")
    return table, year
