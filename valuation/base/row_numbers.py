"""The column of row numbers that pandas and R put before a table."""

from collections.abc import Sequence

from valuation.base.limits import FIRST_YEAR
from valuation.base.words import folded

_HEADERS = ("", "unnamed0", "level0", "index", "x")


def are_row_numbers(header: str, cells: Sequence[str]) -> bool:
    """Tell them from years and dates. Rows may have been filtered or sorted since.

    >>> are_row_numbers("", ["0", "2", "1"]), are_row_numbers("", ["2020", "2021"])
    (True, False)
    """
    filled = [cell for cell in cells if cell]
    if folded(header) not in _HEADERS or not all(c.isdecimal() and len(c) < 8 for c in filled):
        return False
    numbers = set(map(int, filled))
    if not numbers or len(numbers) < len(filled):
        return False
    # "Index" may as well head prices, so under a name they must count from the start.
    if folded(header) in ("index", "x"):
        return min(numbers) <= 1 and max(numbers) <= len(numbers)
    return min(numbers) < FIRST_YEAR
