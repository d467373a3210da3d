"""The onrendabele top, and the BAK or the subsidy that closes it.

A contribution lowers the GAW, and so the tariffs and the residual value: a euro received closes
less than a euro of the gap. So each amount is tried by valuing the scenario with it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np

from valuation.appraisal.appraisal import Appraisal
from valuation.appraisal.contributions import late_subsidy_year
from valuation.base.findings import Finding, as_findings
from valuation.base.messages import Text, euros
from valuation.engine.asset_base import total
from valuation.finance.money import HALF_CENT
from valuation.scope.planned_rows import last_whole_year, new_connections
from valuation.scope.rows import PLANNED_BAK, PLANNED_SUBSIDY
from valuation.settings.index import setting
from valuation.studies.business_case.investment import (
    investor,
    investor_npv,
    opening_of,
    other_cash_flows,
)
from valuation.studies.business_case.subsidy_limit import subsidy_limit

Contribution = Literal["bak", "subsidy"]

# The NPV can rise to zero and stay there, so "closed" must allow for rounding error.
_CLOSED = 0.001
_TRIALS = 16
_NAMES = {"bak": Text("BAK"), "subsidy": Text("subsidy")}


@dataclass(frozen=True)
class FundingGap:
    """`bak` and `subsidy` are totals, to put in `[business_case]` in place of what is there.

    Each closes the gap alone. It is None when there is no gap, when no amount closes it, or when
    the amount that does makes the GAW negative.

    Attributes:
        amount: The euros by which the NPV falls short of zero, or 0.
        bak: In euros per new connection.
        subsidy: In euros.
        subsidy_limit: The most that `business_case.subsidy` may be, if the scenario sets limits.
        gap_at_subsidy_limit: What remains if the subsidy may not be as large as it needs to be.
        bak_at_subsidy_limit: The BAK that closes that remainder.
        notes: Why an amount is missing, and what the limit assumes.
    """

    amount: float
    bak: float | None = None
    subsidy: float | None = None
    subsidy_limit: float | None = None
    gap_at_subsidy_limit: float | None = None
    bak_at_subsidy_limit: float | None = None
    notes: tuple[Finding, ...] = ()


def funding_gap(appraisal: Appraisal) -> FundingGap:
    gap, scheme = _gap(appraisal), subsidy_limit(appraisal)
    limit, assumed = (scheme.left, scheme.notes) if scheme else (None, ())
    if not gap:
        return FundingGap(0.0, subsidy_limit=limit, notes=as_findings(assumed, "note"))
    bak, why_no_bak = _offer(appraisal, "bak", _closing_amount(appraisal, "bak"))
    needed = _closing_amount(appraisal, "subsidy")
    subsidy, why_no_subsidy = _offer(appraisal, "subsidy", needed)
    notes = [*why_no_bak, *why_no_subsidy]
    if limit is None or needed is None or needed <= limit:
        return FundingGap(gap, bak, subsidy, limit, notes=as_findings([*notes, *assumed], "note"))
    notes.append(Text("The subsidy that would close the gap is above its limit."))
    capped = _with(appraisal, "subsidy", limit)
    rest, _ = _offer(capped, "bak", _closing_amount(capped, "bak"))
    return FundingGap(
        gap, bak, subsidy, limit, _gap(capped), rest, as_findings([*notes, *assumed], "note")
    )


def covered_by_tariffs(appraisal: Appraisal) -> list[Text]:
    """Say so if there is no gap because customers pay whatever the network costs."""
    flows, position = appraisal.flows, investor(appraisal)
    is_capped = (flows.collected < flows.connection_ratio - 1e-9) & flows.until_horizon
    opening = opening_of(appraisal) or 0
    other = other_cash_flows(appraisal, position.years) * (position.years > opening)
    npv = investor_npv(appraisal)
    if min(npv, npv - position.npv(other)[0]) < -HALF_CENT:
        return []
    if (is_capped & (appraisal.case.years > opening)).any():
        return []
    return [
        Text(
            "The funding gap is 0 because the tariffs cover everything: they follow the cost,"
            " however high it is. That does not show that customers can pay them. The setting {key}"
            " says how much they can.",
            key=setting("connections.tariff_cap"),
        )
    ]


def _closing_amount(appraisal: Appraisal, key: Contribution) -> float | None:
    """The least contribution that brings the NPV to zero, short of paying for every asset."""
    if key == "bak" and appraisal.scenario.connections.planned is None:
        return None
    least = getattr(appraisal.scenario.business_case, key)
    most = least + _room(appraisal, key)
    if most <= least:
        return None

    def npv(amount: float) -> float:
        return investor_npv(_with(appraisal, key, amount)) + _CLOSED

    if appraisal.scenario.connections.tariff_cap is None:
        # Without a cap the NPV is a straight line in any amount above 0, so two trials give it.
        end = npv(most)
        start = 2 * npv((least + most) / 2) - end
        if start < 0:
            return least + (most - least) * start / (start - end) if end >= 0 else None
    return _first_zero(npv, least, most)


def _gap(appraisal: Appraisal) -> float:
    npv = investor_npv(appraisal)
    return -npv if npv < -HALF_CENT else 0.0


def _with(appraisal: Appraisal, key: Contribution, amount: float) -> Appraisal:
    return appraisal.with_changes({f"business_case.{key}": float(amount)})


def _room(appraisal: Appraisal, key: Contribution) -> float:
    """How much more fits before all contributions together equal all investments."""
    rows = _with(appraisal, key, 1).scope.valued()
    per_euro = -rows.amount[rows.origin == (PLANNED_BAK if key == "bak" else PLANNED_SUBSIDY)].sum()
    return float(appraisal.case.vintages.amount.sum() / per_euro) if per_euro > 0 else 0.0


def _first_zero(npv: Callable[[float], float], low: float, high: float) -> float | None:
    """The NPV is negative at `low`. Under a tariff cap it can rise and then fall again."""
    from scipy.optimize import brentq, minimize_scalar

    trials, found = np.linspace(low, high, _TRIALS + 1), []
    for below, amount in pairwise(trials):
        found.append(npv(amount))
        if found[-1] >= 0:
            return float(brentq(npv, below, amount, xtol=1e-10))
    best = int(np.argmax(found)) + 1
    if best == _TRIALS and npv(high - (high - low) * 1e-7) < found[-1]:
        return None  # It still rises at the end, so there is no peak to search for.
    around = (trials[best - 1], trials[min(best + 1, _TRIALS)])
    peak = minimize_scalar(lambda amount: -npv(amount), bounds=around, method="bounded")
    return float(brentq(npv, around[0], peak.x, xtol=1e-10)) if peak.fun <= 0 else None


def _offer(
    appraisal: Appraisal, key: Contribution, amount: float | None
) -> tuple[float | None, list[Text]]:
    """The closing amount, or else why there is none to offer."""
    if amount is None:
        return None, [_why_none(appraisal, key)]
    closed = _with(appraisal, key, amount)
    years, name = closed.case.years, _NAMES[key]
    gaw = total(closed.flows.base.gaw)[0] * (years >= (opening_of(closed) or 0))
    if (lowest := float(gaw.min())) >= -HALF_CENT:
        return amount, []
    year = years[gaw.argmin()]
    return None, [
        Text(
            "No {name} is offered: one that closes the gap makes the GAW negative, {lowest} in"
            " {year}. It would come earlier, or be amortised more slowly, than the assets that it"
            " pays for. Check {key}.",
            name=name,
            lowest=euros(lowest),
            year=year,
            key=setting(f"business_case.{key}_life"),
        )
    ]


def _why_none(appraisal: Appraisal, key: Contribution) -> Text:
    scenario, name = appraisal.scenario, _NAMES[key]
    if key == "bak" and scenario.connections.planned is None:
        return Text("A BAK per connection needs {key}.", key=setting("connections.planned"))
    rows, last = appraisal.scope.valued(), last_whole_year(scenario)
    if key == "bak" and not new_connections(rows, scenario, last)[1].any():
        if new_connections(rows, scenario, scenario.transfer_year)[1].any():
            return Text(
                "No BAK closes the gap: that of {year} falls on 31 December, after the handover.",
                year=scenario.transfer_year,
            )
        return Text("No BAK closes the gap: no new connection is made before the handover.")
    if key == "subsidy" and (year := late_subsidy_year(_with(appraisal, key, 1))):
        return Text(
            "No subsidy closes the gap: it would arrive in {year}, after the handover. See {key}.",
            year=year,
            key=setting("business_case.subsidy_year"),
        )
    return Text(
        "No {name} closes the gap, even one that pays for every asset: what is received comes off"
        " the GAW, and so off the tariffs and the residual value.",
        name=name,
    )
