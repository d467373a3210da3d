"""One column of a table, as text. Work is done a column at a time, in Arrow and NumPy."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from valuation.base.messages import Text, quoted

Mask = NDArray[np.bool_]
Positions = NDArray[np.integer[Any]]

_PADDING = " \t\r\n\xa0\u2007\u2009\u202f\u200b\u200e\u200f\ufeff\x1a"


@dataclass(frozen=True, eq=False)
class Column:
    """`raw` is an Arrow string array without nulls.

    A workbook's or DataFrame's numbers are in it as "1250.5", and its dates as "2019-02-01", with
    or without a time. `stored` then tells which cells were not text. It is a function because
    that takes a second pass over a sheet, which few columns need.

    A name that the reader invents is a Text. Settings know the column by its English.
    """

    name: str
    raw: pa.Array
    stored: Callable[[], Mask] | None = None
    shown_in: float = 1.0  # 1000 when a number format shows the stored 400000 as 400.

    @classmethod
    def of(cls, cells: Sequence[str], name: str = "") -> "Column":
        """A column of the given texts, such as one row of a table that runs sideways."""
        return cls(name, pa.array(cells, pa.string()))

    def __len__(self) -> int:
        return len(self.raw)

    def __getitem__(self, row: int | np.integer[Any]) -> str:
        """One cell, without the spaces around it."""
        return str(self.raw[int(row)].as_py()).strip(_PADDING)

    @cached_property
    def text(self) -> pa.Array:
        """The cells without the spaces around them."""
        return pc.utf8_trim(self.raw, _PADDING)

    @cached_property
    def blank(self) -> Mask:
        return ~np.asarray(pc.binary_length(self.text)).astype(bool)

    @cached_property
    def distinct(self) -> tuple[list[str], Positions]:
        """The texts that occur, trimmed, and for each row the position of its own."""
        encoded = self.raw.dictionary_encode()
        return pc.utf8_trim(encoded.dictionary, _PADDING).to_pylist(), np.asarray(encoded.indices)

    @property
    def codes(self) -> Positions:
        """For each row a number that equal texts share. Cheaper than `distinct` for ids."""
        return np.asarray(self.text.dictionary_encode().indices)

    def may_hold(self, *signs: bytes) -> bool:
        """Tell quickly whether a search of the cells is worth its time. False is certain."""
        content = bytes(self.raw.buffers()[2] or b"")
        return any(sign in content for sign in signs)

    def take(self, rows: Positions | slice) -> "Column":
        """The column with only these rows."""
        stored = self.stored
        raw = self.raw[rows] if isinstance(rows, slice) else self.raw.take(rows)
        return replace(self, raw=raw, stored=stored and (lambda: stored()[rows]))


def column_letters(index: int) -> str:
    """
    >>> column_letters(0), column_letters(27)
    ('A', 'AB')
    """
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)


def by_letter(index: int) -> Text:
    """The name of a column without a header of its own."""
    return Text("column {letters}", letters=column_letters(index))


def titled(name: str) -> str:
    """A column's name as it follows the word "column" in a sentence.

    >>> titled("Bedrag"), titled(by_letter(5))
    ('"Bedrag"', 'F')
    """
    if not isinstance(name, Text):
        return quoted(name)
    return str(name.arguments.get("letters", "")) or Text('"{name}"', name=name)


def holding(column: Column, expression: str) -> Mask:
    return np.asarray(pc.match_substring_regex(column.raw, expression))


def any_holding(columns: Sequence[Column], expression: str) -> Mask:
    """Search all columns in one call, because Arrow compiles the expression anew for each."""
    if not len(columns[0]):
        return np.zeros(0, bool)
    cells = pa.concat_arrays([column.raw for column in columns])
    found = np.asarray(pc.match_substring_regex(cells, expression))
    return np.asarray(found.reshape(len(columns), -1).any(axis=0))
