"""A start-GAW derived from a register, and what one life for the whole company does to prices."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, get_args

import numpy as np
import pandas as pd

from valuation.appraisal.appraisal import Appraisal, appraise, register_for
from valuation.appraisal.kavels import appraise_each
from valuation.appraisal.study import Study
from valuation.base import limits
from valuation.base.errors import InputError
from valuation.base.findings import as_findings
from valuation.base.messages import Text, euros, joined, quoted, suggestion, to_type
from valuation.engine.cohorts import Cohorts
from valuation.engine.roll_forward import closing_gaw
from valuation.finance.arrays import Flags, Floats
from valuation.finance.money import HALF_CENT
from valuation.finance.time_axis import Handover
from valuation.reading.source import SourceFile
from valuation.scope.rows import KIND_KEYS, PLANNED_BAK, PLANNED_SUBSIDY
from valuation.settings.assets import Asset
from valuation.settings.index import setting
from valuation.settings.scenario import Scenario

Basis = Literal["book", "gaw"]
COMPANY = "All kavels"
VALUES = ("value_from_register", "value_own_life", "value_company_life", "difference")


@dataclass(frozen=True, eq=False, kw_only=True)
class StartGawStudy(Study):
    year: int
    basis: str
    holds_planned_subsidy: bool = False


class Part(NamedTuple):
    """One row of a start-GAW."""

    amount: float
    life: float  # nan without an amount.


class Opening(NamedTuple):
    assets: Part
    contributions: Part  # Negative. In one mean with the assets, they would distort its life.
    land: float  # What does not depreciate has no remaining life to average.

    @property
    def total(self) -> float:
        return self.assets.amount + self.contributions.amount + self.land

    def columns(self) -> dict[str, float]:
        return {
            "amount": self.assets.amount,
            "life": self.assets.life,
            "contributions": self.contributions.amount,
            "contributions_life": self.contributions.life,
            "land": self.land,
            "total": self.total,
        }


class _Kavel(NamedTuple):
    """What is kept of an appraisal, whose own arrays are as long as the register."""

    scenario: Scenario  # Without what the opening already holds.
    opening: Opening
    write_down: float
    value: float
    handover: Handover
    holds_planned_subsidy: bool
    misses_standard_lives: bool
    sources: list[SourceFile]


def start_gaw(
    scenario: Scenario, year: int, register: pd.DataFrame | None = None, *, basis: Basis = "book"
) -> pd.DataFrame:
    """Each kavel's start-GAW at the end of `year`, and its value under its own remaining life and
    under the company's. The last row is the company.

    `basis` is "book" for the book value, or "gaw" for the GAW of the scenario's tariff regime.
    `register` is a DataFrame to read in place of the scenario's register file.

    The columns, in euros unless they are years:

    - `amount`, `life`: the assets, and their remaining life in years.
    - `contributions`, `contributions_life`: subsidies and BAK, negative, and their remaining life.
    - `land`, `total`: what does not depreciate, and the three amounts together.
    - `write_down`: the regime's GAW less this start-GAW.
    - `value_from_register`, `value_own_life`, `value_company_life`: the advised value in
      `transfer_year`. `difference` is the third less the second. If any handover falls within a
      year, there is a `transfer_date` too.

    The warnings are in `attrs["warnings"]`.
    """
    return start_gaw_study(scenario, year, register, basis).frame()


def start_gaw_study(
    scenario: Scenario, year: int, register: pd.DataFrame | None = None, basis: str = "book"
) -> StartGawStudy:
    if basis not in get_args(Basis):
        hint = suggestion(str(basis), get_args(Basis))
        raise InputError(
            Text("{basis} is no basis for a start-GAW. {hint}", basis=quoted(basis), hint=hint),
            key="basis",
        )
    read = register_for(scenario, register)
    warnings: list[Text] = []
    found = {
        appraisal.scope.kavel: _derive(appraisal, year, basis)
        for appraisal in appraise_each(scenario, read, warnings)
    }
    company = _company_wide([kavel.opening for kavel in found.values()])
    if not _rows(year, company, company):
        raise InputError(Text("No asset has a book value at the end of {year}.", year=year))

    def value(kavel: _Kavel, lives: Opening) -> float:
        if not (rows := _rows(year, kavel.opening, lives)):
            return kavel.value
        changes = {"assets": [*kavel.scenario.assets, *rows], "regulation.start_gaw_replaces": True}
        return appraise(kavel.scenario.with_changes(changes), read).bridge()["value"]

    table = pd.DataFrame(
        kavel.opening.columns()
        | {
            "write_down": kavel.write_down,
            "value_from_register": kavel.value,
            "value_own_life": value(kavel, kavel.opening),
            "value_company_life": value(kavel, company),
        }
        for kavel in found.values()
    )
    table["difference"] = table["value_company_life"] - table["value_own_life"]
    handovers = [kavel.handover for kavel in found.values()]
    years, dates = [each.year for each in handovers], [each.date for each in handovers]
    total = table.sum().to_dict() | company.columns()
    if not (one_date := len(set(dates)) == 1):
        total |= dict.fromkeys(VALUES, np.nan)  # Euros of different dates do not add up.
    table = pd.concat([table, pd.DataFrame([total])])
    table["transfer_year"] = [*years, years[0] if one_date else np.nan]
    if any(handover.splits_year for handover in handovers):
        table["transfer_date"] = [*dates, dates[0] if one_date else None]
    table.index = pd.Index([*found, COMPANY], name="kavel")
    for name, kavel in found.items():
        own = (*_write_down(kavel, year), *_missed_lives(kavel, year))
        warnings += (warning.concerning(name) for warning in own)
    return StartGawStudy(
        table,
        as_findings(warnings),
        sources=tuple(dict.fromkeys(file for kavel in found.values() for file in kavel.sources)),
        year=year,
        basis=basis,
        holds_planned_subsidy=any(kavel.holds_planned_subsidy for kavel in found.values()),
    )


def _derive(appraisal: Appraisal, year: int, basis: str) -> _Kavel:
    _check(appraisal, year)
    opening, at_gaw = _opening(appraisal, year, basis), _opening(appraisal, year, "gaw")
    scenario = appraisal.scenario.with_changes(_plan_after(appraisal, year))
    write_down, value = at_gaw.total - opening.total, appraisal.bridge()["value"]
    holds_subsidy = scenario.business_case.subsidy != appraisal.scenario.business_case.subsidy
    cohorts = appraisal.case.vintages.cohorts
    changes_later = _as_they_stand(cohorts, year).life != cohorts.life
    return _Kavel(
        scenario,
        opening,
        write_down,
        value,
        appraisal.handover,
        holds_subsidy,
        misses_standard_lives=bool(cohorts.book_share(np.array([year]))[changes_later].any()),
        sources=appraisal.sources,
    )


def _as_they_stand(cohorts: Cohorts, year: int) -> Cohorts:
    """Give the cohorts the lives by which they depreciate in the year after `year`."""
    return replace(cohorts, life=cohorts.first_life) if year + 1 < cohorts.from_year else cohorts


def _plan_after(appraisal: Appraisal, year: int) -> dict[str, object]:
    """The changes under which a start-GAW leaves each planned contribution counted once."""
    rows, connections = appraisal.scope.valued(), appraisal.scenario.connections
    changes: dict[str, object] = {}
    for granted in rows.year[rows.origin == PLANNED_SUBSIDY].tolist():
        changes["business_case.subsidy_year"] = granted
        if granted <= year:
            changes["business_case.subsidy"] = 0
    # Behind a start-GAW, a table's first entry would pass for the existing stock.
    counted = connections.planned if connections.actual is None else connections.actual
    paid = rows.year[rows.origin == PLANNED_BAK]
    if isinstance(counted, dict) and year < min(counted) and min(counted) in paid:
        changes["connections.actual"] = {int(year): 0} | counted
    return changes


def _check(appraisal: Appraisal, year: int) -> None:
    scenario, kavel = appraisal.scenario, appraisal.scope.kavel
    if not (
        isinstance(year, int | np.integer) and limits.FIRST_YEAR <= year <= scenario.transfer_year
    ):
        raise InputError(
            Text(
                "The start-GAW's year is {year}; expected a year from {first_year} to the transfer"
                " year, {transfer_year}.",
                year=quoted(year),
                first_year=limits.FIRST_YEAR,
                transfer_year=scenario.transfer_year,
            )
        )
    if year == scenario.transfer_year and appraisal.handover.splits_year:
        raise InputError(
            Text(
                "A start-GAW at the end of {year} lies after the handover {when}; expected an"
                " earlier year.",
                year=year,
                when=appraisal.handover.when,
            )
        )
    if scenario.business_case.replace_every:
        raise InputError(
            Text(
                "A start-GAW has no rows to replace: remove {replace_every_key}.",
                replace_every_key=setting("business_case.replace_every"),
            )
        )
    rows = appraisal.scope.valued()
    if (later := rows.is_kind("start_gaw") & (rows.year >= year)).any():
        raise InputError(
            Text(
                "Kavel {kavel} already has a start-GAW, of {year}; expected a later year.",
                kavel=quoted(kavel),
                year=rows.year[later].max(),
            )
        )


def _opening(appraisal: Appraisal, year: int, basis: str) -> Opening:
    case, cohorts = appraisal.case, appraisal.case.vintages.cohorts
    at = np.array([year])
    left, is_land = _as_they_stand(cohorts, year).life_left(at)[0, :, 0], cohorts.life[0] == 0

    def worth(weight: Floats | Flags) -> float:
        """Both bases are linear in a row's amount, so weighting the amounts weights the result."""
        amounts = cohorts.amount * weight
        if basis == "book" or year < case.years[0]:
            return float(amounts @ cohorts.book_share(at)[0, :, 0])
        return float(closing_gaw(case, replace(cohorts, amount=amounts))[case.at(year)])

    def part(which: Flags) -> Part:
        if abs(amount := worth(which)) < HALF_CENT:
            return Part(0.0, np.nan)
        # A credit note or a refund lowers the amount, but has no say in the life: a mean with
        # weights of both signs can lie outside every life in it.
        weighs = which & (cohorts.amount * amount > 0)
        return Part(amount, worth(weighs * left) / worth(weighs))

    # An earlier start-GAW holds its contributions as a negative row.
    is_opening = cohorts.kind == KIND_KEYS.index("start_gaw")
    received = ~cohorts.is_asset | (is_opening & (cohorts.amount < 0))
    return Opening(part(~received & ~is_land), part(received & ~is_land), worth(is_land) + 0.0)


