"""The form's fields, derived from those of a settings model."""

import types
import typing
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BaseModel

from valuation.base.messages import Text
from valuation.importers.timeline import CPI
from valuation.settings.about import Setting
from valuation.settings.business_case import PRESETS
from valuation.settings.categories import CATEGORIES, KINDS
from valuation.settings.index import SETTINGS, find
from valuation.settings.names import CategoryKey
from valuation.settings.register import FIELD_LABELS, ROW_KINDS
from valuation.settings.rules import Rules
from valuation.settings.scenario import Kavel, Scenario
from valuation.settings.uncertainty import Distribution
from valuation.settings.yearly import RateSeries
from valuation.wacc.rates import published_names

Keys = tuple[str, ...]
# "yearly" is one value or a table by year, and "by_year" only the table.
Shape = Literal["one", "list", "yearly", "by_year", "pairs", "rows", "uncertainty", "handover"]

MAIN_GROUPS = ("", "regulation", "connections", "maintenance")
FIGURES = ("rate", "euros", "number", "years", "year")
_OF_A_PLAN = ("year", "description", "category", "amount", "life")
_HANDOVER = Setting(
    Text("Date of the handover"), Text("A day such as 31-12-2030, or only a year."), usual=True
)
GENERAL = Setting(Text("General"), Text("The name, and the day of the handover."), "table")


@dataclass(frozen=True)
class Field:
    path: Keys
    about: Setting
    shape: Shape = "one"
    default: Any = None
    required: bool = False
    draft: str = ""  # The rules file that holds it, without its suffix; "" for the scenario.
    columns: tuple["Field", ...] = ()  # Of a table: what each cell of a row holds.
    series: tuple["Field", ...] = ()  # What names a published series or a file instead.
    variant: str = ""  # Tells a shorter table from the whole one.

    @property
    def key(self) -> str:
        return ".".join(self.path)

    @property
    def id(self) -> str:
        return f"{self.draft}:" * bool(self.draft) + self.key + self.variant

    @property
    def holds(self) -> str:
        return self.about.holds if isinstance(self.about.holds, str) else "choice"

    @property
    def choices(self) -> Mapping[Any, str]:
        kinds = ROW_KINDS if self.key == "register.kinds" else KINDS
        return {"category": CATEGORIES, "kind": kinds}.get(self.holds) or self.about.choices

    def choosing(self, choices: Mapping[Any, Any]) -> "Field":
        return replace(self, about=replace(self.about, holds=choices))


@dataclass(frozen=True)
class Group:
    key: str
    about: Setting
    fields: tuple[Field, ...]

    def without(self, *keys: str) -> "Group":
        return replace(self, fields=tuple(field for field in self.fields if field.key not in keys))

    @property
    def usual(self) -> list[Field]:
        return [field for field in self.fields if field.about.usual] or list(self.fields)

    @property
    def rare(self) -> list[Field]:
        usual = {field.key for field in self.usual}
        return [field for field in self.fields if field.key not in usual]


@cache
def groups(draft: str = "") -> dict[str, Group]:
    """A group for each table of the file, after one for the keys at its top."""
    found: dict[str, list[Field]] = {"": []}
    for field in _fields(Rules if draft else Scenario, (), draft):
        is_table = len(field.path) > 1 or field.columns
        found.setdefault(field.path[0] if is_table else "", []).append(field)
    return {
        key: Group(key, _about((key,)) if key else GENERAL, tuple(fields))
        for key, fields in found.items()
    }


def kavel_group(name: str) -> Group:
    """What one kavel has in place of the general settings."""
    about = replace(SETTINGS["kavels"], label=Text("Only for kavel {name}", name=name))
    return Group(f"kavels.{name}", about, tuple(_fields(Kavel, ("kavels", name), "")))


def planned_assets(given: object) -> Field:
    """The table of assets with what a plan needs, and any other column that is in use."""
    [whole] = groups()["assets"].fields
    rows = [row for row in given if isinstance(row, dict)] if isinstance(given, list) else []
    by_name = {column.path[-1]: column for column in whole.columns}
    names = dict.fromkeys([*_OF_A_PLAN, *(name for row in rows for name in row if name in by_name)])
    label, words = (
        Text("Investments"),
        Text("A line for each phase. You can paste them from Excel."),
    )
    about = replace(whole.about, label=label, help=words)
    return replace(
        whole, about=about, columns=tuple(map(by_name.__getitem__, names)), variant="+plan"
    )


