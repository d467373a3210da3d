"""From what stands in a field to the settings of a file, and back."""

import datetime
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from typing import Any

from valuation.app import typed
from valuation.app.form import Field, Keys
from valuation.base.errors import InputError
from valuation.base.messages import Language, Text, exact, joined, number, quoted
from valuation.settings.fields import to_amount, to_rate
from valuation.settings.index import SETTINGS, find

# A text; the ticked boxes of a list; or a table's rows of cells.
Entry = Any
Changes = dict[Keys, Any]  # None takes a key out.

_NUMBERS = ("euros", "number", "years", "whole", "year")
_YEAR = re.compile(r"[12]\d{3}")
_YEAR_AND_FIGURE = re.compile(r"([12]\d{3})\s*[\s:=]\s*(\S.*)")


def at(settings: Any, path: Keys) -> Any:
    for key in path:
        settings = settings.get(key) if isinstance(settings, Mapping) else None
    return settings


def changes_for(field: Field, entry: Entry, language: Language) -> Changes:
    *parent, name = field.path
    if field.shape == "handover":
        return handover_changes(tuple(parent), entry.strip())
    value = _read(field, entry, language)
    if find(field.key) in ("series.published", "series.file"):
        if value is None:
            return {tuple(parent): None}
        others = ("file", "column", "then") if name == "published" else ("published",)
        return {(*parent, other): None for other in others} | {field.path: value}
    return {field.path: value}


def with_leegloop_start(changes: Changes, settings: Mapping[str, Any]) -> Changes:
    """Leegloop without a start gets the year of the handover, whether it is typed or slid."""
    for path, rate in changes.items():
        table, start = path[:-1], (*path[:-1], "leegloop_from")
        if path[-2:] != ("connections", "leegloop") or not rate:
            continue
        if at(settings, start) or isinstance(at(settings, (*table, "actual")), dict):
            continue
        if year := handover_year(at(settings, path[:-2])) or handover_year(settings):
            return changes | {start: year}
    return changes


def handover_year(settings: Any) -> int | None:
    when = at(settings, ("transfer_year",)) or at(settings, ("transfer_date",))
    return int(found[0]) if (found := re.search(r"\d{4}", str(when))) else None


def fits(field: Field, entry: Entry) -> bool:
    """Tell whether this is what the field's own control would send."""
    if not field.columns:
        is_ticks = field.shape == "list" and bool(field.choices) and isinstance(entry, list)
        return all(isinstance(each, str) for each in (entry if is_ticks else [entry]))
    return isinstance(entry, list) and all(
        isinstance(row, list) and [*map(type, row)] == [str] * len(field.columns) for row in entry
    )


def handover_changes(parent: Keys, text: str) -> Changes:
    year, day = (*parent, "transfer_year"), (*parent, "transfer_date")
    if not text or _YEAR.fullmatch(text):
        return {day: None, year: int(text) if text else None}
    date = typed.read_date(text)
    if (date.month, date.day) == (12, 31):
        return {day: None, year: date.year}
    return {year: None, day: date}


def _read(field: Field, entry: Entry, language: Language) -> Any:
    if field.columns:
        rows = [row for row in entry if any(cell.strip() for cell in row)]
        return _table(field, rows, language) or None
    if isinstance(entry, list):
        return [_one(field, each, language) for each in entry]
    if field.shape == "list":
        parts = [_one(field, part, language) for part in entry.split(";") if part.strip()]
        return parts[0] if len(parts) == 1 and field.key == "register.sheet" else parts or None
    if field.shape in ("yearly", "by_year") and entry.strip():
        is_table = re.search(r"[\t\n;:=]", entry.strip()) or _YEAR_AND_FIGURE.match(entry.strip())
        if is_table or field.shape == "by_year":
            pairs = [(year, _one(field, text, language)) for year, text in _by_year(field, entry)]
            return _each_once(pairs)
    return _one(field, entry, language)


def _one(field: Field, text: str, language: Language) -> Any:
    if field.choices and text:
        names = {str(key): key for key in field.choices}
        return names.get(text, text)
    if not (text := text.strip()):
        return None
    if field.holds == "rate":
        percent = typed.read_percent(text, may_be_small="leegloop" in field.key)
        is_fraction = abs(percent) < 100 or field.key in ("register.allocation", "")
        return float(percent / 100) if is_fraction else f"{percent}%"
    if field.holds in ("date", "year") and not text.isdecimal():
        return typed.read_date(text)
    if field.holds in (*_NUMBERS, "date"):
        figure = typed.read_number(text, language, is_euros=field.holds == "euros")
        return int(figure) if figure == int(figure) else float(figure)
    return text


def example_line(field: Field) -> Text:
    """One line of a table by year."""
    figure = {"euros": number(100_000), "rate": exact(1.5)}.get(field.holds, number(400))
    return joined(["2031", figure], ": ")


