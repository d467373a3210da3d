"""The rows that only one side has, or that differ, before any selection or adjustment."""

import datetime
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from valuation.appraisal.appraisal import Appraisal
from valuation.settings.days import day_of, year_of

_FIELDS = ("amount", "year", "day", "life", "retired", "retired_day", "category", "kind", "kavel")
# One line of a file can give several rows, such as an asset and its subsidy.
_NAME = ["id", "part"]
_COLUMNS = [*_NAME, *_FIELDS, "description", "line"]
_TEXTS = ("id", "part", "category", "kind", "kavel", "description")
_SIDES = ("_first", "_second")


class RowPair(NamedTuple):
    """A row as each side has it: None where it has not. `year` and `retired` may be dates."""

    id: str
    part: str
    first: dict[str, Any] | None
    second: dict[str, Any] | None


def differing_rows(first: Appraisal, second: Appraisal) -> pd.DataFrame:
    """A line for each, with the flags `in_first` and `in_second`. `each_row` gives the rest.

    Rows are matched by id. One without an id matches only its exact like. The largest difference
    in amount comes first.
    """
    ones, others = _unmatched(*_frames(first, second))
    for side, rows in enumerate((ones, others)):
        turn = rows.groupby(_NAME, sort=False).cumcount()
        rows["turn"] = turn.where(rows["id"] != "", -1 - side - 2 * turn)
    both = ones.merge(others, "outer", on=[*_NAME, "turn"], suffixes=_SIDES).drop(columns="turn")
    amounts = [both["amount" + side] for side in _SIDES]
    both["in_first"], both["in_second"] = (amount.notna() for amount in amounts)
    gap = amounts[0].sub(amounts[1], fill_value=0).abs()
    size = np.fmax(amounts[0].abs(), amounts[1].abs())
    return both.iloc[np.lexsort((-size, -gap))].reset_index(drop=True)


def each_row(rows: pd.DataFrame) -> Iterator[RowPair]:
    columns = {str(name): column.tolist() for name, column in rows.items()}
    for at in range(len(rows)):
        first, second = (
            _as_written({name: columns[name + side][at] for name in _COLUMNS[len(_NAME) :]})
            if columns["in" + side][at]
            else None
            for side in _SIDES
        )
        yield RowPair(columns["id"][at], columns["part"][at], first, second)


def _as_written(row: dict[str, Any]) -> dict[str, Any]:
    day, retired_day = row.pop("day"), row.pop("retired_day")
    return row | {
        "year": _when(int(row["year"]), int(day)),
        "retired": _when(int(row["retired"]), int(retired_day)),
        "life": None if np.isnan(row["life"]) else row["life"],
        "line": None if np.isnan(row["line"]) else int(row["line"]),
    }


def _when(year: int, day: int) -> int | datetime.date | None:
    """A month without a day is shown as its first."""
    return datetime.date(year, day // 100, day % 100 or 1) if year and day else year or None


def _frames(first: Appraisal, second: Appraisal) -> tuple[pd.DataFrame, pd.DataFrame]:
    with_registers = first.scope.register is not second.scope.register
    return _rows(first, with_registers), _rows(second, with_registers)


def _rows(appraisal: Appraisal, with_register: bool) -> pd.DataFrame:
    """The register's rows, then the scenario's own, which have no line."""
    own = [
        asset.model_dump()
        | {"year": year_of(asset.year), "day": day_of(asset.year), "part": ""}
        | {"retired": year_of(asset.retired), "retired_day": day_of(asset.retired)}
        for asset in appraisal.scenario.assets
    ]
    frames = [pd.DataFrame(own, columns=_COLUMNS)]
    if with_register and (register := appraisal.scope.register):
        frames.insert(0, register.rows[_COLUMNS])
    types = {name: "string" if name in _TEXTS else "float" for name in _COLUMNS}
    return pd.concat([frame.astype(types) for frame in frames], ignore_index=True)


def _unmatched(first: pd.DataFrame, second: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Each side's rows, less those that the other side has too, as often as it has them."""
    both = pd.concat([first, second], ignore_index=True)
    alike = both.groupby([*_NAME, *_FIELDS], sort=False, dropna=False).ngroup().to_numpy()
    ones, others = alike[: len(first)], alike[len(first) :]

    def surplus(rows: pd.DataFrame, own: np.ndarray, other: np.ndarray) -> pd.DataFrame:
        turn = pd.Series(own).groupby(own).cumcount().to_numpy()
        return rows.take(np.flatnonzero(turn >= np.bincount(other, minlength=len(both))[own]))

    return surplus(first, ones, others), surplus(second, others, ones)
