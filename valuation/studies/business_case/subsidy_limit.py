"""The most that a subsidy scheme pays. What the scenario leaves open gets the lower limit."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from valuation.appraisal.appraisal import Appraisal
from valuation.base.errors import InputError
from valuation.base.messages import Text, euros
from valuation.finance.arrays import Flags
from valuation.finance.money import HALF_CENT
from valuation.scope.planned_rows import new_connections, opening_year
from valuation.scope.rows import PLANNED_SUBSIDY, REPLACEMENT, Rows
from valuation.settings.business_case import BusinessCaseSettings, SubsidyLimits
from valuation.settings.index import setting

# The demarcation counts buffers with the peak plant. The other words are for users' own categories.
_MAY_BE_STORAGE = re.compile(r"peak_plant|opslag|buffer|storage|\bwko\b", re.IGNORECASE)


class SubsidyLimit(NamedTuple):
    ceiling: float
    granted: float  # The subsidy rows that count against it.
    notes: tuple[Text, ...]

    @property
    def left(self) -> float:
        """For `business_case.subsidy`."""
        return max(0.0, self.ceiling - self.granted)


def subsidy_limit(appraisal: Appraisal) -> SubsidyLimit | None:
    """Of an existing network, only what comes after its opening counts."""
    scenario, plan = appraisal.scenario, appraisal.scenario.business_case
    if (limits := plan.subsidy_limits) is None:
        return None
    rows = appraisal.scope.valued()
    is_new = rows.year > (opening_year(rows, scenario) or 0)
    built = is_new & rows.is_kind("investment") & (rows.origin != REPLACEMENT)
    invested, storage = float(rows.amount[built].sum()), 0.0
    if not limits.covers_storage:
        storage = float(rows.amount[built & _may_be_storage(rows)].sum())
        storage = _stated(plan, "heat_storage", storage, invested, Text("the new investments"))
    ceilings = [] if limits.at_most is None else [limits.at_most]
    if limits.share is not None:
        ceilings.append(limits.share * (invested - storage))
    if (each := _per_connection(limits, plan.rented_share)) is not None:
        if scenario.connections.planned is None:
            key, needed = "business_case.subsidy_limits", setting("connections.planned")
            raise InputError(
                Text("{key} needs {needed}.", key=setting(key), needed=needed), key=setting(key)
            )
        ceilings.append(each * float(new_connections(rows, scenario)[1].sum()))
    if not ceilings:
        return None
    received = is_new & rows.is_kind("subsidy") & (rows.origin != PLANNED_SUBSIDY)
    granted = 0.0 - float(rows.amount[received].sum())
    if not limits.deducts_cofinancing:
        granted -= _stated(plan, "cofinancing", 0.0, granted, Text("the new subsidy rows"))
    return SubsidyLimit(min(ceilings), granted, tuple(_assumed(plan, limits, storage, granted)))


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


def _assumed(
    plan: BusinessCaseSettings, limits: SubsidyLimits, storage: float, granted: float
) -> Iterator[Text]:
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
    if plan.heat_storage is None and storage:
        yield Text(
            "Heat storage gets no subsidy. The limit leaves out all {storage} of peak plant and"
            " buffers, until {key} says how much is storage.",
            storage=euros(storage),
            key=setting("business_case.heat_storage"),
        )
    if plan.cofinancing is None and not limits.deducts_cofinancing and granted > 0:
        yield Text(
            "Subsidy rows of {granted} come off the limit. Money from a municipality or a province"
            " does not: give that part in {key}.",
            granted=euros(granted),
            key=setting("business_case.cofinancing"),
        )
