"""The rows that a business case adds: replacements, a BAK per connection, and a subsidy."""

from dataclasses import replace

import numpy as np
from pydantic import BaseModel

from valuation.base import limits
from valuation.base.errors import InputError
from valuation.base.messages import Text, number
from valuation.finance.arrays import Flags, Floats, Ints
from valuation.importers.timeline import timeline
from valuation.scope import rows as origins
from valuation.scope.by_date import handover_of
from valuation.scope.rows import KIND_KEYS, Rows
from valuation.settings.index import setting
from valuation.settings.scenario import Scenario

# About 1%. Not a round share, which round amounts would meet exactly, so that a euro would tip it.
_STRAY_SHARE = 0.00997


def last_whole_year(scenario: Scenario) -> int:
    """Give the last year whose planned rows count. They fall on 31 December."""
    return scenario.transfer_year - handover_of(scenario).splits_year


def with_overrun(scenario: Scenario) -> Scenario:
    """Give the scenario with its own investments at what they cost after the overrun."""
    factor = 1 + scenario.business_case.cost_overrun
    assets = tuple(
        BaseModel.model_copy(asset, update={"amount": asset.amount * factor})
        if asset.kind == "investment" and asset.amount > 0
        else asset
        for asset in scenario.assets
    )
    return BaseModel.model_copy(scenario, update={"assets": assets})


def about_the_overrun(rows: Rows, valued: Flags, scenario: Scenario) -> list[Text]:
    is_planned = (rows.origin == origins.INLINE) & rows.is_kind("investment")
    if not scenario.business_case.cost_overrun or (is_planned & valued).any():
        return []
    return [
        Text(
            "{key} has no effect: it raises the investments under {assets}, and none of those is"
            " valued.",
            key=setting("business_case.cost_overrun"),
            assets=setting("assets"),
        )
    ]


def replacements(rows: Rows, valued: Flags, scenario: Scenario) -> tuple[Rows, Rows, Ints]:
    """The rows with replaced assets retired, their successors, and each successor's first row.

    A row that the register retires is not replaced: the register then holds its successor.
    """
    plan, last_year = scenario.business_case, last_whole_year(scenario)
    interval = np.array([plan.replace_every.get(name, 0) for name in rows.categories])[
        rows.category
    ]
    renewed = np.flatnonzero(
        valued & (interval > 0) & rows.is_kind("investment") & (rows.retired == 0)
    )
    times = np.maximum(last_year - rows.year[renewed], 0) // interval[renewed]
    if times.sum() > limits.MAX_REPLACEMENTS:
        raise InputError(
            Text(
                "this makes {times} replacements; the limit is {most}.",
                times=number(times.sum()),
                most=number(limits.MAX_REPLACEMENTS),
            ),
            key=setting("business_case.replace_every"),
        )
    first = np.repeat(renewed, times)
    turn = np.arange(len(first)) - np.repeat(times.cumsum() - times, times) + 1
    years_later = turn * interval[first]
    year = rows.year[first] + years_later
    amount = rows.amount[first] * (1 + plan.replacement_inflation) ** years_later
    successors = replace(
        rows.take(first),
        origin=np.full(len(first), origins.REPLACEMENT),
        year=year,
        written=amount,
        amount=amount,
        retired=np.where(year + interval[first] <= last_year, year + interval[first], 0),
    )
    retired = rows.retired.copy()
    retired[first] = rows.year[first] + interval[first]
    return replace(rows, retired=retired), successors, first


def start_of_investment(rows: Rows) -> int:
    """The first year of the valued rows, passing over stray early ones that amount to little."""
    is_asset = rows.is_kind("investment", "start_gaw") & (rows.origin <= origins.INLINE)
    first = int(rows.year.min())
    invested = np.bincount(rows.year - first, rows.written * is_asset).cumsum()
    return first + int(np.argmax(invested >= _STRAY_SHARE * invested.max()))


def opening_year(rows: Rows, scenario: Scenario) -> int | None:
    """The last year of an existing network's past, given the valued rows; None for a new one.

    That is the year before its designation, or that of its start-GAW if that is later.
    """
    plan = scenario.business_case
    known = [int(year) for year in rows.year[rows.is_kind("start_gaw")][:1]]
    if plan.existing_network and plan.designation_start:
        known.append(plan.designation_start - 1)
    return max(known, default=start_of_investment(rows) if plan.existing_network else None)


def new_connections(rows: Rows, scenario: Scenario, last_year: int) -> tuple[Ints, Floats]:
    """List the years up to the last, and the connections that each adds to the highest count yet.

    A new network has none before the first year of its table. An existing one's stock is not new.
    """
    connections = scenario.connections
    counted = connections.planned if connections.actual is None else connections.actual
    if counted is None:
        raise InputError(
            Text("A BAK per connection needs {key}.", key=setting("connections.planned")),
            key=setting("connections.planned"),
        )
    steps, opening = timeline("connections.actual", counted), opening_year(rows, scenario)
    first = start_of_investment(rows)
    first = first if opening is None else max(first, opening + 1)
    years = np.arange(first, last_year + 1)
    stock = 0.0
    if opening is not None:
        # A home that left and comes back has its connection already.
        past = [year for year in steps.entries if year < opening]
        stock = float(steps.over(np.array([*past, opening])).max())
    counts = steps.over(years, zero_before=opening is None)[0]
    return years, np.diff(np.maximum.accumulate(np.append(stock, counts)))


def contributions(rows: Rows, valued: Flags, scenario: Scenario) -> list[Rows]:
    """A BAK arrives in the year of connection; a subsidy by default when the investment starts.

    A start-GAW already holds what was received up to its year.
    """
    plan, added = scenario.business_case, []
    if not (plan.bak or plan.subsidy):
        return []
    own = rows.take(valued)
    if plan.bak:
        years, new = new_connections(own, scenario, last_whole_year(scenario))
        added.append(_received(rows, "bak", years[new > 0], plan.bak * new[new > 0], plan.bak_life))
    if plan.subsidy:
        earliest = int(own.year.min()) + bool(own.is_kind("start_gaw").any())
        start = max(earliest, start_of_investment(own))
        year = plan.subsidy_year or max(start, (opening_year(own, scenario) or 0) + 1)
        if year < earliest:
            raise InputError(
                Text("expected {year} or later.", year=earliest),
                key=setting("business_case.subsidy_year"),
                found=year,
            )
        amounts = np.array([plan.subsidy])
        added.append(_received(rows, "subsidy", np.array([year]), amounts, plan.subsidy_life))
    return added


def _received(like: Rows, kind: str, years: Ints, amounts: Floats, life: float) -> Rows:
    zeros = np.zeros(len(years), int)
    return replace(
        like,
        origin=zeros + origins.ORIGINS.index(kind),
        position=zeros,
        year=years,
        written=amounts,
        amount=-amounts,
        life=zeros + life,
        own_life=zeros + life,
        retired=zeros,
        kind=zeros + KIND_KEYS.index(kind),
        category=zeros,
        kavel=zeros,
    )
