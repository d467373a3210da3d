"""What the negotiation's screen shows of each point, and the value in between that is typed."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from valuation.app import entries, form
from valuation.app.form import Field
from valuation.app.toml_edit import changed
from valuation.base.errors import InputError
from valuation.base.messages import Language, Text
from valuation.reports.content.negotiation import BEYOND, Wording, about_maintenance, wording
from valuation.settings.categories import category_label
from valuation.studies.bridge.differences import HANDOVER
from valuation.studies.negotiation.joint import Settlement
from valuation.studies.negotiation.negotiation import Negotiation, Progress
from valuation.studies.negotiation.points import Point

_LIVES = "regulation.lives"


class Card(NamedTuple):
    """`between` has each field for a value in between, with what stands in it."""

    name: str
    words: Wording
    effect: float | None
    settlement: Settlement | None
    between: list[tuple[Field, str]]
    caution: Text | None


def cards(progress: Progress) -> list[Card]:
    negotiation, found = progress.negotiation, []
    cautions = about_maintenance(progress)
    for point in negotiation.points:
        how = progress.settled.get(point)
        given = changed(
            {}, {tuple(k.split(".")): it for k, it in (how.values if how else {}).items()}
        )
        between = [
            (field, entries.entry_of(field, given, negotiation.language))
            for field in _fields(negotiation, point)
        ]
        words = wording(negotiation, point, *[progress.joint] * bool(how and how.values))
        caution = BEYOND if point in progress.beyond else cautions.get(point)
        found.append(Card(point.name, words, progress.effects[point], how, between, caution))
    return found


def _fields(negotiation: Negotiation, point: Point) -> list[Field]:
    """Only figures have a value in between."""
    every = {field.key: field for group in form.groups().values() for field in group.fields}
    fields: list[Field] = []
    for key in () if point.reads else point.keys:
        field = every.get("transfer_date" if key in HANDOVER else key)
        if field and key == _LIVES:
            names = {n: None for side in negotiation.sides for n in side.scenario.regulation.lives}
            about = (replace(field.about, label=category_label(name)) for name in names)
            fields += map(Field, ((*field.path, name) for name in names), about)
        elif field and not field.columns and (field.holds in form.FIGURES or key in HANDOVER):
            fields.append(field)
    if len(point.rows) == 1 and not point.reads:
        own = {column.path[-1]: column for column in every["adjustments"].columns}
        fields += (replace(own[name], path=(name,)) for name in ("amount", "life"))
    return fields


def in_between(
    progress: Progress, name: str, typed: Mapping[str, str], language: Language
) -> dict[str, Any]:
    """Read what was typed for a point, by each field's key."""
    negotiation, values = progress.negotiation, dict[str, Any]()
    points = [point for point in negotiation.points if point.name == name]
    for field in (field for point in points for field in _fields(negotiation, point)):
        try:
            changes = entries.changes_for(field, typed.get(field.key, ""), language)
        except InputError as error:
            raise error.at(key=field.about.label) from None
        for path, value in changes.items():
            if value is not None and field.key.startswith(f"{_LIVES}."):
                own = values.setdefault(
                    _LIVES, dict(negotiation.sides[0].scenario.regulation.lives)
                )
                own[path[-1]] = value
            elif value is not None:
                values[".".join(path)] = value
    if not values:
        raise InputError(Text("Fill in the value that you agree on."))
    return values
