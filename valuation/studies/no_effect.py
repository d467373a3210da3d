"""Why an input does not move the value. The figures decide whether; this only says why."""

import numpy as np

from valuation.studies.appraisal import Appraisal
from valuation.studies.draws import Outcomes
from valuation.studies.targets import Target
from valuation.text import Text

_WACC_CANCELS = Text(
    "No effect on the benchmark: tariffs earn the WACC and are discounted at it, which leaves the"
    " GAW.",
    "Geen effect op de benchmarkwaarde: de tarieven verdienen de WACC en worden daartegen"
    " verdisconteerd, zodat de GAW overblijft.",
)
OTHER_DATES = Text(
    "Each value is in euros of its own transfer year, so a difference is no gain or loss: it leaves"
    " out the interest and the tariffs of the years between.",
    "Elke waarde is in euro's van het eigen jaar van overdracht. Een verschil is dus geen winst of"
    " verlies: de rente en de tarieven van de tussenliggende jaren zitten er niet in.",
)
_REASONS = {
    "regulation.wacc": _WACC_CANCELS,
    "regulation.index": Text(
        "No effect: the tariff is not indexed, and no amount that the step reaches follows the"
        " index.",
        "Geen effect: het tarief is niet geïndexeerd, en geen bedrag dat de stap raakt volgt de"
        " index.",
    ),
    "regulation.tariff_growth": Text(
        "No effect: it applies to the annuity tariff only.",
        "Geen effect: dit geldt alleen bij een annuïtair tarief.",
    ),
    "lives": Text(
        "No effect: what is handed over is land, new, or a start-GAW with a remaining life of"
        " its own.",
        "Geen effect: wat overgaat is grond, nieuw, of een start-GAW met een eigen restlevensduur.",
    ),
    "maintenance.expected": Text(
        "No effect: no maintenance is expected between the handover and the horizon.",
        "Geen effect: tussen de overdracht en de horizon wordt geen onderhoud verwacht.",
    ),
}
_WACC_IS_LOCKED = Text(
    "No effect: what is handed over keeps the WACC of its year of investment.",
    "Geen effect: wat overgaat, houdt de WACC van het jaar van investering.",
)
_NO_PRICE = Text(
    "No effect: it changes the parties' returns, never a price.",
    "Geen effect: dit verandert het rendement van de partijen, nooit een prijs.",
)
_NO_FLOWS = Text(
    "No effect: no tariff is due after the handover.",
    "Geen effect: na de overdracht is geen tarief meer verschuldigd.",
)
_UNREACHED = Text(
    "No effect: these steps change no cash flow between the handover and the horizon.",
    "Geen effect: deze stappen veranderen geen kasstroom tussen de overdracht en de horizon.",
)


def explain(base: Appraisal, target: Target, outcomes: Outcomes) -> Text | None:
    if target.key == "transfer_year":
        return OTHER_DATES
    if np.abs(outcomes.value - base.advised.value).max() < 0.005:
        return no_effect(base, target)
    if target.key == "regulation.wacc" and np.ptp(outcomes.benchmark) < 0.005:
        return Text(
            f"{_WACC_CANCELS} Only the corrections move.",
            f"{_WACC_CANCELS.nl} Alleen de correcties bewegen mee.",
        )
    return None


def no_effect(base: Appraisal, target: Target) -> Text:
    transfer_year = base.scenario.transfer_year
    if target.key.startswith(("parties.", "transfer_costs.")):
        return _NO_PRICE
    if base.horizon == transfer_year:
        return _NO_FLOWS
    if target.entry and target.entry > base.horizon:
        return Text(
            f"No effect: the step changes the entry of {target.entry}, which is past the horizon.",
            f"Geen effect: de stap wijzigt de waarde vanaf {target.entry}, voorbij de horizon.",
        )
    regulation = base.scenario.regulation
    if target.key == "regulation.index" and regulation.tariff == "indexed":
        return Text(
            "No effect: indexation after the handover only shifts tariffs in time, which leaves"
            " their present value.",
            "Geen effect: indexatie na de overdracht verschuift de tarieven alleen in de tijd; hun"
            " contante waarde blijft gelijk.",
        )
    if (
        target.key == "regulation.wacc"
        and regulation.wacc_basis == "at_investment"
        and (target.acts_on == "future")
    ):
        return _WACC_IS_LOCKED
    if target.key == "regulation.wacc" and regulation.discount_rate is not None:
        return _UNREACHED
    return _REASONS.get(target.key, _UNREACHED)