def source_field(field: Field) -> Field | None:
    """Where a figure comes from. Choices and names need no source."""
    is_figure = field.holds in FIGURES and field.holds != "year"
    if field.draft or not is_figure or field.path[0] in ("kavels", "register"):
        return None
    label = Text("Source of {setting:lower}", setting=field.about.label)
    return Field(("sources", field.key), Setting(label, label, "text"))


def with_parts(fields: typing.Iterable[Field]) -> Iterator[Field]:
    """The fields, and the smaller ones that stand with each."""
    for field in fields:
        yield from filter(None, (field, *field.series, source_field(field)))


def _fields(model: type[BaseModel], parent: Keys, draft: str) -> Iterator[Field]:
    for name, info in model.model_fields.items():
        path, options = (*parent, name), list(_options(info.annotation))
        table = next((each for each in options if _is_model(each) and each is not RateSeries), None)
        if name == "transfer_year" and model in (Scenario, Kavel):
            yield Field((*parent, "transfer_date"), _HANDOVER, "handover", required=not parent)
        elif name in ("format", "kavels", "transfer_date"):
            continue  # Nobody sets the first, and the others have fields of their own.
        elif table:
            if name == "subsidy_limits":
                yield Field(path, _about(path)).choosing(PRESETS)
            yield from _fields(table, path, draft)
        else:
            default = None if info.is_required() else info.default
            required = info.is_required() and path[0] != "draft"
            yield _shaped(Field(path, _about(path), "one", default, required, draft), options)


def _shaped(field: Field, options: list[Any]) -> Field:
    by_origin = {typing.get_origin(each): typing.get_args(each) for each in options}
    if dict in by_origin:
        key, value = by_origin[dict]
        if key is int:
            series = tuple(_series(field)) if RateSeries in options else ()
            return replace(field, shape="yearly" if float in options else "by_year", series=series)
        if value is Distribution:
            return replace(field, shape="uncertainty", columns=_distribution())
        cell = replace(field, shape="list" if typing.get_origin(value) is tuple else "one")
        return replace(field, shape="pairs", columns=(_name_column(field, key), cell))
    if tuple in by_origin:
        if _is_model(row := by_origin[tuple][0]):
            return replace(field, shape="rows", columns=tuple(_fields(row, field.path, "")))
        return replace(field, shape="list")
    return replace(field, about=replace(field.about, holds="file")) if Path in options else field


def _series(field: Field) -> Iterator[Field]:
    names = [CPI] if field.key == "regulation.index" else published_names()
    for part in _fields(RateSeries, field.path, field.draft):
        is_name = part.path[-1] == "published"
        yield part.choosing({name: name for name in names}) if is_name else part


def _name_column(field: Field, key: object) -> Field:
    if key == CategoryKey:
        return _column(Text("Category"), "category")
    if field.key == "register.columns":
        return _column(Text("Used as"), FIELD_LABELS)
    return _column(Text("Name"), "text")


def _distribution() -> tuple[Field, ...]:
    from valuation.studies.risk.targets import PATHS

    inputs = {path: SETTINGS[find(path)].label if find(path) else path for path in PATHS}
    kinds = [name for name in Distribution.model_fields if name != "probabilities"]
    return (
        _column(Text("Uncertain input"), inputs | {"lives": Text("All lives, as a factor")}),
        _column(Text("Distribution"), {k: SETTINGS[f"uncertainty.{k}"].label for k in kinds}),
        replace(_column(Text("Figures, with ; between them"), "number"), shape="list"),
        replace(_column(SETTINGS["uncertainty.probabilities"].label, "rate"), shape="list"),
    )


def _column(label: Text, holds: Any) -> Field:
    return Field(("",), Setting(label, label, holds))


def _about(path: Keys) -> Setting:
    return SETTINGS[find(".".join(path))]


def _options(annotation: Any) -> Iterator[Any]:
    origin, arguments = typing.get_origin(annotation), typing.get_args(annotation)
    if origin is Annotated:
        yield from _options(arguments[0])
    elif origin in (typing.Union, types.UnionType):
        for argument in arguments:
            yield from _options(argument)
    else:
        yield annotation


def _is_model(option: Any) -> bool:
    is_class = isinstance(option, type) and not typing.get_origin(option)
    return is_class and issubclass(option, BaseModel)
