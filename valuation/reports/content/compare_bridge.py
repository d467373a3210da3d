"""The bridge between two valuations, as a list that two negotiators can work down."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd

from valuation.base.messages import (
    EUROS,
    Text,
    all_of,
    euros,
    joined,
    listing,
    number,
    plural,
    to_type,
)
from valuation.reports.content import model as m
from valuation.reports.content.compare_inputs import input_cells, row_in_words
from valuation.reports.content.diligence import adjustment_parts, plan_parts
from valuation.settings.categories import KINDS
from valuation.settings.index import LABELS
from valuation.studies.bridge.bridge import MOST_INPUTS, Bridge, Input
from valuation.studies.bridge.differences import ADJUSTMENT_KEYS, HANDOVER, PLAN_KEYS
from valuation.studies.bridge.rows import RowPair, differing_rows, each_row

Names = tuple[str, str]

_ROWS_IN_BRIEF, _ROWS_ON_A_PAGE = 10, 500
_PARTS = KINDS | {"disposal": Text("Disposal"), "residual": Text("Residual value")}
_BONDS = {
    "one_file": Text("These count as one input: together they decide what is read or changed."),
    "inseparable": Text(
        "These count as one input: with only some of them from the other side, there is no valid"
        " scenario."
    ),
    "many": Text(
        "More than {most} inputs differ, so related ones are grouped and count as one input.",
        most=MOST_INPUTS,
    ),
}
_METHOD = Text(
    "An input's effect depends on which others have changed before it. Each effect here is the"
    " mean over every order (the Shapley value), so the effects add up and favour neither side."
    " Once an input is agreed, the other effects may shift."
)
_OWN_EFFECTS = Text(
    "Below, each adjustment has its effect on that side's own value. Those effects need not add up"
    " to the line for the adjustments above."
)


def parts(bridge: Bridge, names: Names) -> Iterator[m.Part]:
    (first, second), (start, end) = names, bridge.values
    label = Text("Value of {second} less that of {first}", first=first, second=second)
    yield m.Headline(label, euros(end - start))
    if not bridge.effects:
        yield Text("No input differs that can change the value.")
        return
    if not set(HANDOVER).isdisjoint(bridge.keys):
        yield m.Note(
            Text(
                "The handover dates differ, so these are euros of different dates. The effect of"
                " the date is no gain or loss in itself: whoever holds the network between the two"
                " dates also has its income and its costs."
            ),
            "notice",
        )
    has_adjustments = not set(ADJUSTMENT_KEYS).isdisjoint(bridge.keys)
    yield _waterfall(bridge, names)
    yield m.Section(
        Text("Inputs that differ"),
        [
            m.in_brief(lambda: [_table(bridge, names, "brief"), _sources(bridge, names)]),
            m.on_page(lambda: [_table(bridge, names, "page")]),
            _plan_with_estimate(bridge),
            m.Note(_METHOD),
            m.Note(_OWN_EFFECTS) if has_adjustments else None,
        ],
    )
    for name, side in zip(names, bridge.sides, strict=True):
        if has_adjustments:
            yield m.Section(Text("Adjustments of {name}", name=name), adjustment_parts(side))
    yield _rows(differing_rows(*bridge.sides), names)
    for name, side in zip(names, bridge.sides, strict=True):
        if not set(PLAN_KEYS).isdisjoint(bridge.keys):
            title = Text("Maintenance plan of {name}", name=name)
            yield m.on_page(m.Section(title, [partial(plan_parts, side)]))


def _label(one: Input) -> Text:
    return all_of(label_of(key) for key in one.keys)


def label_of(key: str) -> Text:
    """A label such as "File" says too little outside its table."""
    table = key.rpartition(".")[0]
    if table == "register" or key in ("maintenance.price_year", "maintenance.expected"):
        return Text("{table}: {setting:lower}", table=LABELS[table], setting=LABELS[key])
    # Its whole Dutch name is one word that does not fit beside a chart.
    return Text("Maintenance plan", context="short") if key == "maintenance.plan" else LABELS[key]


def _waterfall(bridge: Bridge, names: Names) -> m.Chart:
    start, end = bridge.values
    labels = [names[0], *map(_label, bridge.effects), names[1]]
    amounts = [start, *bridge.effects.values(), end]
    steps = zip(labels, map(euros, amounts), strict=True)
    return m.Chart(
        "bridge",
        Text("From {first} to {second}", first=names[0], second=names[1]),
        m.Bars(m.Axis("", EUROS), labels, [("", amounts)], waterfall=True),
        listing((joined(step, ": ") for step in steps), len(labels)),
    )


def _table(bridge: Bridge, names: Names, view: m.View) -> m.Table:
    start, end = bridge.values
    totals = [
        m.Cell(Text("Value of {name}", name=name), side.handover.when)
        for name, side in zip(names, bridge.sides, strict=True)
    ]
    rows: list[list[m.Value | m.Cell] | m.Row] = [m.Row([totals[0], "", "", start], "strong")]
    for one, effect in bridge.effects.items():
        if one.bond:
            together = Text("{count} inputs together:", count=len(one.keys))
            rows.append([m.Cell(together, footnote=_BONDS[one.bond]), "", "", effect])
        for key in one.keys:
            label, *values = input_cells(bridge.sides, key)
            if view == "brief":
                values = [replace(cell, remark="") for cell in values]
            name = joined(["-" if one.bond else "", label_of(key)])
            rows.append([m.Cell(name, label.remark), *values, "" if one.bond else effect])
    if rounding := round(end) - round(start) - sum(map(round, bridge.effects.values())):
        rows.append([Text("Rounding"), "", "", float(rounding)])
    rows.append(m.Row([totals[1], "", "", end]))
    columns = [m.Column(Text("Setting")), *map(m.Column, names), m.Column(Text("Effect"), EUROS)]
    return m.Table(columns, rows)


def _sources(bridge: Bridge, names: Names) -> m.Items:
    """Under the table, where its cells have no room for them."""
    return m.Items(
        [
            Text(
                "{setting}, source of {name}: {source}",
                setting=label_of(key),
                name=name,
                source=cell.remark,
            )
            for key in bridge.keys
            for name, cell in zip(names, input_cells(bridge.sides, key)[1:], strict=True)
            if cell.remark
        ]
    )


def _plan_with_estimate(bridge: Bridge) -> Text | None:
    """A plan in the place of an estimate gives two large effects that mostly cancel."""
    both = {"maintenance.plan", "maintenance.expected"}
    effects = [effect for one, effect in bridge.effects.items() if both.intersection(one.keys)]
    if len(effects) < 2 or effects[0] * effects[1] >= 0:
        return None
    return Text(
        "The maintenance plan and the expected yearly cost both estimate the maintenance, so read"
        " their effects together: {total}.",
        total=euros(sum(effects)),
    )


def _rows(rows: pd.DataFrame, names: Names) -> m.Section | None:
    if rows.empty:
        return None
    in_first, in_second = rows["in_first"], rows["in_second"]
    counts = Text(
        "Rows only in {first}: {only_first}. Only in {second}: {only_second}. In both, but"
        " different: {changed}. Rows are matched by their id, as they were read: before any"
        " adjustment, and whether or not they are valued.",
        first=names[0],
        second=names[1],
        only_first=number((~in_second).sum()),
        only_second=number((~in_first).sum()),
        changed=number((in_first & in_second).sum()),
    )
    return m.Section(
        Text("Rows that differ"),
        [
            counts,
            m.in_brief(lambda: [_row_table(rows, names, _ROWS_IN_BRIEF)]),
            m.on_page(lambda: [_row_table(rows, names, _ROWS_ON_A_PAGE)]),
        ],
    )


def _row_table(rows: pd.DataFrame, names: Names, most: int) -> m.Table:
    rest = plural(
        "{count} smaller difference is not shown.",
        "{count} smaller differences are not shown.",
        len(rows) - most,
    )
    rest = joined([rest, to_type(Text("--json lists them all."))])
    return m.Table(
        [m.Column(Text("Row", context="of a register")), *map(m.Column, names)],
        [_row(pair) for pair in each_row(rows.head(most))],
        remark=rest if len(rows) > most else "",
    )


def _row(pair: RowPair) -> list[m.Cell]:
    """Of a row that both sides have, only the fields that differ."""
    first, second = pair.first or {}, pair.second or {}
    fields = [name for name in first if name in second and first[name] != second[name]]
    name = joined([pair.id or Text("No number"), _PARTS.get(pair.part)], ", ")
    description = first.get("description") or second.get("description", "")
    return [m.Cell(name, description), _side(first, fields), _side(second, fields)]


def _side(row: dict[str, Any], fields: list[str]) -> m.Cell:
    if not row:
        return m.Cell(Text("Absent"))
    place = (
        Text("line {line}", line=row["line"])
        if row["line"]
        else to_type("[[assets]]", LABELS["assets"])
    )
    return m.Cell(row_in_words(row, fields), place)
