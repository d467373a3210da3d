"""A column of names, such as categories. Each distinct name is looked at once."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from valuation.reading.cells.column import Column, Mask, Positions


@dataclass(frozen=True)
class Labels:
    """Row i has the label `names[codes[i]]`. A name may occur twice, or belong to no row."""

    names: list[str]
    codes: Positions

    @classmethod
    def all(cls, name: str, rows: int) -> "Labels":
        return cls([name], np.zeros(rows, np.int8))

    @classmethod
    def of(cls, column: Column) -> "Labels":
        return cls(*column.distinct)

    def take(self, rows: Positions) -> "Labels":
        return Labels(self.names, self.codes[rows])

    def where(self, test: Callable[[str], object]) -> Mask:
        matches = np.array([bool(test(name)) for name in self.names], bool)
        return matches[self.codes] if matches.any() else np.zeros(len(self.codes), bool)

    def among(self, *names: str) -> Mask:
        return self.where(names.__contains__)

    def but(self, rows: Mask, name: str) -> "Labels":
        codes = np.where(rows, len(self.names), self.codes.astype(np.int32))
        return Labels([*self.names, name], codes)

    def used(self, rows: Positions | slice) -> Mask:
        """For each name, whether one of these rows has it."""
        used = np.full(len(self.names), len(self.names) == 1)
        if len(self.names) > 1:
            used[self.codes[rows]] = True
        return used

    def merged(self) -> "Labels":
        """The same labels, with one code for each name."""
        position = {name: at for at, name in enumerate(dict.fromkeys(self.names))}
        if len(position) == len(self.names):
            return self
        return Labels(list(position), np.array([position[n] for n in self.names]).take(self.codes))

    def categorical(self, rows: Positions | slice) -> "pd.Categorical[str]":
        codes = self.codes[rows]
        used = self.used(rows)
        names = sorted({name for name, is_used in zip(self.names, used, strict=True) if is_used})
        position = {name: at for at, name in enumerate(names)}
        new = np.array([position.get(name, 0) for name in self.names], np.int32)
        new = new.astype(np.min_scalar_type(-len(names)))
        codes = np.zeros(len(codes), np.int8) if len(names) == 1 else new[codes]
        return pd.Categorical.from_codes(codes, pd.Index(names), validate=False)
