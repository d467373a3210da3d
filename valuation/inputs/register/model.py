"""A register as it was understood, before any scenario selects from it."""

from dataclasses import dataclass

import pandas as pd

from valuation.reading.source import SourceFile
from valuation.text import Text


@dataclass(frozen=True, eq=False)
class Register:
    """
    `rows` has a range index, a row for each asset, and these columns:

    line         int64        Line in the file, row in the sheet, or position from 1 in a DataFrame.
    id           text         "" when absent.
    description  text         "" when absent.
    kavel        categorical  "" when absent.
    category     categorical  A key of CATEGORIES, an unrecognised name as written, or "".
    kind         categorical  A key of KINDS.
    year         int64
    amount       float64      Euros, with the file's own sign.
    life         float64      Years; NaN when blank, since a standard life may supply it.
    retired      int64        A year no earlier than `year`; 0 when in service.

    `skipped` lists the lines that hold no asset, such as totals: `line`, `amount` (NaN without
    one) and `reason` (a Text).
    """

    name: str
    rows: pd.DataFrame
    skipped: pd.DataFrame
    warnings: tuple[Text, ...] = ()
    source: SourceFile | None = None