def _by_year(field: Field, text: str) -> Iterator[tuple[str, str]]:
    """Two columns or two rows from Excel, with or without a heading, or "2030: 5; 2031: 6"."""
    lines = [line for line in re.split(r"[\r\n;]+", text) if line.strip()]
    if len(lines) == 2 and len(years := _YEAR.findall(lines[0])) > 1:
        top, below = (line.split("\t") for line in lines)
        steps = [int(b) - int(a) for a, b in pairwise(years)]
        # "2030, 2000" over "2031, 2100" is two years with their connections.
        if len(top) == len(below) > 2 or (steps == [1] and not _YEAR.fullmatch(below[0].strip())):
            cells = zip(top, below, strict=False)
            lines = [f"{year}\t{cell}" for year, cell in cells if cell.strip()]
    if lines and not re.match(r"\s*\d", lines[0]) and not _YEAR.search(lines[0]):
        lines = lines[1:] or lines
    for line in lines or [text]:
        match = _YEAR_AND_FIGURE.fullmatch(line.strip())
        if not match or "\t" in match[2]:
            raise InputError(
                Text(
                    "{line}: expected a year and one figure on each line, such as {example}.",
                    line=quoted(line),
                    example=example_line(field),
                )
            )
        yield match[1], match[2]


def _each_once(pairs: list[tuple[Any, Any]]) -> dict[str, Any]:
    table: dict[str, Any] = {}
    for name, value in pairs:
        if name is None or value is None:
            raise InputError(Text("A row is not complete yet."))
        if str(name) in table:
            raise InputError(Text("{name} is given twice.", name=quoted(name)))
        table[str(name)] = value
    return table


def _table(field: Field, rows: list[list[str]], language: Language) -> Any:
    def cells(columns: tuple[Field, ...], row: list[str]) -> list[Any]:
        return [_read(*pair, language) for pair in zip(columns, row, strict=True)]

    if field.shape == "rows":
        names = [column.path[-1] for column in field.columns]
        return [_given(zip(names, cells(field.columns, row), strict=True)) for row in rows]
    if field.shape == "pairs":
        # No header says that a field is not to be read.
        blank = "" if field.key == "register.columns" else None
        read = (cells(field.columns, row) for row in rows)
        return _each_once([(name, blank if value is None else value) for name, value in read])
    drawn = (cells(_for_input(field, row[0]), row) for row in rows)
    return _each_once(
        [
            (key, kind and figures and _given([(kind, figures), ("probabilities", chances)]))
            for key, kind, figures, chances in drawn
        ]
    )


def _given(pairs: Any) -> dict[str, Any]:
    return {name: value for name, value in pairs if value is not None}


def _for_input(field: Field, key: str) -> tuple[Field, ...]:
    """A distribution's figures are in the unit of its input."""
    name, kind, figures, chances = field.columns
    about = SETTINGS.get(find(key), figures.about)
    return name, kind, replace(figures, path=(key,), about=about), chances


def entry_of(field: Field, settings: Mapping[str, Any], language: Language) -> Entry:
    """What the field shows. A value that cannot be read shows as it stands in the file."""
    value = at(settings, field.path)
    if field.shape == "handover":
        year = at(settings, (*field.path[:-1], "transfer_year"))
        return _write(field, value, language) or (f"31-12-{year}" if year else "")
    if field.columns:
        return list(_rows(field, value, language))
    if field.shape == "list" and field.choices:
        return [str(each) for each in value] if isinstance(value, list) else None
    if isinstance(value, Mapping):
        years = [(year, each) for year, each in value.items() if year.isdigit()]
        return "\n".join(f"{year}\t{_write(field, each, language)}" for year, each in years)
    return _write(field, value, language)


def default_of(field: Field, language: Language) -> str:
    """What holds while the field is empty."""
    if field.required or field.columns or field.shape == "handover":
        return ""
    if field.default in (None, "", {}, ()):
        return "" if field.holds == "text" and field.default == "" else field.about.absent
    if field.choices and field.shape == "one":
        return field.choices[field.default]
    return _write(field, field.default, language)


def _rows(field: Field, value: Any, language: Language) -> Iterator[list[str]]:
    def written(columns: tuple[Field, ...], cells: Any) -> list[str]:
        return [_write(*pair, language) for pair in zip(columns, cells, strict=True)]

    if field.shape == "rows":
        for row in value if isinstance(value, list) else ():
            yield written(field.columns, [at(row, each.path[-1:]) for each in field.columns])
    elif field.shape == "pairs":
        for pair in value.items() if isinstance(value, Mapping) else ():
            yield written(field.columns, pair)
    else:
        for key, drawn in _distributions(value):
            kind = next((name for name in drawn if name != "probabilities"), "")
            cells = key, kind, drawn.get(kind), drawn.get("probabilities")
            yield written(_for_input(field, key), cells)


def _distributions(table: Any, prefix: str = "") -> Iterator[tuple[str, Mapping[str, Any]]]:
    """A dotted key without quotes around it is a table in a table."""
    for key, inner in table.items() if isinstance(table, Mapping) else ():
        if isinstance(inner, Mapping) and any(isinstance(x, list) for x in inner.values()):
            yield prefix + key, inner
        else:
            yield from _distributions(inner, f"{prefix}{key}.")


def _write(field: Field, value: Any, language: Language) -> str:
    if isinstance(value, list | tuple):
        return "; ".join(_write(field, each, language) for each in value)
    if isinstance(value, datetime.date):
        return typed.write_date(value)
    with suppress(InputError):
        if field.holds == "rate" and not isinstance(value, bool):
            is_number = isinstance(value, int | float) and abs(value) <= 1
            return typed.write_percent(value if is_number else to_rate(value), language)
        if field.holds in ("euros", "number", "years"):
            return typed.write_number(to_amount(value), language)
    return "" if value is None else str(value)
