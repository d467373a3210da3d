"""Which kavel a valuation is about, and how much of each row belongs to it."""

from typing import TYPE_CHECKING

import numpy as np

from valuation.base.errors import InputError
from valuation.base.findings import MOST_OFFERED, Answer
from valuation.base.messages import (
    Text,
    euros,
    joined,
    listing,
    percent,
    plural,
    quoted,
    suggestion,
    to_type,
)
from valuation.base.toml_lines import path_of
from valuation.finance.arrays import Flags, Floats
from valuation.scope.rows import REGISTER, Rows, name_key, places
from valuation.settings.index import setting
from valuation.settings.register import RegisterSettings
from valuation.settings.regulated import of_one_kavel
from valuation.settings.scenario import Scenario

if TYPE_CHECKING:
    from valuation.importers.register.model import Register

OF_ONE_KAVEL = ("connections", "maintenance", "comparison", "transfer_costs", "business_case")


def kavel_names(rows: Rows, settings: RegisterSettings) -> list[str]:
    """The kavels that the rows name; in a register that names none, those of the allocation."""
    return list(rows.kavels[1:] or settings.allocation or ())


def choose_kavel(rows: Rows, settings: RegisterSettings) -> str:
    names = kavel_names(rows, settings)
    for name in settings.allocation or ():
        find_kavel(name, names, "register.allocation")
    if settings.kavel and names:
        return find_kavel(settings.kavel, names, "register.kavel")
    if len(names) > 1:
        raise InputError(
            joined(
                [
                    Text(
                        "The register holds {count} kavels: {names}. Name one in {key}.",
                        count=len(names),
                        names=listing(map(quoted, names)),
                        key=setting("register.kavel"),
                    ),
                    to_type(
                        Text(
                            "`valuation kavels` values them all. If they are no kavels, `valuation"
                            " register` shows which column, headings or sheets they come from."
                        )
                    ),
                ]
            ),
            [*_choosing(names), _ONE_NETWORK],
            key=setting("register.kavel"),
        )
    return names[0] if names else settings.kavel or ""


_ONE_NETWORK = Answer(Text("These are no kavels: value all rows"), {"register.columns.kavel": ""})


def _choosing(names: list[str]) -> list[Answer]:
    return [
        Answer(Text("Value kavel {name}", name=quoted(name)), {"register.kavel": name})
        for name in names[:MOST_OFFERED]
    ]


def find_kavel(name: str, names: list[str], key: str) -> str:
    for known in names:
        if name_key(known) == name_key(name):
            return known
    hint = suggestion(name, names) if names else Text("No row names a kavel.")
    raise InputError(
        Text("no row belongs to kavel {name}. {hint}", name=quoted(name), hint=hint),
        _choosing(names) if key == "register.kavel" else (),
        key=setting(key),
    )


def with_own_settings(scenario: Scenario, kavel: str, names: list[str]) -> Scenario:
    """The scenario with this kavel's `[kavels.NAME]` tables in place of the general ones."""
    own = {find_kavel(name, names, "kavels"): name for name in scenario.kavels}
    if kavel not in own:
        return scenario
    tables = scenario.kavels[own[kavel]].model_dump(exclude_unset=True, exclude_none=True)
    if "transfer_year" in tables:
        # A kavel's own year without a date is the end of that year, whatever the general date.
        tables.setdefault("transfer_date", None)
    return of_one_kavel(scenario, own[kavel], tables)


def has_own(scenario: Scenario, kavel: str, table: str) -> bool:
    """Whether `[kavels.NAME]` replaces this general table for the kavel."""
    return any(
        name_key(name) == name_key(kavel) and getattr(tables, table, None) is not None
        for name, tables in scenario.kavels.items()
    )


def settings_of_one_kavel(scenario: Scenario) -> dict[str, str]:
    """The general settings that cannot be true of each of several kavels, with their tables."""
    maintenance, connections = scenario.maintenance, scenario.connections
    plan, costs = scenario.business_case, scenario.transfer_costs
    given = {
        "maintenance.allowance": maintenance.allowance,
        "maintenance.expected": maintenance.expected,
        "maintenance.backlog": maintenance.backlog,
        "maintenance.plan": maintenance.plan,
        "connections.actual": connections.actual is not None,
        "connections.tariff_cap": connections.tariff_cap is not None,
        "business_case.subsidy": plan.subsidy,
        "business_case.bak": plan.bak,
        "comparison.units": scenario.comparison.units,
        "transfer_costs.transferor": costs.transferor,
        "transfer_costs.transferee": costs.transferee,
    }
    return {key: key.partition(".")[0] for key, value in given.items() if value}


