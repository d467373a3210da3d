"""The most that a subsidy scheme pays. What the scenario leaves open gets the lower limit."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from valuation.errors import InputError
from valuation.finance.arrays import Flags
from valuation.inputs.business_case import BusinessCaseSettings, SubsidyLimits
from valuation.inputs.plan import new_connections, opening_year
from valuation.inputs.rows import PLANNED_SUBSIDY, REPLACEMENT, Rows
from valuation.studies.appraisal import Appraisal
from valuation.text import Text, euros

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
        storage = _stated(plan, "heat_storage", storage, invested, "the new investments")
    ceilings = [] if limits.at_most is None else [limits.at_most]
    if limits.share is not None:
        ceilings.append(limits.share * (invested - storage))
    if (each := _per_connection(limits, plan.rented_share)) is not None:
        if scenario.connections.planned is None:
            raise InputError("business_case.subsidy_limits needs connections.planned.")
        ceilings.append(each * float(new_connections(rows, scenario)[1].sum()))
    if not ceilings:
        return None
    received = is_new & rows.is_kind("subsidy") & (rows.origin != PLANNED_SUBSIDY)
    granted = 0.0 - float(rows.amount[received].sum())
    if not limits.deducts_cofinancing:
        granted -= _stated(plan, "cofinancing", 0.0, granted, "the new subsidy rows")
    return SubsidyLimit(min(ceilings), granted, tuple(_assumed(plan, limits, storage, granted)))


def _may_be_storage(rows: Rows) -> Flags:
    return rows.in_category(*filter(_MAY_BE_STORAGE.search, rows.categories))


def _stated(plan: BusinessCaseSettings, key: str, default: float, whole: float, of: str) -> float:
    amount: float | None = getattr(plan, key)
    if amount and amount > whole + 0.005:
        raise InputError(
            f"business_case.{key} is {euros(amount)}; expected a part of {of}, which come to"
            f" {euros(whole)}."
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
            f"The scheme allows {euros(rented)} for a rented home and {euros(other)} for another"
            " small connection. The limit takes the lower for every new connection, until"
            " business_case.rented_share says how many are rented.",
            f"De regeling staat {euros(rented, 0, 'nl')} toe voor een huurwoning en"
            f" {euros(other, 0, 'nl')} voor een andere kleinverbruikersaansluiting. Het maximum"
            " rekent voor elke nieuwe aansluiting met het laagste bedrag, totdat"
            " business_case.rented_share het aandeel huurwoningen geeft.",
        )
    if plan.heat_storage is None and storage:
        yield Text(
            f"Heat storage gets no subsidy. The limit leaves out all {euros(storage)} of peak"
            " plant and buffers, until business_case.heat_storage says how much is storage.",
            f"Warmteopslag is niet subsidiabel. Het maximum laat de volle {euros(storage, 0, 'nl')}"
            " aan hulpwarmtecentrales en buffers buiten beschouwing, totdat"
            " business_case.heat_storage aangeeft hoeveel daarvan opslag is.",
        )
    if plan.cofinancing is None and not limits.deducts_cofinancing and granted > 0:
        yield Text(
            f"Subsidy rows of {euros(granted)} come off the limit. Money from a municipality or a"
            " province does not: give that part in business_case.cofinancing.",
            f"De subsidieregels van {euros(granted, 0, 'nl')} gaan van het maximum af. Voor geld"
            " van een gemeente of provincie geldt dat niet: geef dat deel op in"
            " business_case.cofinancing.",
        )
