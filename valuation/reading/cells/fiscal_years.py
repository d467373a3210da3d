"""A column of years in which some are written as fiscal years, such as 2009/10."""

import re

import numpy as np

from valuation.reading.cells.column import Column, Mask, holding

_TWO_YEARS = r"(?i)^(?:fy|bj)? ?(\d{4}) ?[-/] ?(?:\d\d)?(\d\d)$"
_ROWS_SEARCHED = 1_000


def as_single_years(column: Column, *, last: bool) -> tuple[Column, Mask]:
    """Write each fiscal year as its first or its last year, and mark those rows.

    2009/10 is a fiscal year, unless other cells show that such figures are months.
    """
    if holding(column.take(slice(_ROWS_SEARCHED)), _TWO_YEARS).any():
        texts, codes = column.distinct
        spans = {text: match for text in texts if (match := re.match(_TWO_YEARS, text))}
        if all((int(match[1]) + 1) % 100 == int(match[2]) for match in spans.values()):
            years = [str(int(spans[text][1]) + last) if text in spans else text for text in texts]
            fiscal = np.array([text in spans for text in texts])[codes]
            return Column.of(years, column.name).take(codes), fiscal
    return column, np.zeros(len(column), bool)
