"""Which subsidies and BAK were received, whichever sign their file gives them."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from valuation.base.errors import InputError
from valuation.base.findings import ask
from valuation.base.messages import Text, euros
from valuation.finance.arrays import Floats
from valuation.finance.money import HALF_CENT
from valuation.scope.rows import INLINE, REGISTER, Rows, places
from valuation.settings.categories import CONTRIBUTIONS, KINDS

if TYPE_CHECKING:
    from valuation.importers.register.model import Register


def written_totals(rows: Rows) -> dict[tuple[str, int], float]:
    """By kind of contribution and origin, where the total has a sign."""
    totals = {
        (kind, origin): float(rows.written[of_kind & (rows.origin == origin)].sum())
        for kind in CONTRIBUTIONS
        if (of_kind := rows.is_kind(kind)).any()
        for origin in (REGISTER, INLINE)
    }
    return {group: total for group, total in totals.items() if abs(total) >= HALF_CENT}


def signed_amounts(rows: Rows, totals: dict[tuple[str, int], float]) -> Floats:
    """Give what each row adds to the GAW: negative for a contribution that was received."""
    amount = rows.amount.copy()
    for (kind, origin), total in totals.items():
        if total > 0:
            amount[rows.is_kind(kind) & (rows.origin == origin)] *= -1
    return amount


def with_signs(
    rows: Rows, totals: dict[tuple[str, int], float], share: Floats, register: "Register | None"
) -> tuple[Rows, list[Text]]:
    """In each file, the sign of a kind's total means "received", which lowers the GAW.

    `totals` are those of the files as read, so that no adjustment turns the other rows round.
    """
    amount, valued = signed_amounts(rows, totals), share > 0
    warnings: list[Text] = []
    for kind in CONTRIBUTIONS:
        if not (of_kind := rows.is_kind(kind)).any():
            continue
        for origin in (REGISTER, INLINE):
            group = of_kind & (rows.origin == origin)
            total = totals.get((kind, origin), 0.0)
            if not total and (np.abs(amount[group & valued]) >= HALF_CENT).any():
                raise InputError(
                    Text(
                        "{rows}: the {kind:lower} rows add up to zero, so it is unclear which were"
                        " received and which refunded. Write the refunds as investments.",
                        rows=places(rows, group, register),
                        kind=KINDS[kind],
                    )
                )
        if (refunds := of_kind & valued & (amount > 0)).any():
            where, total = places(rows, refunds, register), (amount * share)[refunds].sum()
            warnings.append(
                ask(
                    Text(
                        "{where}: the sign differs from that of the file's {kind:lower} total, so"
                        " this counts as a refund and raises the GAW ({total}). If it was received,"
                        " give it the sign of the others.",
                        where=where,
                        kind=KINDS[kind],
                        total=euros(total),
                    ),
                    about=f"{kind}_refunds",
                    euros=total,
                )
            )
    return replace(rows, amount=amount), warnings
