"""From a key as a file has it, such as `assets[2].life`, to its field in a model."""

import re
import typing
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from valuation.base.messages import Computed, Language, Text, joined, printable, to_type
from valuation.settings.about import Setting


class Key(NamedTuple):
    """A field and its path, which leaves out positions in lists and the user's own names."""

    path: str
    field: FieldInfo

    @property
    def about(self) -> Setting | None:
        return next((x for x in reversed(self.field.metadata) if isinstance(x, Setting)), None)

    @property
    def table(self) -> type[BaseModel] | None:
        """The model of the keys under this one."""
        return _model_in(self.field.annotation)

    @property
    def is_by_name(self) -> bool:
        """Whether the user's own names stand under it, as under `kavels`."""
        options = (self.field.annotation, *typing.get_args(self.field.annotation))
        mappings = [option for option in options if typing.get_origin(option) is dict]
        return any(typing.get_args(mapping)[0] is not int for mapping in mappings)


@cache
def keys_of(model: type[BaseModel]) -> dict[str, Key]:
    """List every key of a model by its path, those of its tables too."""
    return {key.path: key for key in _walk(model, "")}


def _walk(model: type[BaseModel], above: str) -> Iterator[Key]:
    for name, field in model.model_fields.items():
        yield (key := Key(above + name, field))
        if key.table:
            yield from _walk(key.table, f"{key.path}.")


def _model_in(annotation: object) -> type[BaseModel] | None:
    is_class = isinstance(annotation, type) and not typing.get_origin(annotation)
    if is_class and issubclass(annotation, BaseModel):  # type: ignore[arg-type]
        return annotation  # type: ignore[return-value]
    return next(filter(None, map(_model_in, typing.get_args(annotation))), None)


def find_key(model: type[BaseModel], written: str) -> Key | None:
    """Find the deepest field that a written key leads to. An entry of a table goes by the whole.

    >>> from valuation import Scenario
    >>> find_key(Scenario, "kavels.St. Jan.maintenance.backlog.2042").path
    'kavels.maintenance.backlog'
    """
    keys, found = keys_of(model), None
    parts = iter(re.sub(r"\[\d+\]", "", written).split("."))
    for part in parts:
        if deeper := keys.get(f"{found.path}.{part}" if found else part):
            found = deeper
            if found.is_by_name:
                next(parts, None)
        elif not (found and found.is_by_name):  # A name may hold dots.
            break
    return found


def named(model: type[BaseModel], key: str, under: str = "", *, alone: bool = False) -> Text:
    """Name a key in a message: in Dutch by its label, with the key beside it.

    A page shows only the label: between quotes, unless it stands `alone` in a cell. `under` is the
    path of the model's own table.

    >>> from valuation import Scenario
    >>> named(Scenario, "transfer_year"), named(Scenario, "transfer_year").to("nl")
    ('transfer_year', '"Jaar van overdracht" (transfer_year)')
    """
    path, found = f"{under}.{key}" if under else str(key), find_key(model, key)
    if not (found and found.about):
        return joined([path])
    # What is left of the key without its fields: positions, years and the user's own names.
    fields = "|".join(found.path.split("."))
    rest = re.split(rf"(?:^|\.)(?:{fields})(?=$|[.\[])|[\[\]]", key)
    details = [part.strip(".") for part in rest if part.strip(".")]
    label = found.about.label if alone else Text("‘{label}’", label=found.about.label)
    if details:
        label = Text("{label} ({details})", label=label, details=joined(details, ", "))
    return to_type(Computed(_write, path, found.about.label), on_a_page=label)


def _write(key: str, label: Text, language: Language) -> str:
    return printable(key) if language == "en" else f'"{label.to(language)}" ({printable(key)})'


def keys_named_in(item: object) -> Iterator[str]:
    """List the settings that a message names, by their paths."""
    if isinstance(item, Computed) and item.write is _write:
        yield item.values[0]
    elif isinstance(item, Text | tuple):
        inner = item.values if isinstance(item, Computed) else item
        for each in inner.arguments.values() if isinstance(inner, Text) else inner:
            yield from keys_named_in(each)
