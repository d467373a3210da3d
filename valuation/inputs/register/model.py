"""A register as it was understood, before any scenario selects from it."""

from dataclasses import dataclass

import pandas as pd

from valuation.reading.source import SourceFile
from valuation.text import Text


@dataclass(frozen=True)
class Layout:
    """How a file was understood.

    `columns` has the header that each field was read from. `amount_unit` is the euros that 1 in
    the file stands for. `lines` counts the rows under the header, up to the last that is filled,
    and the titles above it: each is in `rows` or in `skipped`. `category_names` has the file's
    own names for each category.
    """

    encoding: str | None
    separator: str | None
    sheet: str | None
    header_line: int
    columns: dict[str, str]
    ignored: tuple[str, ...]
    decimal: str | None
    amount_unit: float
    life_unit: str
    lines: int
    category_names: dict[str, list[str]]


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
    layout: Layout | None = None
