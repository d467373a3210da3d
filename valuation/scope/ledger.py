"""The account of a scope: every row with its fate, and counts and amounts that reconcile."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from valuation.base.findings import Answer
from valuation.base.messages import Text
from valuation.finance.arrays import Flags, Ints
from valuation.scope.rows import INLINE, KIND_KEYS, ORIGINS, REGISTER
from valuation.scope.scope import STATUS_KEYS, STATUSES, VALUED, Scope

if TYPE_CHECKING:
    import pandas as pd

_ALLOCATED = Text("Share allocated to other kavels")
_ADJUSTED = Text("Taken off the amounts by adjustments")
_MOST_ADJUSTED = 20  # Rows that one answer adjusts.


class Subtotal(NamedTuple):
    status: str
    reason: Text
    rows: int
    amount: float  # As written, so that it ties to the file's own total.


def subtotals(scope: Scope) -> list[Subtotal]:
    """The valued rows, then each reason for leaving out. They add up to all rows."""
    written, valued = scope.rows.written, scope.status == VALUED
    counts = np.bincount(scope.status)
    amounts = np.bincount(scope.status, np.where(valued, written * scope.share, written))
    lines = [
        Subtotal(STATUS_KEYS[code], STATUSES[STATUS_KEYS[code]], int(count), float(amounts[code]))
        for code, count in enumerate(counts)
        if count
    ]
    if (allocated := valued & (scope.share < 1)).any():
        rest = written[allocated] @ (1 - scope.share[allocated])
        lines.append(Subtotal("allocated", _ALLOCATED, 0, float(rest)))
    if any(step.adjustment.changes.keys() & {"amount", "kind"} for step in scope.adjustments.steps):
        changed = scope.amount_as_read - float(written.sum())
        lines += [Subtotal("adjusted", _ADJUSTED, 0, changed)] if changed else []
    return lines


def largest_left_out(scope: Scope, most: int) -> Ints:
    """Positions of the largest rows left out, this kavel's own before those of other kavels."""
    which = np.flatnonzero(scope.status != VALUED)
    elsewhere = scope.status[which] == STATUS_KEYS.index("other_kavel")
    return which[np.lexsort((-np.abs(scope.rows.written[which]), elsewhere))[:most]]


def retired_rows(scope: Scope) -> Ints:
    """Positions of the valued rows that were retired by the handover, the largest first."""
    rows = scope.rows
    is_retired = (rows.retired > 0) & (rows.retired <= scope.scenario.transfer_year)
    which = np.flatnonzero(is_retired & (scope.status == VALUED))
    return which[np.argsort(-np.abs(rows.written[which]), kind="stable")]


def line_numbers(scope: Scope, which: Ints) -> Ints:
    """The line in the register file, or the place among the assets; 0 for a planned row."""
    origin, position = scope.rows.origin[which], scope.rows.position[which]
    lines = np.where(origin == INLINE, position + 1, 0)
    if scope.register is not None:
        read = origin == REGISTER
        lines[read] = scope.register.rows["line"].to_numpy()[position[read]]
    return lines


def ledger(scope: Scope, which: Ints | None = None) -> "pd.DataFrame":
    """The rows, or those at the positions in `which`, as the valuation understood them."""
    import pandas as pd

    which = np.arange(len(scope.rows)) if which is None else which
    rows, status = scope.rows.take(which), scope.status[which]
    return pd.DataFrame(
        {
            "origin": np.array(ORIGINS, object)[rows.origin],
            "line": line_numbers(scope, which),
            "id": own_text(scope, which, "id"),
            "description": own_text(scope, which, "description"),
            "kavel": np.array(rows.kavels, object)[rows.kavel],
            "category": np.array(rows.categories, object)[rows.category],
            "kind": np.array(KIND_KEYS, object)[rows.kind],
            "year": rows.year,
            "amount": rows.written,
            "life": rows.life,
            "retired": pd.arrays.IntegerArray(rows.retired, rows.retired == 0),
            "valued_amount": rows.amount * scope.share[which] + 0.0,
            "status": np.array(STATUS_KEYS, object)[status],
            "reason": np.array(["", *map(str, list(STATUSES.values())[1:])], object)[status],
            "sheet": own_text(scope, which, "sheet"),
            "part": own_text(scope, which, "part"),
        }
    )


def adjusting(
    scope: Scope, which: Flags, label: Text, change: Callable[[int], Mapping[str, object]]
) -> list[Answer]:
    """Offer an adjustment for each of these rows, if each can be named and they are few."""
    positions = np.flatnonzero(which)[: _MOST_ADJUSTED + 1].tolist()
    names = [_adjustment_of(scope, at) for at in positions]
    if len(names) > _MOST_ADJUSTED or None in names:
        return []
    first = len(scope.scenario.adjustments) + 1
    changes: dict[str, object] = {
        f"adjustments[{number}]": {**(name or {}), **change(at), "reason": label}
        for number, (at, name) in enumerate(zip(positions, names, strict=True), first)
    }
    return [Answer(label, changes)]


def _adjustment_of(scope: Scope, at: int) -> dict[str, object] | None:
    """Give the keys by which an adjustment names this row and no other, if there are any."""
    which = np.array([at])
    line, sheet = int(line_numbers(scope, which)[0]), own_text(scope, which, "sheet")[0]
    if scope.register is None:
        return {"line": line}
    if scope.rows.origin[at] == INLINE:
        name = own_text(scope, which, "id")[0]
        return {"id": name} if name else None
    if own_text(scope, which, "part")[0]:
        return None  # An adjustment takes a whole line.
    return {"line": line} | ({"sheet": sheet} if len(scope.register.layouts) > 1 else {})


def own_text(scope: Scope, which: Ints, column: str) -> "np.ndarray":
    origin, position = scope.rows.origin[which], scope.rows.position[which]
    text = np.full(len(which), "", object)
    if scope.register is not None:
        read = origin == REGISTER
        text[read] = scope.register.rows[column].take(position[read]).to_numpy(object)
    assets = scope.scenario.assets
    text[origin == INLINE] = [getattr(assets[at], column, "") for at in position[origin == INLINE]]
    return text
