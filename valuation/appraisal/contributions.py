"""Warnings about subsidies and BAK that come too early or too late."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from valuation.base.messages import Text, euros
from valuation.engine.asset_base import total
from valuation.scope.rows import PLANNED_SUBSIDY
from valuation.scope.scope import VALUED
from valuation.settings.index import setting

if TYPE_CHECKING:
    from valuation.appraisal.appraisal import Appraisal


def contribution_warnings(appraisal: "Appraisal") -> Iterator[Text]:
    if (year := late_subsidy_year(appraisal)) is not None:
        yield Text(
            "The planned subsidy of {amount} arrives in {year}, after the handover, so it does not"
            " count. See {key}.",
            amount=euros(appraisal.scenario.business_case.subsidy),
            year=year,
            key=setting("business_case.subsidy_year"),
        )
    case, gaw = appraisal.case, total(appraisal.flows.base.gaw)[0]
    if (lowest := float(gaw.min())) <= -0.5 and not case.vintages.cohorts.is_asset.all():
        yield Text(
            "Contributions make the GAW negative: {lowest} in {year}. They come earlier, or are"
            " amortised more slowly, than the assets that they pay for. Check their years and"
            " lives.",
            lowest=euros(lowest),
            year=int(case.years[gaw.argmin()]),
        )


def late_subsidy_year(appraisal: "Appraisal") -> int | None:
    """The year of a planned subsidy that arrives after the handover."""
    scope = appraisal.scope
    if not scope.scenario.business_case.subsidy:
        return None
    late = scope.rows.year[(scope.rows.origin == PLANNED_SUBSIDY) & (scope.status != VALUED)]
    return int(late[0]) if len(late) else None
