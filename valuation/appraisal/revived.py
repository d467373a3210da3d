"""The GAW that comes back when an adjustment lengthens a life or puts off a retirement."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from valuation.appraisal.appraisal import Appraisal
from valuation.base.messages import Text, euros
from valuation.engine.roll_forward import closing_gaw
from valuation.finance.arrays import Flags, Floats
from valuation.scope.by_date import days_of, later_in_the_year
from valuation.scope.lives import standard_lives
from valuation.scope.rows import places


def revived_gaw(appraisal: Appraisal) -> Iterator[Text]:
    scope, case = appraisal.scope, appraisal.case
    if not scope.adjustments.steps:
        return
    rows, as_read = scope.rows, standard_lives(scope.adjustments.as_read, scope.scenario)
    old = np.concatenate([as_read, rows.life[len(as_read) :]])
    # Its own life, or the standard life of its new category.
    longer = (scope.share > 0) & (old > 0) & ((rows.life > old) | (rows.life == 0))
    old = np.where(longer, old, rows.life)
    own = np.concatenate([scope.adjustments.as_read.own_life, rows.own_life[len(as_read) :]])
    own = np.where(longer, own, rows.own_life)

    def gaw(which: Flags, life: Floats, own: Floats) -> float:
        if not which.any():
            return 0.0
        part = replace(scope.valued(which), life=life[which], own_life=own[which])
        return float(closing_gaw(case, appraisal.cohorts_of(part))[case.transfer])

    def where(which: Flags) -> Text:
        named = which & np.isin(np.arange(len(rows)), _own_rows(appraisal))
        return places(rows, named if named.any() else which, scope.register)

    revived = gaw(longer, rows.life, rows.own_life) - gaw(longer, old, own)
    if revived <= -0.5:
        yield Text(
            "{rows}: a longer life for this subsidy or BAK takes {amount} more off"
            " the GAW, because an adjustment holds from the first year. That is right"
            " only if the tariffs used this life all along.",
            rows=where(longer),
            amount=euros(-revived),
        )
    if revived >= 0.5:
        yield Text(
            "{rows}: a longer life revives {amount} of GAW, because an adjustment holds from the"
            " first year. That is right only if the tariffs used this life all along: an asset"
            " that merely lasts longer has still been repaid.",
            rows=where(longer),
            amount=euros(revived),
        )
    back = _back_in_service(appraisal)
    if abs(revived := gaw(back, old, own)) >= 0.5:
        yield Text(
            "{rows}: a later retirement revives {amount} of GAW. That is right only if the"
            " earlier one was a mistake, and the tariffs have not already repaid the asset.",
            rows=where(back),
            amount=euros(revived),
        )


def _back_in_service(appraisal: Appraisal) -> Flags:
    """The valued rows that were retired by the handover as read, and no longer are."""
    scope, handover = appraisal.scope, appraisal.handover
    as_read, now = scope.adjustments.as_read, scope.rows.retired
    days = days_of(scope.register, scope.scenario.assets)
    stayed = later_in_the_year(as_read, days, handover)[1]
    was_gone = (as_read.retired > 0) & (as_read.retired <= handover.year) & ~stayed
    was_gone = np.pad(was_gone, (0, len(now) - len(was_gone)))
    back: Flags = was_gone & (scope.share > 0) & ((now == 0) | (now > handover.year))
    return back


def _own_rows(appraisal: Appraisal) -> list[int]:
    return [line.parts[""] for step in appraisal.scope.adjustments.steps for line in step.lines]
