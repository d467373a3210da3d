"""Whether a setting that was left to the program played a part in a valuation."""

from collections.abc import Callable

import numpy as np

from valuation.appraisal.appraisal import Appraisal
from valuation.appraisal.open_choices import CHOICES
from valuation.engine.regimes import regime_of


def _follows_prices(appraisal: Appraisal) -> bool:
    scenario = appraisal.scenario
    is_indexed = regime_of(scenario.regulation.tariff).is_indexed
    priced = scenario.maintenance.price_year or scenario.connections.price_year
    return bool(is_indexed or priced or scenario.business_case.replace_every)


def _has_residuals(appraisal: Appraisal) -> bool:
    register = appraisal.scope.register
    return any("residual" in each.columns for each in (register.layouts if register else ()))


def _always(_: Appraisal) -> bool:
    return True


# Assuming that there is no leegloop or no backlog is an assumption too.
_MOVES_THE_VALUE: dict[str, Callable[[Appraisal], object]] = {
    **CHOICES,
    **dict.fromkeys(("regulation.wacc", "regulation.tariff", "regulation.discount_rate"), _always),
    **dict.fromkeys(("regulation.lives", "connections.actual", "connections.leegloop"), _always),
    **dict.fromkeys(("maintenance.allowance", "register.file"), _always),
    "connections.leegloop_from": lambda it: it.scenario.connections.leegloop,
    "maintenance.expected": lambda it: not it.plan,
    "maintenance.backlog": lambda it: not it.plan,
    "regulation.index": _follows_prices,
    "regulation.wacc_basis": lambda it: np.ptp(it.case.wacc) > 0,
    "regulation.tariff_growth": lambda it: regime_of(it.scenario.regulation.tariff).uses_growth,
    "regulation.start_gaw_replaces": lambda it: it.scope.rows.is_kind("start_gaw").any(),
    "regulation.residual_values": _has_residuals,
    "register.building_pipes": lambda it: "building_pipes" in it.scope.rows.categories,
}
# These change another method's price, a party's return or the reading, if not the value.
_PLAYS_A_PART: dict[str, Callable[[Appraisal], object]] = {
    **dict.fromkeys(("transfer_year", "regulation.index", "parties.hurdle_rate"), _always),
    **dict.fromkeys(("register.columns", "register.amount_unit", "register.life_unit"), _always),
    "register.kavel": lambda it: it.scope.kavel,
    "transfer_costs.life": lambda it: (
        it.scenario.transfer_costs.transferor or it.scenario.transfer_costs.transferee
    ),
}


def default_plays_a_part(appraisal: Appraisal, key: str) -> bool:
    return any(
        key in tests and tests[key](appraisal) for tests in (_MOVES_THE_VALUE, _PLAYS_A_PART)
    )


def is_beside_the_value(appraisal: Appraisal, key: str) -> bool:
    return key in _PLAYS_A_PART and not (
        key in _MOVES_THE_VALUE and _MOVES_THE_VALUE[key](appraisal)
    )
