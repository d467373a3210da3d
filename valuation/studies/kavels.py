"""Every kavel of a company, from one read of its register."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import pandas as pd

from valuation import limits
from valuation.errors import InputError
from valuation.inputs.kavels import choose_kavel, for_kavel, kavel_names
from valuation.inputs.register.settings import RegisterSettings
from valuation.inputs.rows import gather
from valuation.inputs.scenario import Scenario
from valuation.inputs.scope import VALUED, NothingToValueError
from valuation.studies.appraisal import Appraisal, appraise, naming_the_file, register_for
from valuation.studies.cautions import input_warnings
from valuation.studies.study import Study
from valuation.text import Text, listing

if TYPE_CHECKING:
    from valuation.inputs.register.model import Register


def kavels(scenario: Scenario, register: pd.DataFrame | None = None) -> pd.DataFrame:
    """The value of each kavel in the register, with its bridge."""
    return kavels_study(scenario, register).frame()


def kavels_study(scenario: Scenario, register: pd.DataFrame | None = None) -> Study:
    rows = {}
    warnings: list[Text] = []
    for appraisal in appraise_each(scenario, register_for(scenario, register), warnings):
        rows[appraisal.scope.kavel] = {
            "transfer_year": appraisal.scenario.transfer_year,
            "rows": int((appraisal.scope.status == VALUED).sum()),
            **appraisal.bridge(),
        }
    table = pd.DataFrame.from_dict(rows, orient="index").rename_axis("kavel")
    return Study(table, tuple(dict.fromkeys(warnings)))


def appraise_each(
    scenario: Scenario, register: "Register | None", warnings: list[Text]
) -> Iterator[Appraisal]:
    """Each kavel that has anything to value, one at a time. Adds to `warnings` as it goes."""
    rows = gather(register, scenario.assets)
    settings = scenario.register or RegisterSettings()
    names = kavel_names(rows, settings)
    with naming_the_file(scenario):
        if settings.kavel or len(names) < 2:
            chosen = choose_kavel(rows, settings)
            names = names or [chosen]
        else:
            _refuse_what_has_no_kavel(scenario)
        if len(names) > limits.MAX_KAVELS:
            raise InputError(f"Found {len(names):,} kavels; the limit is {limits.MAX_KAVELS:,}.")
    empty = []
    for name in names:
        own, dropped = for_kavel(scenario, name)
        try:
            appraisal = appraise(own, register)
        except NothingToValueError:
            empty.append(name)
            if len(empty) == len(names):
                raise
            continue
        shared = register.warnings if register else ()
        warnings += dropped
        warnings += [w if w in shared else w.concerning(name) for w in input_warnings(appraisal)]
        yield appraisal
    if empty:
        warnings.append(
            Text(
                f"Not in the table, because every row is left out: {listing(empty, len(empty))}.",
                f"Niet in de tabel, omdat geen regel meetelt: {listing(empty, len(empty))}.",
            )
        )


def _refuse_what_has_no_kavel(scenario: Scenario) -> None:
    """Rates suit every kavel, but an amount in euros would be counted once for each."""
    maintenance = scenario.maintenance
    amounts = {
        "[maintenance]": maintenance.allowance or maintenance.expected or maintenance.backlog,
        "[[assets]] without a kavel": any(not asset.kavel for asset in scenario.assets),
        "business_case.subsidy": scenario.business_case.subsidy,
        "business_case.bak": scenario.business_case.bak,
    }
    if given := [name for name, amount in amounts.items() if amount]:
        raise InputError(
            f"{listing(given)} would count once for every kavel. Name the kavel that it is about"
            " in register.kavel; the others can have their own under [kavels.NAME.maintenance]."
        )
