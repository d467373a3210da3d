"""What each answer to a finding would do to the value."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

from valuation.appraisal.appraisal import Appraisal
from valuation.base import limits
from valuation.base.errors import InputError
from valuation.base.findings import Finding, warn
from valuation.base.messages import Text, joined
from valuation.importers.opening import how_it_is_read, open_register
from valuation.settings.regulated import for_own_tables
from valuation.settings.scenario import Scenario

if TYPE_CHECKING:
    from valuation.importers.register.model import Register

_NO_EFFECT = Text("No answer would change this value.")
# The other readings of a register, or None where one is refused. The app values it many times.
_READINGS: "WeakKeyDictionary[Register, dict[str, Register | None]]" = WeakKeyDictionary()


def with_effects(findings: Iterable[Finding], appraisal: Appraisal) -> tuple[Finding, ...]:
    """Value every answer, those of the findings with the most euros first."""
    every = list(findings)
    valued = {
        finding: _weighed(finding, appraisal)
        for finding in sorted(every, key=lambda finding: -abs(finding.euros or 0))
        if finding.answers
    }
    return tuple(valued.get(finding, finding) for finding in every)


def _weighed(finding: Finding, appraisal: Appraisal) -> Finding:
    """Value a finding's answers. A question that none of them would change is only listed.

    An answer that brings its effect along confirms the present reading, or was valued before.
    """
    answers, tried = [], []
    for answer in finding.answers:
        aimed, effect = for_own_tables(answer, appraisal.scenario), answer.effect
        if effect is None:
            other = appraised_with(aimed.changes, appraisal)
            if other and _contradicts_the_books(other, appraisal):
                continue
            tried.append(effect := difference(other, appraisal) if other else None)
        answers.append(aimed.worth(effect))
    is_idle = tried and all(a.effect is not None and abs(a.effect) < 0.5 for a in answers)
    if is_idle and finding._if_it_matters:
        return warn(joined([finding.sentence, _NO_EFFECT]), answers)
    return finding.but(answers=answers)


def _contradicts_the_books(other: Appraisal, appraisal: Appraisal) -> bool:
    """Tell whether the file's book values agree now, but on under half of the rows then."""
    now, then = (
        each.scope.register.tie_outs if each.scope.register else () for each in (appraisal, other)
    )
    is_sound = bool(now) and not any(each.disagreeing for each in now)
    return is_sound and any(2 * each.disagreeing > each.rows for each in then)


def effect_of(changes: Mapping[str, object], appraisal: Appraisal) -> float | None:
    """Give the value after these changes less the value now; None where there is none."""
    other = appraised_with(changes, appraisal)
    return None if other is None else difference(other, appraisal)


def difference(other: Appraisal, appraisal: Appraisal) -> float:
    return round(float(other.advised.value[0] - appraisal.advised.value[0]), 6) + 0.0


def appraised_with(changes: Mapping[str, object], appraisal: Appraisal) -> Appraisal | None:
    """Appraise with these changes, reading the register again if they bear on that."""
    register = appraisal.scope.register
    try:
        scenario = appraisal.scenario.with_changes(changes)
        if register and how_it_is_read(scenario) != how_it_is_read(appraisal.scenario):
            register = _read_again(register, scenario)
            if register is None:
                return None
        is_large = appraisal.plan and appraisal.plan.cells > limits.MAX_PLAN_CELLS_READ_AGAIN
        if is_large and any("plan_settings" in key for key in changes):
            return None
        return appraisal.on(scenario, register)
    except InputError:
        return None


def _read_again(register: "Register", scenario: Scenario) -> "Register | None":
    known, key = _READINGS.setdefault(register, {}), how_it_is_read(scenario)
    if key not in known:
        most = min(limits.MAX_READINGS, limits.MAX_CELLS_READ_AGAIN // max(register.cells, 1))
        if register.size > limits.MAX_ROWS_READ_AGAIN or len(known) >= most:
            return None
        known[key] = None
        other = open_register(scenario, register.frame)
        # A file that was saved again meanwhile is another register.
        known[key] = other if other and other.source == register.source else None
    return known[key]
