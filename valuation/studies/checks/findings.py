"""What a reader must know about how a draft was tried."""

from collections.abc import Iterator, Sequence

from valuation.appraisal.appraisal import appraise
from valuation.appraisal.findings import warnings_of
from valuation.base.errors import InputError
from valuation.base.findings import still_open
from valuation.base.messages import Text, joined, percent, to_type
from valuation.engine.regimes import regime_of
from valuation.scope.scope import Scope
from valuation.settings.index import setting
from valuation.settings.regulated import findings_in
from valuation.settings.rules import Rules
from valuation.settings.scenario import Scenario
from valuation.studies.checks.bench import Bench


def about_the_scenario(scenario: Scenario, scope: Scope) -> tuple[Text, ...]:
    """The warnings and questions of `valuation value`. `scope` has the draft's standard lives."""
    register = scope.register
    given: tuple[Text, ...]
    try:
        given = warnings_of(appraise(scenario, register))
    except InputError:
        # A check needs only its rows, so it may lack a life that the draft gives, or a late rate.
        given = (*findings_in(scenario), *(register.warnings if register else ()))
    return still_open([*given, *scope.warnings], scenario.accept)


def about_the_draft(bench: Bench) -> Iterator[Text]:
    rules, network = bench.rules, bench.networks[0]
    year = network.transfer_year
    for key in bench.by_year:
        rate = bench.rates[key]
        yield Text(
            "{key} varies by year. Whether both earn the WACC is tried with it as"
            " written; the shocks start from {rate}, its value for {year}.",
            key=setting(f"regulation.{key}"),
            rate=percent(rate),
            year=year,
        )
    if bench.discounts_at_the_wacc:
        yield Text(
            "{key} is the same series as the WACC. The checks read it as each"
            " year's WACC, so it follows a change of the WACC.",
            key=setting("regulation.discount_rate"),
        )
    if rules.regulation.tariff_growth and not regime_of(rules.regulation.tariff).uses_growth:
        yield Text(
            "{key} has no effect: it is for an annuity tariff.",
            key=setting("regulation.tariff_growth"),
        )
    if rules.method == "comparison" and not network.comparison:
        yield invented_deal(rules)


def invented_deal(rules: Rules) -> Text:
    grid = rules.grid
    basis = Text("its GAW") if grid.comparable_basis == "gaw" else Text("what it cost")
    return Text(
        "The comparison method rests on an invented deal: a network of the same"
        " size, sold for {share} of {basis} ({key}).",
        share=percent(grid.comparable_price, 0),
        basis=basis,
        key=setting("grid.comparable_price"),
    )


def passes_only_its_own_test(failed: Sequence[Text]) -> Text:
    return Text(
        "The draft passes only with its own {grid} and {tolerances}. With the"
        " default ones it fails: {checks}.",
        checks=joined(failed, ", "),
        grid=to_type("[grid]", setting("grid")),
        tolerances=to_type("[tolerances]", setting("tolerances")),
    )
