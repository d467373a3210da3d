"""The settings that a plan's questions and refusals offer."""

from collections.abc import Sequence

from valuation.base.findings import Answer
from valuation.base.messages import Text, listing, percent, plural, quoted
from valuation.base.toml_lines import path_of
from valuation.settings.plan import CYCLE_UNITS, FIELDS, KINDS, LINE_KINDS, PlanSettings

TABLE = "maintenance.plan_settings"
_MOST_LINES = 500  # In one answer. The question then comes back for the rest.


def kind_for(cells: Sequence[str], kind: str) -> Answer:
    label = plural(
        "The kind {cell} is {kind:lower}",
        "The kinds {cell} are {kind:lower}",
        len(cells),
        cell=listing(map(quoted, cells)),
        kind=KINDS[kind],
    )
    return Answer(label, {f"{TABLE}.{path_of('kinds', cell)}": kind for cell in cells})


def line_name(line: int, sheet: str | None, with_sheet: bool) -> str:
    """Name a line as the setting `lines` does."""
    return f"{sheet}!{line}" if with_sheet else str(line)


def lines_are(kind: str, lines: Sequence[str], settings: PlanSettings) -> Answer:
    lines = lines[:_MOST_LINES]
    label = plural(
        "Line {lines}: {kind:lower}",
        "Lines {lines}: {kind:lower}",
        len(lines),
        lines=listing(lines),
        kind=LINE_KINDS[kind],
    )
    moved = set(lines)
    after = {k: [x for x in own if x not in moved] for k, own in settings.lines.items()}
    after[kind] = [*after.get(kind, ()), *lines]
    return Answer(
        label,
        {
            f"{TABLE}.lines.{key}": [int(x) if x.isdecimal() else x for x in own]
            for key, own in after.items()
            if tuple(own) != settings.lines.get(key)
        },
    )


def read_as(field: str, name: str, instead_of: str = "") -> Answer:
    """`instead_of` is the field that the column has now."""
    label = Text("Read {name} as: {field:lower}", name=quoted(name), field=FIELDS[field])
    freed = {f"{TABLE}.columns.{instead_of}": ""} if instead_of else {}
    return Answer(label, freed | {f"{TABLE}.columns.{field}": str(name)})


def unread(*fields: str) -> Answer:
    label = Text("Do not read: {field:lower}", field=listing(FIELDS[field] for field in fields))
    return Answer(label, {f"{TABLE}.columns.{field}": "" for field in fields})


def only(name: str, cells: Sequence[str]) -> Answer:
    label = Text("Only the lines with {cells}", cells=listing(map(quoted, cells)))
    return Answer(label, {f"{TABLE}.{path_of('where', str(name))}": list(cells)})


def all_but(name: str, cells: Sequence[str], left_out: str) -> Answer:
    label = Text("Leave out the lines with {cell}", cell=quoted(left_out))
    return Answer(label, only(name, [cell for cell in cells if cell != left_out]).changes)


def read_sheets(*names: str) -> Answer:
    if len(names) == 1:
        label = Text("Read only sheet {name}", name=quoted(names[0]))
        return Answer(label, {f"{TABLE}.sheet": names[0]})
    label = Text("Read sheets {names} as one plan", names=listing(map(quoted, names)))
    return Answer(label, {f"{TABLE}.sheet": list(names)})


def cycles_in(unit: str) -> Answer:
    label = Text("The cycles count {unit:lower}", unit=CYCLE_UNITS[unit])
    return Answer(label, {f"{TABLE}.cycle_unit": unit})


def indexed_at(rate: float) -> Answer:
    label = Text("The year columns rise with an index of {rate}", rate=percent(rate))
    as_written = Text("The year columns count as they stand")
    return Answer(label if rate else as_written, {f"{TABLE}.indexation": rate})


def with_vat(rate: float) -> Answer:
    label = Text("Take {rate} VAT out of the amounts", rate=percent(rate, 0))
    return Answer(label if rate else Text("The amounts are without VAT"), {f"{TABLE}.vat": rate})


def replacements(which: str) -> Answer:
    labels = {
        "whole_assets": Text("Only replacing a whole asset is an investment"),
        "all": Text("Every replacement is an investment"),
        "none": Text("These replacements are maintenance"),
    }
    return Answer(labels[which], {f"{TABLE}.replacements": which})


def in_prices_of(year: int) -> Answer:
    label = Text("Maintenance is in prices of {year}", year=year)
    return Answer(label, {"maintenance.price_year": year})
