"""The GAW that comes back when an adjustment lengthens a life."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from valuation.appraisal.appraisal import Appraisal
from valuation.engine.roll_forward import closing_gaw
from valuation.inputs.lives import standard_lives
from valuation.inputs.rows import places
from valuation.messages import Text, euros


def revived_gaw(appraisal: Appraisal) -> Iterator[Text]:
    scope, case = appraisal.scope, appraisal.case
    if scope.own_life is None:
        return
    rows, as_read = scope.rows, standard_lives(scope.adjustments.as_read, scope.scenario)
    old = np.concatenate([as_read, rows.life[len(as_read) :]])
    longer = scope.own_life & (scope.share > 0) & (old > 0) & ((rows.life > old) | (rows.life == 0))
    if not longer.any():
        return
    now = scope.valued(longer)
    with_new, with_old = (
        closing_gaw(case, appraisal.cohorts_of(part))[case.transfer]
        for part in (now, replace(now, life=old[longer]))
    )
    if abs(revived := with_new - with_old) >= 0.5:
        yield Text(
            "{rows}: a longer life revives {amount} of GAW, because an adjustment holds from the"
            " first year. That is right only if the tariffs used this life all along: an asset"
            " that merely lasts longer has still been repaid.",
            rows=places(
                rows, longer & np.isin(np.arange(len(rows)), _own_rows(appraisal)), scope.register
            ),
            amount=euros(revived),
        )


def _own_rows(appraisal: Appraisal) -> list[int]:
    return [line.parts[""] for step in appraisal.scope.adjustments.steps for line in step.lines]