def for_kavel(scenario: Scenario, kavel: str) -> tuple[Scenario, list[Text]]:
    """The scenario turned to this kavel, without what it says of the kavel that it names."""
    named = scenario.register.kavel if scenario.register else None
    changes: dict[str, object] = {"register.kavel": kavel}
    if not named or name_key(named) == name_key(kavel):
        return scenario.with_changes(changes), [] if named else _taken_as_its_own(scenario, kavel)
    given = [table for table in OF_ONE_KAVEL if table in scenario.model_fields_set]
    changes |= {table: {} for table in given}
    changes["assets"] = [a.model_copy(update={"kavel": a.kavel or named}) for a in scenario.assets]
    changes["name"] = ""
    missing = [table for table in given if not has_own(scenario, kavel, table)]
    if drawn := [key for key in scenario.uncertainty if key.partition(".")[0] in OF_ONE_KAVEL]:
        changes["uncertainty"] = {k: v for k, v in scenario.uncertainty.items() if k not in drawn}
        missing += [f"uncertainty.{quoted(key)}" for key in drawn]
    warning = joined(
        [
            Text(
                "Kavel {kavel} is valued without {missing}: the scenario gives that for"
                " kavel {named} only.",
                kavel=kavel,
                missing=listing(map(setting, missing)),
                named=named,
            ),
            to_type(Text("Its own settings go under [kavels.{table}].", table=quoted(kavel))),
        ]
    )
    return scenario.with_changes(changes), [warning] if missing else []


def _taken_as_its_own(scenario: Scenario, kavel: str) -> list[Text]:
    general = settings_of_one_kavel(scenario)
    taken = [key for key, table in general.items() if not has_own(scenario, kavel, table)]
    warning = Text(
        "The scenario names no kavel, so all of {taken} counts for kavel {kavel}. Say in"
        " {key} which kavel that is about.",
        taken=listing(map(setting, taken)),
        key=setting("register.kavel"),
        kavel=kavel,
    )
    return [warning] if taken else []


def kavel_shares(
    rows: Rows, kavel: str, wanted: Flags, settings: RegisterSettings, register: "Register | None"
) -> tuple[Floats, list[Text]]:
    """Each row's share in the kavel. Of rows without a kavel, the `wanted` ones need a key."""
    if not kavel_names(rows, settings):
        return np.ones(len(rows)), [_no_row_names(kavel)] if kavel and register else []
    is_own = np.array([name in (kavel, "") for name in rows.kavels])[rows.kavel]
    shares = is_own.astype(float)
    # A scenario's own rows are about the scenario's kavel; a company's register is not.
    shared = (rows.kavel == 0) & (rows.origin == REGISTER) & wanted
    if not shared.any():
        return shares, []
    count, total = int(shared.sum()), float(rows.written[shared].sum())
    if settings.allocation is None:
        raise InputError(
            plural(
                "{rows}: no kavel, on {count} row of {total}. {remedy}",
                "{rows}: no kavel, on {count} rows of {total} in all. {remedy}",
                count,
                rows=places(rows, shared, register),
                total=euros(total, 2),
                remedy=Text(
                    "Fill it in, or give each kavel's share of such rows in {key}.",
                    key=setting("register.allocation"),
                ),
            ),
            [
                Answer(
                    Text("Count them all in kavel {name}", name=quoted(kavel)),
                    {path_of("register", "allocation", kavel): 1},
                )
            ],
        )
    share = sum(v for name, v in settings.allocation.items() if name_key(name) == name_key(kavel))
    shares[shared] = share
    return shares, [
        plural(
            "{count} row without a kavel, {total}, counts for {share} in {kavel}, by {key}.",
            "{count} rows without a kavel, {total} in all, count for {share} in {kavel}, by {key}.",
            count,
            total=euros(total),
            share=percent(share),
            kavel=kavel,
            key=setting("register.allocation"),
        )
    ]


def _no_row_names(kavel: str) -> Text:
    return Text("No row names a kavel, so all rows count as kavel {kavel}.", kavel=kavel)
