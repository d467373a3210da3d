"""A table's rows once their cells are read: what the later steps of the reader work on."""

from dataclasses import dataclass
from functools import cached_property

from valuation.finance.arrays import Floats, Ints
from valuation.importers.register.checks import Checks
from valuation.importers.register.labels import Labels
from valuation.importers.register.side_amounts import parse_like
from valuation.importers.register.values import in_euros
from valuation.reading.cells.column import Column, Mask
from valuation.reading.cells.dates import Days
from valuation.reading.cells.numbers import Numbers
from valuation.settings.categories import Demarcation


@dataclass(eq=False)
class Assets:
    """Each array has an entry for every row of the table; `checks.assets` marks the assets.

    column   The cells of each field that is read.
    notes    Titles, footnotes and headings.
    sides    The fields of SIDE_AMOUNTS, in euros. A step that decides against one removes it.
    days     The days within `year` and `retired`, by their names in `Register.rows`.
    gone     Sold or demolished as a whole, whether or not `retired` has the year.
    """

    checks: Checks
    column: dict[str, Column]
    notes: list[str]
    numbers: Numbers
    unit: float
    euros: Floats
    sides: dict[str, Floats]
    year: Ints
    life: Floats
    retired: Ints
    days: dict[str, Days]
    gone: Mask
    category: Labels
    kavel: Labels
    kind: Labels
    is_closing_cost: bool
    demarcation: Demarcation

    @cached_property
    def not_handed_over(self) -> Mask:
        return self.category.where(self.demarcation.outside.__contains__)

    @cached_property
    def counted(self) -> Mask:
        """The assets that may reach the value. A question about the others changes nothing."""
        return self.checks.assets & ~self.not_handed_over

    def money_in(self, column: Column) -> Floats:
        """Another column's numbers, in the notation and unit of the amounts."""
        return in_euros(parse_like(column, self.numbers, self.checks.settings), self.unit)
