"""The rows of a register and a scenario together, as plain columns."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from valuation.base.messages import Text, all_of, listing, plural, to_type
from valuation.finance.arrays import Flags, Floats, Ints
from valuation.settings.assets import Asset
from valuation.settings.categories import KINDS
from valuation.settings.days import year_of
from valuation.settings.index import setting

if TYPE_CHECKING:
    import pandas as pd

    from valuation.importers.register.model import Register

# Where a row comes from. The last three are made by the `[business_case]` table.
REGISTER, INLINE, REPLACEMENT, PLANNED_BAK, PLANNED_SUBSIDY = range(5)
ORIGINS = ("register", "assets", "replace_every", "bak", "subsidy")
KIND_KEYS = tuple(KINDS)


@dataclass(frozen=True, eq=False)
class Rows:
    """Equally long columns. Text columns are positions in `categories`, `kavels` and KIND_KEYS."""

    origin: Ints
    position: Ints  # Among the register's rows, or else among the scenario's assets.
    year: Ints
    written: Floats  # The amount as the user wrote it.
    amount: Floats  # What it adds to the GAW: negative for a contribution received.
    life: Floats  # The one that the rules give it: its standard life, or else its own.
    own_life: Floats  # As in the books or an adjustment; nan without one.
    retired: Ints  # 0 when in service.
    kind: Ints
    category: Ints
    kavel: Ints
    categories: tuple[str, ...]
    kavels: tuple[str, ...]

    def __len__(self) -> int:
        return len(self.year)

    def is_kind(self, *kinds: str) -> Flags:
        return np.array([key in kinds for key in KIND_KEYS])[self.kind]

    def in_category(self, *categories: str) -> Flags:
        return np.array([name in categories for name in self.categories])[self.category]

    def take(self, which: Flags | Ints) -> Self:
        at = np.flatnonzero(which) if which.dtype == bool else which  # Search the flags only once.
        return replace(self, **{name: getattr(self, name)[at] for name in _COLUMNS})

    def followed_by(self, *others: "Rows") -> Self:
        """The others must use the same `categories` and `kavels`."""
        parts = [self, *filter(len, others)]
        if len(parts) == 1:
            return self
        columns: dict[str, Any] = {
            name: np.concatenate([getattr(p, name) for p in parts]) for name in _COLUMNS
        }
        return replace(self, **columns)


_COLUMNS = [field.name for field in fields(Rows) if field.name not in ("categories", "kavels")]


class _Names:
    """Numbers names as they come. "Noord" and "noord " are one name, and 0 is the blank one."""

    def __init__(self) -> None:
        self.names = [""]
        self._codes = {"": 0}

    def code(self, name: str) -> int:
        key = name_key(name)
        if key not in self._codes:
            self._codes[key] = len(self.names)
            self.names.append(name)
        return self._codes[key]

    def codes(self, column: "pd.Series[str]") -> Ints:
        codes = column.cat.codes.to_numpy()
        used = np.bincount(codes, minlength=len(column.cat.categories)) > 0
        names = zip(column.cat.categories, used, strict=True)
        return np.array([self.code(name) if is_used else 0 for name, is_used in names], int)[codes]


def name_key(name: str) -> str:
    return " ".join(name.casefold().split())


def gather(register: "Register | None", assets: Sequence[Asset]) -> Rows:
    """The register's rows, then the scenario's own. Every amount still has its written sign."""
    categories, kavels = _Names(), _Names()
    read = {}
    if register is not None:
        frame = register.rows
        kinds = np.array([KIND_KEYS.index(kind) for kind in frame["kind"].cat.categories], int)
        read = {name: frame[name].to_numpy() for name in ("year", "amount", "life", "retired")} | {
            "origin": np.full(len(frame), REGISTER),
            "position": np.arange(len(frame)),
            "kind": kinds[frame["kind"].cat.codes.to_numpy()],
            "category": categories.codes(frame["category"]),
            "kavel": kavels.codes(frame["kavel"]),
        }
    inline: dict[str, Sequence[float]] = {
        "origin": [INLINE] * len(assets),
        "position": range(len(assets)),
        "year": [year_of(asset.year) for asset in assets],
        "amount": [asset.amount for asset in assets],
        "life": [np.nan if asset.life is None else asset.life for asset in assets],
        "retired": [year_of(asset.retired) for asset in assets],
        "kind": [KIND_KEYS.index(asset.kind) for asset in assets],
        "category": [categories.code(asset.category) for asset in assets],
        "kavel": [kavels.code(asset.kavel) for asset in assets],
    }
    columns = {
        name: np.array(values, float if name in ("amount", "life") else int)
        for name, values in inline.items()
    }
    if read:
        columns = {n: np.concatenate([read[n], c]) for n, c in columns.items()} if assets else read
    return Rows(
        **columns,
        written=columns["amount"],
        own_life=columns["life"],
        categories=tuple(categories.names),
        kavels=tuple(kavels.names),
    )


def places(rows: Rows, which: Flags, register: "Register | None") -> Text:
    """Where the user finds these rows, as in "register.csv, lines 4, 9 and assets[2]"."""
    found = []
    if register is not None and (read := which & (rows.origin == REGISTER)).any():
        lines = register.lines_of(rows.position[read][:9])
        found.append(
            plural(
                "{file}, line {lines}",
                "{file}, lines {lines}",
                len(lines),
                file=register.name,
                lines=listing(lines),
            )
        )
    own: list[str] = [
        to_type(f"assets[{at + 1}]", Text("asset {number} of the scenario", number=at + 1))
        for at in rows.position[which & (rows.origin == INLINE)][:9]
    ]
    planned = np.unique(rows.origin[which & (rows.origin > INLINE)])
    if own := own + [setting(f"business_case.{ORIGINS[origin]}") for origin in planned]:
        found.append(listing(own))
    return all_of(found)