def _company_wide(openings: Sequence[Opening]) -> Opening:
    def together(parts: list[Part]) -> Part:
        amounts, lives = np.array(parts).T
        if not amounts.any():
            return Part(0.0, np.nan)
        life = np.average(np.nan_to_num(lives), weights=np.abs(amounts))
        return Part(float(amounts.sum()), float(life))

    return Opening(
        together([opening.assets for opening in openings]),
        together([opening.contributions for opening in openings]),
        sum(opening.land for opening in openings),
    )


def _rows(year: int, amounts: Opening, lives: Opening) -> list[Asset]:
    parts = (
        (amounts.assets.amount, lives.assets.life, ""),
        (amounts.contributions.amount, lives.contributions.life, ""),
        (amounts.land, 0, "land"),
    )
    return [
        Asset(year=year, amount=amount, life=life, category=category, kind="start_gaw")
        for amount, life, category in parts
        if amount
    ]


def _missed_lives(kavel: _Kavel, year: int) -> Iterator[Text]:
    if kavel.misses_standard_lives and (first := kavel.scenario.regulation.from_year):
        yield Text(
            "The standard lives hold from {first}, so a start-GAW at the end of {year} has the"
            " lives of the books, and keeps them. One at the end of {last} or later has the"
            " standard lives.",
            first=first,
            year=year,
            last=first - 1,
        )


def _write_down(kavel: _Kavel, year: int) -> Iterator[Text]:
    if abs(lost := kavel.write_down) < 0.5:
        return
    book, gaw = kavel.opening.total, kavel.opening.total + lost
    change = Text("write-down") if lost > 0 else Text("write-up")
    yield joined(
        [
            Text(
                "A start-GAW at the book value of {book} is a {change} of {lost}: under"
                " the scenario's tariff the GAW at the end of {year} is {gaw}.",
                book=euros(book),
                change=change,
                lost=euros(abs(lost)),
                year=year,
                gaw=euros(gaw),
            ),
            to_type(Text("--basis gaw starts from that.")),
        ]
    )
