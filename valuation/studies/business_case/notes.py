"""What a reader needs to make sense of a business case, and what deserves a second look."""

import tomllib
from collections.abc import Iterator
from pathlib import Path

from valuation.appraisal.appraisal import Appraisal
from valuation.appraisal.contributions import late_subsidy_year
from valuation.appraisal.returns import Party
from valuation.base.findings import ask
from valuation.base.messages import Text, all_of, euros, exact, joined, listing, plural
from valuation.finance.money import HALF_CENT
from valuation.scope.planned_rows import opening_year
from valuation.settings.categories import category_label
from valuation.settings.index import setting
from valuation.studies.business_case.funding_gap import FundingGap, covered_by_tariffs
from valuation.studies.business_case.investment import (
    designation_is_unknown,
    opening_gaw,
    opening_of,
    opening_reserve,
)
from valuation.studies.business_case.left_out import about_left_out, left_out_by_adjustments
from valuation.studies.business_case.result import BusinessCase
from valuation.studies.business_case.subsidy_limit import about_the_older_scheme, subsidy_limit

_DESIGNATION_FILE = Path(__file__).parents[2] / "data" / "designation.toml"
_START, _LONG_LIVES = "business_case.designation_start", "business_case.long_lives"


def notes(case: BusinessCase) -> Iterator[Text]:
    yield from covered_by_tariffs(case._appraisal)
    yield Text(
        "The NPV and the funding gap are dated {dated}. The residual value is the advised value"
        " {when}. Payback, peak funding and the mean tariff add up euros of different"
        " years, undiscounted.",
        dated=case.npv_year,
        when=case._appraisal.handover.when,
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
    if reserve := opening_reserve(case._appraisal):
        yield Text(
            "By then the surcharge for transfer costs had saved {reserve}, which the case starts"
            " with.",
            reserve=euros(reserve),
        )
    if (handover := case._appraisal.handover).splits_year:
        yield Text(
            "The cash flows of {year} run up to {date}, and fall on that day. Its tariff per"
            " connection is shown for a whole year.",
            year=handover.year,
            date=handover.date,
        )
        plan = case._appraisal.scenario.business_case
        if plan.bak or plan.subsidy or plan.replace_every:
            yield Text(
                "Planned replacements, BAK and subsidy fall on 31 December, so those of {year} do"
                " not count.",
                year=handover.year,
            )
    yield from left_out_by_adjustments(case._appraisal)
    yield from _on_the_gap(case.funding_gap)
    yield _long_lives(case)
    yield from effect_of_long_lives(case)


def _on_the_gap(gap: FundingGap) -> Iterator[Text]:
    if gap.bak is not None or gap.subsidy is not None:
        yield Text(
            "The BAK and the subsidy are totals: each replaces the one under {table}.",
            table=setting("business_case"),
        )
    if (limit := gap.subsidy_limit) is not None:
        yield Text("The subsidy's limit is {limit}.", limit=euros(limit))
    if (left := gap.gap_at_subsidy_limit) is not None:
        if (bak := gap.bak_at_subsidy_limit) is None:
            yield Text(
                "At that limit a gap of {gap} remains, which no BAK closes.", gap=euros(left)
            )
        else:
            yield Text(
                "At that limit a gap of {gap} remains, which a BAK of {bak} closes.",
                gap=euros(left),
                bak=euros(bak, 2),
            )
    yield from gap.notes


def _long_lives(case: BusinessCase) -> Text:
    if not case.long_lives:
        return Text(
            "To see what longer depreciation lives would change, set {key}.",
            key=setting(_LONG_LIVES),
        )
    lives = [
        Text("{category:lower} {life}", category=category_label(key), life=exact(life))
        for key, life in case.long_lives.items()
    ]
    return Text(
        "The long lives are an assumption ({key}), in years: {lives}. Fakton advises counting on"
        " today's lives until ACM sets others.",
        key=setting(_LONG_LIVES),
        lives=joined(lives, ", "),
    )


def effect_of_long_lives(case: BusinessCase) -> Iterator[Text]:
    """Where the second column is not what chapter 9 of the report leads a reader to expect."""
    if (other := case.with_long_lives) is None:
        return
    if abs((gaw := opening_gaw(other._appraisal)) - opening_gaw(case._appraisal)) >= 0.5:
        yield _another_opening(case._appraisal, gaw)
    if (lost := case.npv - other.npv) >= 0.5:
        why = _why_waiting_costs(case._appraisal)
        yield Text(
            "Long lives lower the NPV by {lost}, although chapter 9 of Fakton's report expects"
            " them to narrow the funding gap. They raise the residual value, but lower the tariffs"
            " before it: the same money comes back later. {why}",
            lost=euros(lost),
            why=why,
        )


def _another_opening(appraisal: Appraisal, gaw: float) -> Text:
    if year := appraisal.scenario.regulation.from_year:
        return Text(
            "Long lives count from {year}, so their case starts from another GAW: {gaw}. A"
            " start-GAW row would keep the opening as it is.",
            year=year,
            gaw=euros(gaw),
        )
    return Text(
        "Long lives count from each asset's first year, so their case starts from another GAW:"
        " {gaw}. A start-GAW row would keep the opening as it is, and so would {year} in {key}.",
        gaw=euros(gaw),
        year=(opening_of(appraisal) or 0) + 1,
        key=setting("regulation.from_year"),
    )


def _why_waiting_costs(appraisal: Appraisal) -> Text:
    case = appraisal.case
    if (case.hurdle_rate > case.wacc)[0, case.start : case.transfer + 1].any():
        return Text("Meanwhile it earns the WACC, which is less than the hurdle rate.")
    return Text(
        "Here later tariffs count for less, as they do under leegloop or a discount rate above the"
        " WACC."
    )


def findings(appraisal: Appraisal, paid: Party) -> Iterator[Text]:
    """Those of the business case alone; a valuation's own come on top."""
    plan = appraisal.scenario.business_case
    yield from _on_the_designation(appraisal)
    yield from about_left_out(appraisal)
    if paid.irr_note:
        yield Text(
            "These cash flows have several IRRs, or only a cost of borrowing. Go by the NPV."
        )
    if limit := subsidy_limit(appraisal):
        yield from about_the_older_scheme(appraisal, limit)
    counted = 0.0 if late_subsidy_year(appraisal) else plan.subsidy
    if limit and (planned := counted + limit.granted) > limit.ceiling + HALF_CENT:
        yield Text(
            "The subsidy, {planned} in all, is above its limit of {ceiling}. The figures count all"
            " of it.",
            planned=euros(planned),
            ceiling=euros(limit.ceiling),
        )
    if unused := [key for key in plan.long_lives if key not in appraisal.scope.rows.categories]:
        yield Text(
            "{key}: no row has the category {unused}.",
            key=setting(_LONG_LIVES),
            unused=listing(unused),
        )


def _on_the_designation(appraisal: Appraisal) -> Iterator[Text]:
    scenario, plan = appraisal.scenario, appraisal.scenario.business_case
    first = appraisal.case.vintages.cohorts.first_outlay_year
    if designation_is_unknown(appraisal):
        year = opening_year(appraisal.scope.valued(), scenario)
        sentence = Text(
            "When does the existing network's designation start? The case now starts in {first},"
            " so it counts sunk costs, and takes all that came after {year} as new. Give the year"
            " in {key}.",
            first=first,
            year=year or first,
            key=setting(_START),
        )
        yield ask(sentence, about=_START, can_accept=False)
    start = plan.designation_start or first + 1
    length = appraisal.handover.year - start + 1
    terms = tomllib.loads(_DESIGNATION_FILE.read_text(encoding="utf-8"))
    term = terms["existing" if plan.existing_network else "new"]
    if not term["shortest"] <= length <= term["longest"]:
        runs = plural(
            "The designation runs {count} year, from {start} through {end}.",
            "The designation runs {count} years, from {start} through {end}.",
            length,
            start=start,
            end=appraisal.handover.year,
        )
        yield Text(
            "{runs} The act sets {shortest} to {longest} years, and at least {least} for an"
            " existing network (articles {articles}). See {start} and {existing}.",
            runs=runs,
            shortest=terms["new"]["shortest"],
            longest=terms["new"]["longest"],
            least=terms["existing"]["shortest"],
            articles=all_of(article for each in terms.values() for article in each["articles"]),
            start=setting(_START),
            existing=setting("business_case.existing_network"),
        )
