"""What a reader needs to make sense of a business case, and what deserves a second look."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from valuation.inputs.categories import category_label
from valuation.inputs.plan import opening_year
from valuation.questions import Question
from valuation.studies.appraisal import Appraisal
from valuation.studies.funding_gap import FundingGap
from valuation.studies.investment import designation_is_unknown, opening_gaw, opening_of
from valuation.studies.returns import Party
from valuation.studies.subsidy_limit import subsidy_limit
from valuation.text import Text, euros, listing

if TYPE_CHECKING:
    from valuation.studies.business_case import BusinessCase

_DESIGNATION_YEARS = (20, 30)
_SHORTEST_FOR_EXISTING = 14


def notes(case: "BusinessCase") -> Iterator[Text]:
    dated, last = case.npv_year, case.cash_flows.index[-1]
    yield Text(
        f"The NPV and the funding gap are dated {dated}. The residual value is the advised value at"
        f" the end of {last}. Payback, peak funding and the mean tariff add up euros of different"
        " years, undiscounted.",
        f"De NCW en de onrendabele top zijn berekend naar {dated}. De restwaarde is de geadviseerde"
        f" waarde aan het einde van {last}. Terugverdientijd, financieringsbehoefte en gemiddeld"
        " tarief tellen euro's van verschillende jaren op, zonder discontering.",
    )
    if opening := opening_of(case._appraisal):
        gaw = opening_gaw(case._appraisal)
        yield Text(
            f"The network exists, so the case starts at the end of {opening}, with the GAW of"
            f" {euros(gaw)} as its outlay. Earlier cash flows do not count, and connections made"
            " by then pay no BAK.",
            f"Het net bestaat al. De businesscase begint daarom eind {opening}, met de GAW van"
            f" {euros(gaw, 0, 'nl')} als uitgave. Eerdere kasstromen tellen niet mee, en bestaande"
            " aansluitingen betalen geen BAK.",
        )
    yield from _on_the_gap(case.funding_gap)
    yield _long_lives(case)
    yield from effect_of_long_lives(case)


def _on_the_gap(gap: FundingGap) -> Iterator[Text]:
    if gap.bak is not None or gap.subsidy is not None:
        yield Text(
            "The BAK and the subsidy are totals: each replaces the one under [business_case].",
            "De BAK en de subsidie zijn totalen: elk vervangt het bedrag onder [business_case].",
        )
    if (limit := gap.subsidy_limit) is not None:
        yield Text(
            f"The subsidy's limit is {euros(limit)}.",
            f"De subsidie bedraagt ten hoogste {euros(limit, 0, 'nl')}.",
        )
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
            "To see what longer depreciation lives would change, set business_case.long_lives.",
            "Vul business_case.long_lives in om het effect van langere afschrijvingstermijnen"
            " te zien.",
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
            f" {euros(gaw)}. A start-GAW row would keep the opening as it is.",
            "Lange termijnen gelden vanaf het eerste jaar van elk activum. Die businesscase begint"
            f" daardoor met een andere GAW: {euros(gaw, 0, 'nl')}. Met een start-GAW als regel"
            " blijft de beginstand gelijk.",
        )
    if (lost := case.npv - other.npv) >= 0.5:
        why = _why_waiting_costs(case._appraisal)
        yield Text(
            f"Long lives lower the NPV by {euros(lost)}, although chapter 9 of Fakton's report"
            " expects them to narrow the funding gap. They raise the residual value, but lower the"
            f" tariffs before it: the same money comes back later. {why}",
            f"Lange termijnen verlagen de NCW met {euros(lost, 0, 'nl')}, terwijl hoofdstuk 9 van"
            " Faktons rapport een lagere onrendabele top verwacht. Ze verhogen de restwaarde, maar"
            f" verlagen de tarieven daarvóór: hetzelfde geld komt later terug. {why.nl}",
        )


def _why_waiting_costs(appraisal: Appraisal) -> Text:
    case = appraisal.case
    if (case.hurdle_rate > case.wacc)[0, case.start : case.transfer + 1].any():
        return Text(
            "Meanwhile it earns the WACC, which is less than the hurdle rate.",
            "Intussen verdient het de WACC, en die is lager dan de rendementseis.",
        )
    return Text(
        "Here later tariffs count for less, as they do under leegloop or a discount rate above"
        " the WACC.",
        "Latere tarieven wegen hier minder, zoals bij leegloop of een disconteringsvoet boven de"
        " WACC.",
    )


def doubts(appraisal: Appraisal, paid: Party) -> Iterator[Text]:
    """Those of the business case alone; a valuation's own come on top."""
    plan = appraisal.scenario.business_case
    yield from _on_the_designation(appraisal)
    if paid.irr_note:
        yield Text(
            "These cash flows have several IRRs, or only a cost of borrowing. Go by the NPV.",
            "Deze kasstromen hebben meer dan één IRR, of alleen een leenrente. Ga uit van de NCW.",
        )
    limit = subsidy_limit(appraisal)
    if limit and (planned := plan.subsidy + limit.granted) > limit.ceiling + 0.005:
        yield Text(
            f"The subsidy, {euros(planned)} in all, is above its limit of {euros(limit.ceiling)}."
            " The figures count all of it.",
            f"De subsidie, samen {euros(planned, 0, 'nl')}, ligt boven het maximum van"
            f" {euros(limit.ceiling, 0, 'nl')}. In de cijfers telt ze volledig mee.",
        )
    if unused := [key for key in plan.long_lives if key not in appraisal.scope.rows.categories]:
        yield Text(
            f"business_case.long_lives: no row has the category {listing(unused)}.",
            f"business_case.long_lives: geen enkele regel heeft de categorie {listing(unused)}.",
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
            f"The designation runs {length} years, from {start} through {scenario.transfer_year}."
            " The act sets 20 to 30 years, and at least 14 for an existing network. See"
            " business_case.designation_start and existing_network.",
            f"De aanwijzing loopt {length} jaar, van {start} tot en met {scenario.transfer_year}."
            " De wet schrijft 20 tot 30 jaar voor, en ten minste 14 voor een bestaand net. Zie"
            " business_case.designation_start en existing_network.",
        )
