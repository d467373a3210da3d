"""The GAW that a draft revives when its rules hold from each asset's first year."""

import math
from collections.abc import Iterator

from valuation.appraisal.open_choices import first_regulated_year
from valuation.base.findings import Answer, Finding, warn
from valuation.base.messages import Text, euros, joined, plural
from valuation.engine.asset_base import gaw_by_period, total
from valuation.engine.case import to_case
from valuation.engine.cohorts import to_cohorts
from valuation.engine.regimes import LINEAR, regime_of
from valuation.scope.rows import Rows
from valuation.scope.scope import Scope, select
from valuation.settings.categories import OUTSIDE_A_KAVEL
from valuation.settings.index import setting
from valuation.settings.scenario import Scenario
from valuation.studies.checks.bench import Bench

_USUAL_LIFE = 30


def about_reaching_back(bench: Bench, scope: Scope | None) -> Iterator[Finding]:
    """Warn if the draft revives GAW: on the scenario's rows, or else on an invented old asset."""
    rules, first = bench.rules.regulation, first_regulated_year()
    if rules.from_year is not None or not (rules.lives or regime_of(rules.tariff) is not LINEAR):
        return
    if year := bench.networks[0].from_year:
        yield warn(
            Text(
                "The draft has no start year. On the scenario's assets its rules are tried from the"
                " scenario's own, {year}.",
                year=year,
            )
        )
    # The grid's own cases are too young to show it, and a decree reaches old networks too.
    rows, which = (scope.valued(), Text("the scenario's assets")) if scope else _old_asset(bench)
    if not len(rows := rows.take(rows.year < first)):
        return
    in_the_books, revived = (_opening_gaw(bench, rows, start) for start in (first, None))
    if revived - in_the_books < 1:
        return
    why = Text(
        "The draft does not say from which year its tariff regime and standard lives hold, so they"
        " reach back and revive GAW that customers have repaid."
    )
    example = Text(
        "For {assets}, the GAW at the end of {year} is {gaw}, against {book} in the books. The"
        " setting {key} in the draft prevents that.",
        assets=which,
        year=first - 1,
        gaw=euros(revived),
        book=euros(in_the_books),
        key=setting("regulation.from_year"),
    )
    label = Text("In the rules file, let the rules hold from {year}", year=first)
    yield warn(joined([why, example]), [Answer(label, {"regulation.from_year": first})])


def _old_asset(bench: Bench) -> tuple[Rows, Text]:
    """Invent an asset halfway through its life, which the longest standard life lengthens."""
    rules = bench.rules
    lives = rules.regulation.lives
    lives = {name: life for name, life in lives.items() if life > 2 and name not in OUTSIDE_A_KAVEL}
    category = max(lives, key=lives.__getitem__, default="")
    age = min(_USUAL_LIFE // 2, math.ceil(lives.get(category, 2 * _USUAL_LIFE) / 3))
    year, life = first_regulated_year() - 1 - age, 2 * age
    scenario = Scenario(
        transfer_year=year + age,
        assets=[{"year": year, "amount": rules.grid.amount, "life": life, "category": category}],
        regulation={"wacc": bench.rates["wacc"], "lives": lives},
    )
    words = Text(
        "an invented asset of {amount} from {year}, with a life of {years} in the books",
        amount=euros(rules.grid.amount),
        year=year,
        years=plural("{count} year", "{count} years", life),
    )
    return select(scenario, None).valued(), words


def _opening_gaw(bench: Bench, rows: Rows, from_year: int | None) -> float:
    """Give the rows' GAW under the draft just before cost-based tariffs begin."""
    year = first_regulated_year() - 1
    scenario = Scenario(
        transfer_year=year,
        conventions=bench.rules.conventions,
        regulation=bench.regulation | bench.rates_as_written | {"from_year": from_year},
    )
    case = to_case(scenario, to_cohorts(rows, scenario.regulation, year))
    return float(total(gaw_by_period(case))[0, case.transfer])
