"""The most that a subsidy scheme pays. What the scenario leaves open gets the lower limit."""

import re
from collections.abc import Iterator
from contextlib import suppress
from math import inf
from typing import NamedTuple

from valuation.appraisal.appraisal import Appraisal
from valuation.base.errors import InputError
from valuation.base.findings import Answer, Question, ask
from valuation.base.messages import Text, euros, joined
from valuation.finance.arrays import Flags
from valuation.finance.money import HALF_CENT
from valuation.scope.planned_rows import new_connections, opening_year
from valuation.scope.rows import PLANNED_SUBSIDY, REPLACEMENT, Rows
from valuation.settings.business_case import (
    OLDER_SCHEME,
    PRESETS,
    BusinessCaseSettings,
    SubsidyLimits,
    preset,
)
from valuation.settings.index import setting

# The demarcation counts buffers with the peak plant. The other words are for users' own categories.
_MAY_BE_STORAGE = re.compile(r"peak_plant|opslag|buffer|storage|\bwko\b", re.IGNORECASE)
_PRIMARY = ("source_interface", "main_distribution", "primary_pipes")
_OLDER, _NEWER = "wis", "wis-2026"


class SubsidyLimit(NamedTuple):
    ceiling: float
    granted: float  # The subsidy rows that count against it.
    notes: tuple[Text, ...]

    @property
    def left(self) -> float:
        """For `business_case.subsidy`."""
        return max(0.0, self.ceiling - self.granted)


class _Part(NamedTuple):
    """Eligible costs that have a limit of their own."""

    cost: float
    per_connection: float | None


def subsidy_limit(appraisal: Appraisal, limits: SubsidyLimits | None = None) -> SubsidyLimit | None:
    """Apply these limits, or the scenario's. Of an existing network, only what is new counts."""
    scenario, plan = appraisal.scenario, appraisal.scenario.business_case
    if (limits := limits or plan.subsidy_limits) is None:
        return None
    rows = appraisal.scope.valued()
    is_new = rows.year > (opening_year(rows, scenario) or 0)
    built = is_new & rows.is_kind("investment") & (rows.origin != REPLACEMENT)
    split = _as_a_whole if limits.per_connection_primary is None else _in_two_parts
    parts, on_storage = split(rows.take(built), plan, limits)
    share = _share(limits, plan.enterprise)
    ceiling = 0.0
    for cost, each in parts:
        by_share = inf if share is None else share * max(cost, 0.0)
        ceiling += min(by_share, inf if each is None else each * _connections(rows, appraisal))
    if (ceiling := min(ceiling, inf if limits.at_most is None else limits.at_most)) == inf:
        return None
    received = is_new & rows.is_kind("subsidy") & (rows.origin != PLANNED_SUBSIDY)
    granted = 0.0 - float(rows.amount[received].sum())
    if not limits.deducts_cofinancing:
        granted -= _stated(plan, "cofinancing", 0.0, granted, Text("the new subsidy rows"))
    return SubsidyLimit(ceiling, granted, (*on_storage, *_assumed(plan, limits, granted)))


def about_the_older_scheme(appraisal: Appraisal, limit: SubsidyLimit) -> Iterator[Question]:
    """Ask whether the newer WIS is meant. A saved scenario names a preset by its source."""
    limits = appraisal.scenario.business_case.subsidy_limits
    if limits is None or limits.source != preset(_OLDER).source:
        return
    newer = None
    with suppress(InputError):
        newer = subsidy_limit(appraisal, preset(_NEWER))
    sentence = Text(
        "The subsidy's limit of {limit} follows the {older}, which has since changed. Is the newer"
        " text meant?",
        limit=euros(limit.left),
        older=PRESETS[_OLDER],
    )
    then = newer and Text("That allows {limit}.", limit=euros(newer.left))
    answer = Answer(Text("Follow the {newer}", newer=PRESETS[_NEWER]), {OLDER_SCHEME: _NEWER})
    change = newer.left - limit.left if newer else None
    yield ask(joined([sentence, then]), OLDER_SCHEME, change, [answer.worth(0.0)])


def _as_a_whole(
    built: Rows, plan: BusinessCaseSettings, limits: SubsidyLimits
) -> tuple[list[_Part], list[Text]]:
    """Give the eligible costs as one part, and what was assumed about storage."""
    invested, storage, notes = float(built.amount.sum()), 0.0, []
    if not limits.covers_storage:
        storage = float(built.amount[_may_be_storage(built)].sum())
        storage = _stated(plan, "heat_storage", storage, invested, Text("the new investments"))
    if plan.heat_storage is None and storage:
        notes.append(
            Text(
                "Heat storage gets no subsidy. The limit leaves out all {storage} of peak plant and"
                " buffers, until {key} says how much is storage.",
                storage=euros(storage),
                key=setting("business_case.heat_storage"),
            )
        )
    return [_Part(invested - storage, _per_connection(limits, plan.rented_share))], notes


