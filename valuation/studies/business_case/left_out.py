"""What a company pays for that its business case does not count."""

from collections.abc import Iterator

import numpy as np

from valuation.appraisal.appraisal import Appraisal
from valuation.base.findings import Question, ask
from valuation.base.messages import Text, euros, joined
from valuation.finance.arrays import Flags
from valuation.finance.money import HALF_CENT
from valuation.scope import books
from valuation.scope.rows import Rows, places
from valuation.scope.scope import STATUS_KEYS
from valuation.settings.business_case import LEFT_OUT
from valuation.settings.categories import CATEGORIES, CONTRIBUTIONS
from valuation.settings.index import setting
from valuation.studies.business_case.investment import opening_of


def about_left_out(appraisal: Appraisal) -> Iterator[Question]:
    """Ask about the rows outside the demarcation. They are in no GAW, and so in no cash flow."""
    scope = appraisal.scope
    # A heat source often serves several kavels, and needs no allocation to be left out.
    rows = books.outside_among(scope, scope.adjustments.rows(), unallocated=1.0)
    rows = rows.take(_in_the_case(rows, appraisal) & (np.abs(rows.amount) > HALF_CENT))
    if not len(rows):
        return
    is_received = rows.is_kind(*CONTRIBUTIONS)
    parts = [
        Text("{name:lower} {amount}", name=label, amount=euros(rows.amount[which].sum()))
        for key, label in CATEGORIES.items()
        if (which := rows.in_category(key) & ~is_received).any()
    ]
    if is_received.any():
        received = euros(-rows.amount[is_received].sum())
        parts.append(Text("subsidy and BAK of {amount}", amount=received))
    sentence = Text(
        "The business case leaves out what is not handed over: {parts} ({rows}). No figure here"
        " counts that, the funding gap included. If it is part of the project, put its costs and"
        " its income in {key}.",
        parts=joined(parts, ", "),
        rows=places(rows, np.ones(len(rows), bool), scope.register),
        key=setting("business_case.other_cash_flows"),
    )
    yield ask(sentence, LEFT_OUT, rows.amount[~is_received].sum() or rows.amount.sum())


def left_out_by_adjustments(appraisal: Appraisal) -> Iterator[Text]:
    """Note the investments that an adjustment excludes. Each has its reason, so none is asked."""
    scope, rows = appraisal.scope, appraisal.scope.rows
    which = (scope.status == STATUS_KEYS.index("excluded")) & rows.is_kind("investment")
    which &= _in_the_case(rows, appraisal) & (rows.year <= appraisal.handover.year)
    if which.any():
        yield Text(
            "Adjustments leave out investments of {amount}, so the case does not count them"
            " either.",
            amount=euros(rows.written[which].sum()),
        )


def _in_the_case(rows: Rows, appraisal: Appraisal) -> Flags:
    """Pass over what was retired or written off before an existing network's case starts."""
    opening = opening_of(appraisal) or 0
    is_over = (rows.life > 0) & (rows.year + rows.life <= opening)
    return ~(is_over | ((rows.retired > 0) & (rows.retired <= opening)))
