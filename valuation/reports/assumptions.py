"""The settings that a valuation used, in words, each with whether it is a default."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from valuation.appraisal.appraisal import Appraisal, years_needed
from valuation.engine.methods import deal_prices
from valuation.inputs.categories import category_label
from valuation.inputs.register.settings import RegisterSettings
from valuation.inputs.scenario import Deal
from valuation.inputs.timeline import ALWAYS
from valuation.messages import Language, Text
from valuation.reports.settings import GROUPS, READING, Setting, exact

_BY_CATEGORY = ("regulation.lives", "business_case.replace_every")
_COLUMNS = {
    "id": Text("Number"),
    "description": Text("Description"),
    "kavel": Text("Kavel"),
    "category": Text("Category"),
    "kind": Text("Kind"),
    "year": Text("Year"),
    "amount": Text("Amount"),
    "life": Text("Life"),
    "retired": Text("Retired"),
    "status": Text("Status"),
    "in_service": Text("In service"),
    "depreciation_rate": Text("Depreciation rate"),
    "method": Text("Depreciation method"),
    "subsidy": Text("Subsidy"),
    "bak": Text("BAK"),
    "additional_costs": Text("Additional costs"),
    "disposal": Text("Disposals"),
    "opening": Text("Opening cost"),
    "additions": Text("Additions"),
    "transfers": Text("Transfers"),
    "accumulated_depreciation": Text("Accumulated depreciation"),
    "book_value": Text("Book value"),
    "residual": Text("Residual value"),
}


@dataclass(frozen=True)
class Assumption:
    key: str
    label: Text
    entries: list[tuple[str, str]]  # Names and values; a single value has no name.
    origin: Text | None  # The series or WACC file that the values come from.
    is_default: bool


def assumptions(
    appraisal: Appraisal, language: Language, groups: Mapping[Text, dict[str, Setting]] = GROUPS
) -> dict[str, Any]:
    """What report/assumptions.html needs."""
    timelines = appraisal.case.timelines
    used: dict[Text, list[Assumption]] = {}
    shown = set()
    for title, settings in groups.items():
        for key, setting in settings.items():
            applies = not setting.needs or _in_force(appraisal, setting.needs)
            if applies and key not in shown and (appraisal.scope.register or key not in READING):
                used.setdefault(title, []).append(_assumption(appraisal, key, setting, language))
                shown.add(key)
    return {
        "assumptions": used,
        "build_ups": {key: line.build_up for key, line in timelines.items() if line.build_up},
        "deals": _deals(appraisal, language),
    }


def _deals(appraisal: Appraisal, language: Language) -> list[tuple[Deal, str, float]]:
    """Each deal with its units, and the price that it implies for this kavel."""
    deals = appraisal.scenario.comparison.deals
    prices = deal_prices(appraisal.case, appraisal.flows)[0] if deals else ()
    return [
        (deal, exact(deal.units, language), float(price))
        for deal, price in zip(deals, prices, strict=True)
    ]


def _assumption(appraisal: Appraisal, key: str, setting: Setting, language: Language) -> Assumption:
    value = _in_force(appraisal, key)
    if value is None or value == {}:
        entries = [("", setting.absent.to(language))]
    elif isinstance(value, Mapping):
        entries = [
            (_entry_name(key, name, language), setting.write(entry, language))
            for name, entry in value.items()
        ]
    else:
        entries = [("", setting.write(value, language))]
    table, name = _table_of(appraisal, key)
    timeline = appraisal.case.timelines.get(key)
    is_default = name not in table.model_fields_set and key != "register.file"
    origin = timeline.description if timeline else None
    return Assumption(key, setting.label, entries, origin, is_default)


def _table_of(appraisal: Appraisal, key: str) -> tuple[Any, str]:
    table, _, name = key.rpartition(".")
    if not table:
        return appraisal.scenario, name
    return getattr(appraisal.scenario, table) or RegisterSettings.model_construct(), name


def _in_force(appraisal: Appraisal, key: str) -> Any:
    """What the valuation used: a series looked up, and the register as it was understood."""
    scenario, register = appraisal.scenario, appraisal.scope.register
    if key in appraisal.case.timelines:
        return _by_year(appraisal, key)
    derived = {
        "connections.leegloop_from": scenario.connections.leegloop_start,
        "comparison.deals": len(scenario.comparison.deals) or None,
        "register.kavel": appraisal.scope.kavel or None,
        "register.file": register and register.name,
    }
    if key in derived:
        return derived[key]
    table, name = _table_of(appraisal, key)
    if key in READING and register and (found := getattr(register.layout, name, None)):
        return found
    return getattr(table, name)


def _by_year(appraisal: Appraisal, key: str) -> float | dict[int, float]:
    timeline = appraisal.case.timelines[key]
    entries = dict(sorted(timeline.entries.items()))
    if timeline.starts == ALWAYS:
        return entries[ALWAYS]
    if timeline.description is None:
        return entries
    # A published series can start decades before the network does.
    first, last = years_needed(appraisal.case, key)
    start = max((year for year in entries if year <= first), default=timeline.starts)
    return {year: rate for year, rate in entries.items() if start <= year <= max(start, last)}


def _entry_name(key: str, name: Any, language: Language) -> str:
    if key in _BY_CATEGORY:
        return category_label(name).to(language)
    return (
        _COLUMNS[name].to(language) if key == "register.columns" and name in _COLUMNS else str(name)
    )
