"""The rows that a business case adds: replacements, a BAK per connection, and a subsidy."""

from dataclasses import replace

import numpy as np

from valuation import limits
from valuation.errors import InputError
from valuation.finance.arrays import Flags, Floats, Ints
from valuation.inputs import rows as origins
from valuation.inputs.rows import KIND_KEYS, Rows
from valuation.inputs.scenario import Scenario
from valuation.inputs.timeline import timeline


def replacements(rows: Rows, valued: Flags, scenario: Scenario) -> tuple[Rows, Rows, Ints]:
    """The rows with replaced assets retired, their successors, and each successor's first row.

    A row that the register retires is not replaced: the register then holds its successor.
    """
    plan, last_year = scenario.business_case, scenario.transfer_year
    interval = np.array([plan.replace_every.get(name, 0) for name in rows.categories])[
        rows.category
    ]
    renewed = np.flatnonzero(
        valued & (interval > 0) & rows.is_kind("investment") & (rows.retired == 0)
    )
    times = (last_year - rows.year[renewed]) // interval[renewed]
    if times.sum() > limits.MAX_REPLACEMENTS:
        raise InputError(
            f"business_case.replace_every makes {times.sum():,} replacements;"
            f" the limit is {limits.MAX_REPLACEMENTS:,}."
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


def new_connections(scenario: Scenario, first_year: int) -> tuple[Ints, Floats]:
    """The years up to the handover, and the connections that each adds to the highest count yet."""
    connections = scenario.connections
    counted = connections.planned if connections.actual is None else connections.actual
    if counted is None:
        raise InputError("A BAK per connection needs connections.planned.")
    years = np.arange(first_year, scenario.transfer_year + 1)
    counts = timeline("connections.actual", counted).over(years)[0]
    return years, np.diff(np.maximum.accumulate(counts), prepend=0)


def contributions(rows: Rows, valued: Flags, scenario: Scenario) -> list[Rows]:
    """A BAK arrives in the year of connection; a subsidy by default with the first investment.

    A start-GAW already holds what was received up to its year.
    """
    plan, added = scenario.business_case, []
    if not (plan.bak or plan.subsidy):
        return []
    first_year = int(rows.year[valued].min())
    opens = first_year + bool((valued & rows.is_kind("start_gaw")).any())
    if plan.bak:
        years, new = new_connections(scenario, first_year)
        paying = (new > 0) & (years >= opens)
        added.append(_received(rows, "bak", years[paying], plan.bak * new[paying], plan.bak_life))
    if plan.subsidy:
        year = plan.subsidy_year or opens
        if year < opens:
            raise InputError(f"business_case.subsidy_year = {year}: expected {opens} or later.")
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
        retired=zeros,
        kind=zeros + KIND_KEYS.index(kind),
        category=zeros,
        kavel=zeros,
    )
