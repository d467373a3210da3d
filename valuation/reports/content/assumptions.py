"""The settings that a valuation used, in words, with their sources and defaults."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from valuation.appraisal.appraisal import Appraisal, years_needed
from valuation.appraisal.open_choices import CHOICES
from valuation.appraisal.signing import open_to_waiver
from valuation.appraisal.sources import other_sources, source_of_setting
from valuation.base.messages import EUROS, YEAR, Text, exact, joined, number, percent
from valuation.engine.methods import deal_prices
from valuation.importers.timeline import ALWAYS
from valuation.reports.content import model as m
from valuation.reports.content.relevance import default_plays_a_part, is_beside_the_value
from valuation.reports.content.settings import entries, in_words
from valuation.settings.index import LABELS, SETTINGS
from valuation.settings.keys import keys_of
from valuation.settings.register import RegisterSettings
from valuation.settings.scenario import Scenario


def _all_under(*tables: str, outside_price: bool = False) -> list[str]:
    """List the keys that the annex shows of these tables; "" stands for the top of the file."""
    wanted = ("outside_price",) if outside_price else ("always", "if_given")
    return [
        key
        for table in tables
        for key in keys_of(Scenario)
        if key.rpartition(".")[0] == table
        and SETTINGS[key].listed in wanted
        and (table or SETTINGS[key].holds != "table")
    ]


_DEMARCATION = ["register.kavel", "register.allocation", "register.building_pipes"]
_READING = [key for key in _all_under("register") if key not in _DEMARCATION]
GROUPS = {
    Text("Handover and regulation"): [k for k in _all_under("", "regulation") if k != "accept"],
    Text("Connections"): _all_under("connections"),
    Text("Maintenance"): _all_under("maintenance"),
    Text("Parties and comparable deals"): _all_under("parties", "transfer_costs", "comparison"),
    Text("Planned, on top of the register"): _all_under("business_case"),
    Text("Register"): [*_DEMARCATION, *_READING],
    Text("Accepted questions"): ["accept"],
}
# The start of the designation moves a price only for an existing network.
OUTSIDE_THE_PRICE = [
    "business_case.designation_start",
    *_all_under("business_case", outside_price=True),
]
TO_FILL_IN = Text("[still to be filled in]")
NOT_STATED = Text("Not stated")
_ELSEWHERE = ("transfer_year", "accept")
_BESIDE_THE_VALUE = _all_under("parties", "transfer_costs", "comparison")


@dataclass(frozen=True)
class Assumption:
    key: str
    entries: list[Text]  # One value, or one for each year or name.
    origin: str  # The series or WACC file that the values come from, if any.
    is_default: bool
    source: str  # By the scenario's [sources].


def main_parts(appraisal: Appraisal) -> list[m.Part]:
    """Every assumption that moves the value, with its source."""
    every = [one for group in assumptions(appraisal).values() for one in group]
    rows: list[list[m.Value | m.Cell]] = [
        [_main_label(appraisal, one.key), _value(appraisal, one), _source(appraisal, one)]
        for one in every
        if _is_main(appraisal, one)
    ]
    plan = appraisal.scenario.maintenance.plan_settings
    for name, value in plan if plan and appraisal.plan else ():
        if plan and name in plan.model_fields_set:
            key = f"maintenance.plan_settings.{name}"
            label = Text(
                "{table}: {label:lower}", table=LABELS["maintenance.plan"], label=LABELS[key]
            )
            rows.append([label, in_words(key, value), source_of_setting(appraisal, key, False)])
    rows += [
        [m.Cell(label, path), "", source]
        for label, path, source in other_sources(appraisal, [one.key for one in every])
    ]
    columns = [Text("Assumption"), Text("Used"), Text("Source", context="of a figure")]
    return [
        Text(
            "The value rests on these figures and choices. The mark ‘default’ means that no value"
            " was given, so the program chose one. A yearly value holds until the next year listed."
        ),
        m.Table([m.Column(title) for title in columns], rows),
    ]


def _is_main(appraisal: Appraisal, one: Assumption) -> bool:
    """A setting that played a part moves the value, unless it is known not to."""
    if one.key in _BESIDE_THE_VALUE:
        return False
    if one.key in (*_READING, *_ELSEWHERE) and one.key != "register.file":
        return bool(one.source)
    return not (one.is_default and is_beside_the_value(appraisal, one.key))


def _source(appraisal: Appraisal, one: Assumption) -> str:
    if stated := joined([one.source, one.origin], "; "):
        return stated
    if any(lack.about == one.key for lack in open_to_waiver(appraisal)):
        return TO_FILL_IN
    return "" if one.is_default else NOT_STATED


def other_parts(appraisal: Appraisal) -> list[m.Part]:
    """What played a part beside `main_parts`, and how its figures were built up."""
    every = [one for group in assumptions(appraisal).values() for one in group]
    others = [one for one in every if not (_is_main(appraisal, one) or one.key in _ELSEWHERE)]
    return [
        Text("These settings say how the files were read, or serve the other methods only."),
        m.Table([m.Column(), m.Column()], [_row(appraisal, one) for one in others]),
        *(table for one in every for table in _details(appraisal, one.key)),
    ]


def _label(appraisal: Appraisal, key: str) -> Text:
    if key == "transfer_year" and appraisal.scenario.transfer_date:
        return LABELS["transfer_date"]
    if key in ("maintenance.expected", "maintenance.backlog") and appraisal.case.plan:
        return Text("{label}, besides the plan", label=LABELS[key])
    return LABELS[key]


def _main_label(appraisal: Appraisal, key: str) -> Text:
    """With its table's name where the label alone would not do."""
    table, label = key.rpartition(".")[0], _label(appraisal, key)
    if table not in ("maintenance", "register") or key == "maintenance.plan":
        return label
    return Text("{table}: {label:lower}", table=LABELS[table], label=label)


