"""Opening the register and the maintenance plan that a scenario names."""

from dataclasses import replace
from typing import TYPE_CHECKING

from valuation.base.words import folded
from valuation.importers.register.context import Context
from valuation.settings.business_case import BusinessCaseSettings
from valuation.settings.categories import CONTRIBUTIONS, demarcation
from valuation.settings.index import SETTINGS
from valuation.settings.register import RegisterSettings
from valuation.settings.scenario import Scenario

if TYPE_CHECKING:
    import pandas as pd

    from valuation.importers.plan.model import Plan
    from valuation.importers.register.model import Register


def open_register(scenario: Scenario, frame: "pd.DataFrame | None" = None) -> "Register | None":
    """Read the scenario's register file, or the DataFrame given in its place."""
    file = scenario.register.file if scenario.register else None
    source = file if frame is None else frame
    if source is None:
        return None
    from valuation.importers.register.read import read_register

    return read_register(source, scenario.register, context_of(scenario))


def open_plan(scenario: Scenario, known: "Plan | None" = None) -> "Plan | None":
    """Read the scenario's plan. `known` serves, unless it was deflated for another price level."""
    maintenance = scenario.maintenance
    if known and (
        not known.given.rests_on_price_year or known.given.price_year == maintenance.price_year
    ):
        return known
    if maintenance.plan is None:
        return None
    from valuation.importers.plan.model import Given
    from valuation.importers.plan.read import read_plan

    given = Given(scenario.accept, maintenance.price_year)
    return read_plan(maintenance.plan, maintenance.plan_settings, given)


def how_it_is_read(scenario: Scenario) -> str:
    """Sum up the settings that bear on reading the register. Alike ones give the same rows."""
    settings = scenario.register or RegisterSettings.model_construct()
    context = context_of(scenario)
    own = settings.model_dump(exclude={"kavel", "allocation", "books"})
    return repr((own, replace(context, accepted=frozenset()), sorted(context.accepted)))


def context_of(scenario: Scenario) -> Context:
    kinds = {asset.kind for asset in scenario.assets}
    kinds |= {kind for kind in CONTRIBUTIONS if getattr(_business_case(scenario), kind)}
    # A negative investment is another way to take a contribution off.
    if any(asset.kind == "investment" and asset.amount < 0 for asset in scenario.assets):
        kinds |= set(CONTRIBUTIONS)
    regulation = scenario.regulation
    is_said = "residual_values" in regulation.model_fields_set
    # Grounds that hand over the same share one reading.
    is_like_a_kavel = demarcation(scenario.legal_ground) == demarcation()
    return Context(
        frozenset(kinds & set(CONTRIBUTIONS)),
        regulation.residual_values if is_said else None,
        "kavel" if is_like_a_kavel else scenario.legal_ground,
        # Only a name from the file bears on its reading, and a setting's path is none.
        frozenset(folded(key) for key in scenario.accept if key not in SETTINGS) - {""},
    )


def _business_case(scenario: Scenario) -> BusinessCaseSettings:
    """Give the one that will hold. A scenario that names no kavel can be valued for one only."""
    named = folded(scenario.register.kavel or "") if scenario.register else ""
    own = (
        tables.business_case
        for name, tables in scenario.kavels.items()
        if folded(name) == named or (not named and len(scenario.kavels) == 1)
    )
    return next(own, None) or scenario.business_case