def _in_two_parts(
    built: Rows, plan: BusinessCaseSettings, limits: SubsidyLimits
) -> tuple[list[_Part], list[Text]]:
    """Give the district network, the primary one with storage, and what was assumed about that."""
    primary = float(built.amount[built.in_category(*_PRIMARY)].sum())
    peak = float(built.amount[built.in_category("peak_plant")].sum())
    rest, notes = float(built.amount.sum()) - primary, []
    of = Text("the new investments outside the primary network")
    storage = _stated(plan, "heat_storage", 0.0, rest, of)
    # Storage lies first in the categories named for it, then in the peak plant, then elsewhere.
    named = min(storage, float(built.amount[_may_be_storage(built)].sum()) - peak)
    district = rest - max(storage, named + peak)
    if plan.heat_storage is None and peak and limits.covers_storage:
        notes.append(
            Text(
                "Of the peak plant, only heat storage gets subsidy. The limit leaves out all"
                " {peak}, until {key} says how much is storage.",
                peak=euros(peak),
                key=setting("business_case.heat_storage"),
            )
        )
    return [
        _Part(district, _per_connection(limits, plan.rented_share)),
        _Part(primary + storage * limits.covers_storage, limits.per_connection_primary),
    ], notes


def _share(limits: SubsidyLimits, enterprise: str) -> float | None:
    extra = {"medium": limits.extra_for_medium, "small": limits.extra_for_small}.get(enterprise)
    return None if limits.share is None else min(limits.share + (extra or 0.0), 1.0)


def _connections(rows: Rows, appraisal: Appraisal) -> float:
    """Count the new ones. Those of the handover's year are customers, even before their BAK."""
    scenario = appraisal.scenario
    if scenario.connections.planned is None:
        key, needed = "business_case.subsidy_limits", setting("connections.planned")
        raise InputError(
            Text("{key} needs {needed}.", key=setting(key), needed=needed), key=setting(key)
        )
    return float(new_connections(rows, scenario, scenario.transfer_year)[1].sum())


def _may_be_storage(rows: Rows) -> Flags:
    return rows.in_category(*filter(_MAY_BE_STORAGE.search, rows.categories))


def _stated(plan: BusinessCaseSettings, key: str, default: float, whole: float, of: Text) -> float:
    amount: float | None = getattr(plan, key)
    if amount and amount > whole + HALF_CENT:
        raise InputError(
            Text(
                "{key} is {amount}; expected a part of {of}, which come to {whole}.",
                key=setting(f"business_case.{key}"),
                amount=euros(amount),
                of=of,
                whole=euros(whole),
            ),
            key=setting(f"business_case.{key}"),
        )
    return default if amount is None else amount


def _per_connection(limits: SubsidyLimits, rented_share: float | None) -> float | None:
    rented, other = limits.per_connection, limits.per_connection_not_rented
    if rented is None or other is None:
        return other if rented is None else rented
    if rented_share is None:
        return min(rented, other)
    return rented_share * rented + (1 - rented_share) * other


def _assumed(plan: BusinessCaseSettings, limits: SubsidyLimits, granted: float) -> Iterator[Text]:
    rented, other = limits.per_connection, limits.per_connection_not_rented
    if plan.rented_share is None and rented is not None and other is not None:
        yield Text(
            "The scheme allows {rented} for a rented home and {other} for another small"
            " connection. The limit takes the lower for every new connection, until"
            " {key} says how many are rented.",
            rented=euros(rented),
            other=euros(other),
            key=setting("business_case.rented_share"),
        )
    depends_on_size = limits.extra_for_medium or limits.extra_for_small
    if depends_on_size and "enterprise" not in plan.model_fields_set:
        yield Text(
            "A smaller enterprise gets a larger share. The limit is that of a large one, until"
            " {key} gives the size.",
            key=setting("business_case.enterprise"),
        )
    if plan.cofinancing is None and not limits.deducts_cofinancing and granted > 0:
        yield Text(
            "Subsidy rows of {granted} come off the limit. Money from a municipality or a province"
            " does not: give that part in {key}.",
            granted=euros(granted),
            key=setting("business_case.cofinancing"),
        )