def parts(appraisal: Appraisal, *, business_case: bool = False) -> list[m.Part]:
    """An introduction and the tables, for the caller to put in a section."""
    found: list[m.Part] = [
        Text(
            "These are the values that the calculation used. The mark ‘default’ means that no value"
            " was given, so the program chose one. A yearly value holds until the next year listed."
            " Before the first, maintenance is zero and the others take their first value."
        )
    ]
    for title, group in assumptions(appraisal, business_case=business_case).items():
        found.append(
            m.Table([m.Column(), m.Column()], [_row(appraisal, one) for one in group], title)
        )
        for assumption in group:
            found += _details(appraisal, assumption.key)
    return found


def assumptions(
    appraisal: Appraisal, *, business_case: bool = False
) -> dict[Text, list[Assumption]]:
    """By group. A business case also rests on settings that change no price."""
    keys = {
        title: [key for key in group if _matters(appraisal, key)] for title, group in GROUPS.items()
    }
    if business_case:
        shown = {key for group in keys.values() for key in group}
        keys[Text("Outside the price")] = [
            key
            for key in OUTSIDE_THE_PRICE
            if key not in shown
            and (key == "business_case.designation_start" or _matters(appraisal, key))
        ]
    return {
        title: [_assumption(appraisal, key) for key in group]
        for title, group in keys.items()
        if group
    }


def _matters(appraisal: Appraisal, key: str) -> bool:
    if key in _READING and not appraisal.scope.register:
        return False
    about = SETTINGS[key]
    if about.needs and not _in_force(appraisal, f"{key.rpartition('.')[0]}.{about.needs}"):
        return False
    if about.needs and key not in CHOICES:
        return True
    if about.listed == "if_given":
        return bool(_in_force(appraisal, key))
    table, name = _table_of(appraisal, key)
    is_of_the_case = key in OUTSIDE_THE_PRICE
    return name in table.model_fields_set or is_of_the_case or default_plays_a_part(appraisal, key)


def _row(appraisal: Appraisal, assumption: Assumption) -> list[m.Cell]:
    source = assumption.source and Text("Source: {source}", source=assumption.source)
    remark = joined([assumption.origin, source], "; ")
    return [
        m.Cell(_label(appraisal, assumption.key)),
        replace(_value(appraisal, assumption), remark=remark),
    ]


def _value(appraisal: Appraisal, assumption: Assumption) -> m.Cell:
    words = joined(assumption.entries, "; ")
    if assumption.key == "transfer_year":
        words = Text("{when:capital}", when=appraisal.handover.when)
    return m.Cell(words, tag=Text("default") if assumption.is_default else "")


def _details(appraisal: Appraisal, key: str) -> Iterator[m.Table]:
    timeline = appraisal.case.timelines.get(key)
    if timeline and timeline.build_up:
        yield m.Table(
            [m.Column(), m.Column(figures=True)],
            [
                [
                    m.Cell(line.label, line.formula),
                    percent(line.value) if line.is_rate else number(line.value, 3),
                ]
                for line in timeline.build_up
            ],
            Text("Build-up: {what}", what=LABELS[key]),
        )
    if key == "comparison.deals" and appraisal.scenario.comparison.deals:
        yield _deals(appraisal)


def _deals(appraisal: Appraisal) -> m.Table:
    deals = appraisal.scenario.comparison.deals
    implied = deal_prices(appraisal.case, appraisal.flows)[0]
    return m.Table(
        [
            m.Column(Text("Deal")),
            m.Column(Text("Year"), YEAR),
            m.Column(Text("Price"), EUROS),
            m.Column(Text("Units"), figures=True),
            m.Column(Text("Implied for this kavel"), EUROS),
        ],
        [
            [deal.name or Text("Deal {n}", n=n), deal.year, deal.price, exact(deal.units), price]
            for n, (deal, price) in enumerate(zip(deals, implied.tolist(), strict=True), 1)
        ],
        LABELS["comparison.deals"],
    )


def _assumption(appraisal: Appraisal, key: str) -> Assumption:
    table, name = _table_of(appraisal, key)
    timeline = appraisal.case.timelines.get(key)
    is_default = name not in table.model_fields_set and key != "register.file"
    origin = (timeline and timeline.description) or ""
    source = source_of_setting(appraisal, key, is_default)
    return Assumption(key, entries(key, _in_force(appraisal, key)), origin, is_default, source)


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
        "maintenance.after_plan": appraisal.case.plan and appraisal.case.plan.after_plan,
        "comparison.deals": len(scenario.comparison.deals) or None,
        "register.kavel": appraisal.scope.kavel or None,
        "maintenance.plan": scenario.maintenance.plan and scenario.maintenance.plan.name,
        "register.file": register and register.name,
    }
    if key in derived:
        return derived[key]
    table, name = _table_of(appraisal, key)
    if key in _READING and register and (found := getattr(register.layout, name, None)):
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
