"""Every kavel of a company, from one read of its register."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import pandas as pd

from valuation.appraisal.appraisal import Appraisal, appraise, naming_the_file, register_for
from valuation.appraisal.findings import findings_of, warnings_of
from valuation.appraisal.returns import method_results
from valuation.appraisal.study import Study
from valuation.base import limits
from valuation.base.errors import InputError
from valuation.base.findings import MOST_OFFERED, Answer, Finding, as_findings, still_open
from valuation.base.messages import Text, joined, listing, number, quoted, to_type
from valuation.importers.opening import context_of, open_register
from valuation.scope.kavels import (
    choose_kavel,
    for_kavel,
    has_own,
    kavel_names,
    settings_of_one_kavel,
)
from valuation.scope.rows import gather
from valuation.scope.scope import VALUED, NothingToValueError
from valuation.settings.index import setting
from valuation.settings.register import RegisterSettings
from valuation.settings.regulated import findings_in, for_own_tables
from valuation.settings.scenario import Scenario

if TYPE_CHECKING:
    from valuation.importers.register.model import Register

_OUTSIDE_THE_VALUE = ("comparison", "transfer_costs")


def kavels(scenario: Scenario, register: pd.DataFrame | None = None) -> pd.DataFrame:
    """The value of each kavel in the register, with its bridge.

    `register` is a DataFrame to read in place of the scenario's register file. The result has a
    row for each kavel: its `transfer_year`, the number of `rows` valued, and in euros its `gaw`,
    `benchmark`, `technical_correction`, `functional_correction` and `value`. The warnings are in
    `attrs["warnings"]`. If any handover falls within a year, there is a `transfer_date` too.
    """
    return kavels_study(scenario, register).frame()


def kavels_study(scenario: Scenario, register: pd.DataFrame | None = None) -> Study:
    rows, handovers, sources = {}, [], []
    warnings: list[Text] = []
    for appraisal in appraise_each(scenario, register_for(scenario, register), warnings):
        handovers.append(appraisal.handover)
        sources += appraisal.sources
        rows[appraisal.scope.kavel] = {
            "transfer_year": appraisal.scenario.transfer_year,
            "rows": int((appraisal.scope.status == VALUED).sum()),
            **appraisal.bridge(),
        }
    table = pd.DataFrame.from_dict(rows, orient="index").rename_axis("kavel")
    if any(handover.splits_year for handover in handovers):
        table.insert(1, "transfer_date", [handover.date for handover in handovers])
    return Study(table, as_findings(warnings), sources=tuple(dict.fromkeys(sources)))


def appraise_each(
    scenario: Scenario, register: "Register | None", warnings: list[Text]
) -> Iterator[Appraisal]:
    """Each kavel that has anything to value, one at a time. Adds to `warnings` as it goes."""
    rows = gather(register, scenario.assets)
    settings = scenario.register or RegisterSettings()
    names = kavel_names(rows, settings)
    with naming_the_file(scenario):
        if len(names) > limits.MAX_KAVELS:
            raise InputError(
                Text(
                    "Found {count} kavels; the limit is {max_kavels}.",
                    count=number(len(names)),
                    max_kavels=number(limits.MAX_KAVELS),
                )
            )
        if settings.kavel or len(names) < 2:
            chosen = choose_kavel(rows, settings)
            names = names or [chosen]
        else:
            scenario = _for_every_kavel(scenario, names, warnings)
    empty, shared = [], (*findings_in(scenario), *(register.warnings if register else ()))
    appraisal = None
    for name in names:
        own, dropped = for_kavel(scenario, name)
        try:
            appraisal = appraise(own, _as_read_by(own, register, scenario), like=appraisal)
        except NothingToValueError:
            empty.append(name)
            if len(empty) == len(names):
                raise
            continue
        if len(names) == 1:
            warnings += warnings_of(appraisal)
        else:
            # These answers are not valued: each kavel would give another effect.
            found = still_open(findings_of(appraisal, method_results(appraisal)), own.accept)
            warnings += dropped if settings.kavel else []
            warnings += (w if w in shared else _of_kavel(w, name, appraisal) for w in found)
        yield appraisal
    if empty:
        warnings.append(
            Text(
                "Not in the table, because every row is left out: {empty}.",
                empty=listing(empty, len(empty)),
            )
        )


def _as_read_by(own: Scenario, register: "Register | None", first: Scenario) -> "Register | None":
    """Whether a register's contributions count depends on those that each kavel plans itself."""
    can_reopen = register and (register.source or register.frame is not None)
    if not (register and can_reopen) or context_of(own) == context_of(first):
        return register
    return open_register(own, register.frame)


def _of_kavel(finding: Finding, name: str, appraisal: Appraisal) -> Finding:
    """Name the kavel, and aim the answers at its own tables."""
    answers = [for_own_tables(one, appraisal.scenario).worth(one.effect) for one in finding.answers]
    return finding.but(answers=answers).concerning(name)


def _for_every_kavel(scenario: Scenario, names: list[str], warnings: list[Text]) -> Scenario:
    """Rates suit every kavel, but euros and counts of connections are about one.

    What would change the values is refused, and the rest is set aside.
    """
    spread = {
        key: table
        for key, table in settings_of_one_kavel(scenario).items()
        if sum(not has_own(scenario, name, table) for name in names) > 1
    }
    refused: list[str] = [
        setting(key) for key, table in spread.items() if table not in _OUTSIDE_THE_VALUE
    ]
    if any(not asset.kavel for asset in scenario.assets):
        refused.append(Text("{key} without a kavel", key=setting("assets")))
    if refused:
        raise InputError(
            joined(
                [
                    Text(
                        "{refused} would count once for every kavel. Name the kavel that it is"
                        " about in {kavel_key}.",
                        refused=listing(refused),
                        kavel_key=setting("register.kavel"),
                    ),
                    to_type(
                        Text(
                            "The others can have their own under [kavels.NAME.maintenance] and"
                            " [kavels.NAME.connections]."
                        )
                    ),
                ]
            ),
            [
                Answer(
                    Text("They are about kavel {name}", name=quoted(name)), {"register.kavel": name}
                )
                for name in names[:MOST_OFFERED]
            ],
        )
    if not spread:
        return scenario
    warnings.append(
        Text(
            "Not used, because the scenario does not say for which kavel: {spread}. That changes"
            " none of these values.",
            spread=listing(map(setting, spread)),
        )
    )
    return scenario.with_changes({table: {} for table in spread.values()} | {"draft": None})
