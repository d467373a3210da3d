"""A table's rows once their cells are read: what the later steps of the reader work on."""

from dataclasses import replace
from typing import Any

import numpy as np

from valuation.base.findings import Answer
from valuation.finance.arrays import Floats, Ints
from valuation.finance.book_values import Books, agreeing
from valuation.importers.columns.profile import follows_from, same_groups
from valuation.importers.columns.rules import Decisions
from valuation.importers.register.checks import Checks, Stake
from valuation.importers.register.values import amount_unit
from valuation.reading.cells.column import Column, Mask, Positions
from valuation.reading.cells.dates import Days
from valuation.reading.cells.labels import Labels
from valuation.reading.cells.numbers import Numbers, in_euros, parse_like
from valuation.settings.categories import demarcation
from valuation.settings.register import BALANCES


class Assets:
    """Each array has an entry for every row of the table; `checks.assets` marks the assets.

    It starts with the main figures, and each step of the reader adds to it.

    column   The cells of each field that is read.
    notes    Titles, footnotes and headings.
    sides    The fields of SIDE_AMOUNTS, in euros. A step that decides against one removes it.
    days     The days within `year` and `retired`, by their names in `Register.rows`.
    status   An entry of STATUSES: "?" for an unknown word, and "" for none.
    gone     Sold or demolished as a whole, whether or not `retired` has the year.
    """

    def __init__(
        self, checks: Checks, decisions: Decisions, notes: list[str], numbers: Numbers, year: Ints
    ) -> None:
        self.checks, self.decisions, self.notes = checks, decisions, notes
        self.column = {f: checks.table.columns[each.at] for f, each in decisions.fields.items()}
        self.numbers, self.year = numbers, year
        self.unit = amount_unit(self.column["amount"], notes, checks)
        self.euros = in_euros(numbers, self.unit)
        self.sides: dict[str, Floats] = {}
        self.is_closing_cost = False
        self.life: Floats = np.full(len(year), np.nan)
        self.life_unit = "years"
        self.retired: Ints = np.zeros(len(year), np.int64)
        self.gone: Mask = np.zeros(len(year), bool)
        self.days: dict[str, Days] = {}
        self.category = self.kavel = self.kind = self.status = Labels.all("", len(year))
        self.demarcation = demarcation(checks.context.ground)

    @property
    def invested(self) -> Mask:
        return self.kind.among("investment")

    @property
    def in_service(self) -> Mask:
        return np.asarray((self.retired == 0) & ~self.gone)

    @property
    def not_handed_over(self) -> Mask:
        return self.category.among(*self.demarcation.outside)

    @property
    def counted(self) -> Mask:
        """The assets that may reach the value. A question about the others changes nothing."""
        return self.checks.assets & ~self.not_handed_over

    def reclassify(self, rows: Mask, category: str) -> None:
        if rows.any():
            self.category = self.category.but(rows, category)

    def side(self, field: str) -> Floats:
        return self.sides[field] if field in self.sides else np.zeros(len(self.euros))

    def money_in(self, column: Column) -> Floats:
        """Read another column's numbers in the notation and unit of the amounts."""
        return in_euros(parse_like(column, self.numbers, self.checks.settings.decimal), self.unit)

    def stake(self, rows: Mask) -> Stake:
        return self.checks.stake(rows, self.euros)

    def leaving_out(self, rows: Mask) -> list[Answer]:
        return self.checks.leaving_out(rows & self.counted)

    def has_classes_like(self, codes: Positions, rows: Positions, is_suspect: bool) -> bool:
        """Tell whether these codes go with the categories or the lives, too closely for chance."""
        is_like = same_groups if is_suspect or len(rows) < 12 else follows_from
        classes = [self.column["category"].distinct[1][rows]] if "category" in self.column else []
        if is_like is follows_from:
            classes.append(np.unique(self.life[rows], return_inverse=True)[1])
        return any(len(np.unique(each)) > 2 and is_like(codes, each) for each in classes)

    @property
    def balance(self) -> str | None:
        """The field that the books are compared by. A column of zeros was never filled in."""
        return next((f for f in BALANCES if np.nan_to_num(self.sides.get(f, 0.0)).any()), None)

    @property
    def books(self) -> Books | None:
        """The rows that can be compared with the file's book values, if there are any."""
        if (field := self.balance) is None:
            return None
        disposed = self.side("" if self.is_closing_cost else "disposal")
        has_ended = (self.retired > 0) & (self.retired < self.year.max() + 30)  # 2099 is "never".
        is_gone = self.gone | (has_ended & (disposed == 0))
        known = ~np.isnan(self.sides[field]) & ~np.isnan(self.life) & ~is_gone & self.checks.assets
        known &= ~self.kind.among("disposal")
        books = Books(
            rows=np.arange(len(known)),
            year=self.year,
            life=self.life,
            cost=self.euros + self.side("additional_costs"),
            stated=self.sides[field],
            is_accumulated=field == "accumulated_depreciation",
            residual=np.abs(self.side("residual")),
            contributions=np.abs(self.side("subsidy")) + np.abs(self.side("bak")),
            disposed=disposed,
            disposed_in=self.retired,
            rounding=self.unit,
        )
        if not known.any():
            return None
        return books if known.all() else books.take(known)

    def agrees_less(self, **other: Any) -> bool:
        """Tell whether the books agree as read, and on fewer rows with these years or lives."""
        if (books := self.books) is None:
            return False
        changed = replace(books, **{name: each[books.rows] for name, each in other.items()})
        now = agreeing(books)  # Each at its own best date, which the file need not state.
        return now >= 0.9 * len(books.sample().rows) and agreeing(changed) < now
