"""Why an input does not move the value. The figures decide whether; this only says why."""

import numpy as np

from valuation.appraisal.appraisal import Appraisal
from valuation.base.messages import Text, joined
from valuation.engine.case import EXPECTED
from valuation.engine.regimes import regime_of
from valuation.finance.money import HALF_CENT
from valuation.studies.risk.draws import Outcomes
from valuation.studies.risk.targets import OVERRUN, Target

_WACC_CANCELS = Text(
    "No effect on the benchmark: tariffs earn the WACC and are discounted at it, which leaves the"
    " GAW."
)
OTHER_DATES = Text(
    "Each value is in euros of its own transfer year, so a difference is no gain or loss: it"
    " leaves out the interest and the tariffs of the years between."
)
_REASONS = {
    "regulation.wacc": _WACC_CANCELS,
    "regulation.index": Text(
        "No effect: the tariff is not indexed, and no amount that the step reaches follows the"
        " index."
    ),
    "regulation.tariff_growth": Text("No effect: it applies to the annuity tariff only."),
    "lives": Text(
        "No effect: what is handed over is land, new, or a start-GAW with a remaining life of its"
        " own."
    ),
    OVERRUN: Text("No effect: no investment in the scenario itself is left at the handover."),
    EXPECTED: Text("No effect: no maintenance is expected between the handover and the horizon."),
}
_WACC_IS_LOCKED = Text("No effect: what is handed over keeps the WACC of its year of investment.")
_NO_PRICE = Text("No effect: it changes the parties' returns, never a price.")
_NO_FLOWS = Text("No effect: no tariff is due after the handover.")
_UNREACHED = Text(
    "No effect: these steps change no cash flow between the handover and the horizon."
)


def explain(base: Appraisal, target: Target, outcomes: Outcomes) -> Text | None:
    if target.key == "transfer_year":
        return OTHER_DATES
    if np.abs(outcomes.value - base.advised.value).max() < HALF_CENT:
        return no_effect(base, target)
    if target.key == "regulation.wacc" and np.ptp(outcomes.benchmark) < HALF_CENT:
        return joined([_WACC_CANCELS, Text("Only the corrections move.")])
    return None


def no_effect(base: Appraisal, target: Target) -> Text:
    if target.key.startswith(("parties.", "transfer_costs.")):
        return _NO_PRICE
    if base.horizon == base.handover.year and not base.handover.splits_year:
        return _NO_FLOWS
    if target.entry and target.entry > base.horizon:
        return Text(
            "No effect: the step changes the entry of {entry}, which is past the horizon.",
            entry=target.entry,
        )
    regulation = base.scenario.regulation
    if target.key == "regulation.index" and regime_of(regulation.tariff).is_indexed:
        return Text(
            "No effect: indexation after the handover only shifts tariffs in time, which leaves"
            " their present value."
        )
    if (
        target.key == "regulation.wacc"
        and regulation.wacc_basis == "at_investment"
        and (target.acts_on == "future")
    ):
        return _WACC_IS_LOCKED
    if target.key == "regulation.wacc" and regulation.discount_rate is not None:
        return _UNREACHED
    if target.key == EXPECTED and base.flows.expected[0, base.case.transfer + 1 :].any():
        return _UNREACHED
    return _REASONS.get(target.key, _UNREACHED)
