"""Questions about steps that make the buyer pay for what is not in the books."""

from collections.abc import Iterator

import numpy as np

from valuation.appraisal.appraisal import Appraisal
from valuation.appraisal.build_up import build_up
from valuation.appraisal.open_choices import asked_choices, matters
from valuation.appraisal.plan_values import BESIDE_THE_PLAN
from valuation.base.findings import Answer, Question, ask, is_accepted
from valuation.base.messages import Text, euros, joined
from valuation.base.toml_lines import path_of
from valuation.engine.flows import connection_ratio

_CAUSES = {
    "start_gaw": Text("The start-GAW is higher than the book value of the rows that it replaces."),
    "discount_rate": Text("The tariffs are discounted at a lower rate than they earn."),
    "maintenance": Text("Maintenance is expected to cost less than the tariffs allow for it."),
    "connections": Text("At the handover there are more connections than the tariffs assume."),
    "growth": Text("After the handover, the connections rise against those that tariffs assume."),
}
GUARDED = tuple(_CAUSES)
# The open choices that may be what a step's gain is about.
_CHOICES = {
    "maintenance": ("maintenance.price_year", "maintenance.run_off", "maintenance.after_plan"),
    "connections": ("connections.max_ratio",),
    "growth": ("connections.max_ratio",),
}


def about_gains(appraisal: Appraisal) -> Iterator[Question]:
    """Ask about each gain that matters, or about the largest if they only matter together."""
    gains, accept = dict(build_up(appraisal)), appraisal.scenario.accept
    left = dict(_unexplained(appraisal))
    asked = [step for step, gain in left.items() if matters(gain, appraisal)]
    small = {step: gain for step, gain in left.items() if step not in asked}
    if matters(sum(small.values()), appraisal):
        closed = [step for step in small if is_accepted(step, accept)]
        asked += closed or [max(small, key=small.__getitem__)]
    for step in asked:
        worth = Text(
            "That raises the value by {gain}, which the buyer pays although it is not in the"
            " books. Check that this gain is meant.",
            gain=euros(gains[step]),
        )
        together = Text(
            "With the other small gains it comes to {total}.", total=euros(sum(small.values()))
        )
        sentence = joined([_CAUSES[step], worth, together if step in small else None])
        yield ask(sentence, step, gains[step], _answers(step, appraisal))


def _unexplained(appraisal: Appraisal) -> Iterator[tuple[str, float]]:
    """Give each step's gain, less what the other reading of an asked choice removes."""
    asked = {choice.about: choice.effect or 0 for choice in asked_choices(appraisal)}
    for step, gain in build_up(appraisal):
        if step in ("connections", "growth") and not _rises(step, appraisal):
            continue
        left = gain + min((asked.get(key, 0) for key in _CHOICES.get(step, ())), default=0)
        if step in _CAUSES and min(gain, left) > 0:
            yield step, min(gain, left)


def _rises(step: str, appraisal: Appraisal) -> bool:
    """Tell more connections from fewer, which also raise the value where tariffs are negative."""
    case = appraisal.case
    ratio = connection_ratio(case, np.ones((1, len(case.years))))[0, case.transfer :]
    return bool(ratio[0] > 1 if step == "connections" else ratio.max() > ratio[0])


def _answers(step: str, appraisal: Appraisal) -> Iterator[Answer]:
    maintenance = appraisal.scenario.maintenance
    if step == "discount_rate":
        yield Answer(Text("Discount at the WACC"), {"regulation.discount_rate": None})
    elif step == "maintenance" and appraisal.plan and appraisal.plan.maintenance:
        extra = Text("The plan lists extra work, on top of what the allowance covers")
        changes = {"maintenance.expected": maintenance.allowance}
        yield Answer(extra, {**changes, path_of("accept", BESIDE_THE_PLAN): extra})
    elif step == "maintenance":
        same = Text("Maintenance will cost what the tariffs allow")
        yield Answer(same, {"maintenance.expected": maintenance.allowance})
