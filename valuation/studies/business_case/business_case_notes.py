"""What a reader needs to make sense of a business case, and what deserves a second look."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from valuation.appraisal.appraisal import Appraisal
from valuation.appraisal.returns import Party
from valuation.inputs.categories import category_label
from valuation.inputs.plan import opening_year
from valuation.questions import Question
from valuation.studies.business_case.funding_gap import FundingGap
from valuation.studies.business_case.investment import (
    designation_is_unknown,
    opening_gaw,
    opening_of,
)
from valuation.studies.business_case.subsidy_limit import subsidy_limit
from valuation.text import Text, euros, listing

if TYPE_CHECKING:
    from valuation.studies.business_case.business_case import BusinessCase

_DESIGNATION_YEARS = (20, 30)
_SHORTEST_FOR_EXISTING = 14


def notes(case: "BusinessCase") -> Iterator[Text]:
    dated, last = case.npv_year, case.cash_flows.index[-1]
    yield Text(
        "The NPV and the funding gap are dated {dated}. The residual value is the advised value at"
        " the end of {last}. Payback, peak funding and the mean tariff add up euros of different"
        " years, undiscounted.",
        dated=dated,
        last=last,
    )
    if opening := opening_of(case._appraisal):
        gaw = opening_gaw(case._appraisal)
        yield Text(
            "The network exists, so the case starts at the end of {opening}, with the GAW of {gaw}"
            " as its outlay. Earlier cash flows do not count, and connections made by then pay no"
            " BAK.",
            opening=opening,
            gaw=euros(gaw),
        )
    yield from _on_the_gap(case.funding_gap)
    yield _long_lives(case)
    yield from effect_of_long_lives(case)


def _on_the_gap(gap: FundingGap) -> Iterator[Text]:
    if gap.bak is not None or gap.subsidy is not None:
        yield Text(
            "The BAK and the subsidy are totals: each replaces the one under [business_case]."
        )
    if (limit := gap.subsidy_limit) is not None:
        yield Text("The subsidy's limit is {limit}.", limit=euros(limit))
    if (left := gap.gap_at_subsidy_limit) is not None:
        bak = gap.bak_at_subsidy_limit
        yield Text(
            f"At that limit a gap of {euros(left)} remains, which "
            + ("no BAK closes." if bak is None else f"a BAK of {euros(bak, 2)} closes."),
            f"Bij dat maximum resteert een onrendabele top van {euros(left, 0, 'nl')}, die "
            + ("geen BAK dekt." if bak is None else f"een BAK van {euros(bak, 2, 'nl')} dekt."),
        )
    yield from gap.notes


def _long_lives(case: "BusinessCase") -> Text:
    if not case.long_lives:
        return Text(
            "To see what longer depreciation lives would change, set business_case.long_lives."
        )
    lives = [(category_label(key), life) for key, life in case.long_lives.items()]
    return Text(
        "The long lives are an assumption (business_case.long_lives), in years: "
        + ", ".join(f"{label.lower()} {life:g}" for label, life in lives)
        + ". Fakton advises counting on today's lives until ACM sets others.",
        "De lange termijnen zijn een aanname (business_case.long_lives), in jaren: "
        + ", ".join(f"{label.nl.lower()} {life:g}".replace(".", ",") for label, life in lives)
        + ". Fakton adviseert met de huidige termijnen te rekenen tot de ACM andere vaststelt.",
    )


def effect_of_long_lives(case: "BusinessCase") -> Iterator[Text]:
    """Where the second column is not what chapter 9 of the report leads a reader to expect."""
    if (other := case.with_long_lives) is None:
        return
    if abs((gaw := opening_gaw(other._appraisal)) - opening_gaw(case._appraisal)) >= 0.5:
        yield Text(
            "Long lives count from each asset's first year, so their case starts from another GAW:"
            " {gaw}. A start-GAW row would keep the opening as it is.",
            gaw=euros(gaw),
        )
    if (lost := case.npv - other.npv) >= 0.5:
        why = _why_waiting_costs(case._appraisal)
        yield Text(
            "Long lives lower the NPV by {lost}, although chapter 9 of Fakton's report expects"
            " them to narrow the funding gap. They raise the residual value, but lower the tariffs"
            " before it: the same money comes back later. {why}",
            lost=euros(lost),
            why=why,
        )


def _why_waiting_costs(appraisal: Appraisal) -> Text:
    case = appraisal.case
    if (case.hurdle_rate > case.wacc)[0, case.start : case.transfer + 1].any():
        return Text("Meanwhile it earns the WACC, which is less than the hurdle rate.")
    return Text(
        "Here later tariffs count for less, as they do under leegloop or a discount rate above the"
        " WACC."
    )


def doubts(appraisal: Appraisal, paid: Party) -> Iterator[Text]:
    """Those of the business case alone; a valuation's own come on top."""
    plan = appraisal.scenario.business_case
    yield from _on_the_designation(appraisal)
    if paid.irr_note:
        yield Text(
            "These cash flows have several IRRs, or only a cost of borrowing. Go by the NPV."
        )
    limit = subsidy_limit(appraisal)
    if limit and (planned := plan.subsidy + limit.granted) > limit.ceiling + 0.005:
        yield Text(
            "The subsidy, {planned} in all, is above its limit of {ceiling}. The figures count all"
            " of it.",
            planned=euros(planned),
            ceiling=euros(limit.ceiling),
        )
    if unused := [key for key in plan.long_lives if key not in appraisal.scope.rows.categories]:
        yield Text(
            "business_case.long_lives: no row has the category {unused}.", unused=listing(unused)
        )


def _on_the_designation(appraisal: Appraisal) -> Iterator[Text]:
    scenario, plan = appraisal.scenario, appraisal.scenario.business_case
    first = appraisal.case.vintages.cohorts.first_outlay_year
    if designation_is_unknown(appraisal):
        year = opening_year(appraisal.scope.valued(), scenario)
        yield Question(
            f"When does the existing network's designation start? The case now starts in {first},"
            f" so it counts sunk costs, and takes all that came after {year} as new. Give the"
            " year in business_case.designation_start.",
            f"Wanneer begint de aanwijzing van het bestaande net? De businesscase begint nu in"
            f" {first}, telt dus verzonken kosten mee en ziet alles van na {year} als nieuw. Geef"
            " het jaar op in business_case.designation_start.",
            "business_case.designation_start",
        )
    start = plan.designation_start or first + 1
    length, (shortest, longest) = scenario.transfer_year - start + 1, _DESIGNATION_YEARS
    shortest = _SHORTEST_FOR_EXISTING if plan.existing_network else shortest
    if not shortest <= length <= longest:
        yield Text(
            "The designation runs {length} years, from {start} through {transfer_year}. The act"
            " sets 20 to 30 years, and at least 14 for an existing network. See"
            " business_case.designation_start and existing_network.",
            length=length,
            start=start,
            transfer_year=scenario.transfer_year,
        )
