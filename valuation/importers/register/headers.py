"""A register's header: its rows joined, and each column's field, unit and day by its name."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from valuation.base.words import folded
from valuation.importers.columns.merged import groups_over
from valuation.importers.columns.notes import Moment, moment_in
from valuation.importers.columns.units import (
    DATE_PATTERN,
    EURO,
    FILLER,
    LIFE_UNITS,
    SCALES,
    is_only_unit,
    spaced,
    take,
)
from valuation.reading import vocabulary
from valuation.reading.cells.column import Column
from valuation.reading.cells.dates import parse_years
from valuation.reading.cells.numbers import parse_numbers
from valuation.reading.table import Table
from valuation.settings.register import SIDE_AMOUNTS

MONEY_FIELDS = ("amount", "closing", "depreciation", "balance", *SIDE_AMOUNTS)
_MOVEMENTS = ("additions", "disposal", "transfers")
_FIGURE = re.compile(r"(?!(?:19|20)\d\d$)[-€ (]*\d[\d.,' ]*[-)]?")
_AT = {"per", "op", "at", "on", "as", "to", "stand", "saldo"}
_NOT_THE_ORIGINAL = re.compile(
    r"rest|remaining|boekwaarde|bookvalue|cumulatie|accumulated|fiscaal|fiscale"
)


@dataclass(frozen=True)
class Header:
    """`scale` is the euros that 1 stands for, and None where the header does not mention money.

    `is_sure` marks the vocabulary's first choice of names.
    """

    field: str | None
    scale: float | None = None
    life_unit: str | None = None
    is_sure: bool = False
    moment: Moment | None = None


@lru_cache(maxsize=4096)
def understand(header: str) -> Header:
    """
    >>> understand("Aanschafwaarde (x € 1.000)").scale, understand("Resterende levensduur").field
    (1000.0, None)
    >>> understand("Aanschafwaarde 01-01").field, understand("Afschrijving t/m 2025").field
    ('opening', 'accumulated_depreciation')
    """
    text = spaced(re.sub(r"(?<=[a-z])- (?=[a-z])", "", header))
    scale, without_scale = take(text, SCALES)
    euro, without_money = take(without_scale, {1.0: EURO})
    life_unit, without_time = take(text, LIFE_UNITS)
    if "afschrijvingsmaanden" in text:
        life_unit = "months"
    elif take(without_time, LIFE_UNITS)[0]:
        life_unit = None
    unknown = Header(None, scale or euro, life_unit)
    if life_unit and without_time in ("afschrijving", "afschrijving in", "afschrijven in"):
        return replace(unknown, field="life", is_sure=True)
    readings = (
        (without_money, MONEY_FIELDS),
        (without_time, ["life"]),
        (take(text, {1: DATE_PATTERN})[1], ["year", "retired"]),
        (take(text, {1: "dd|mm|jjjj|yyyy|jjjjmmdd|yyyymmdd"})[1], ["year", "retired"]),
        (take(text, {1: r"%|j n|ja nee|y n"})[1], ["depreciation_rate", "retired", "in_service"]),
    )
    for table in ("headers", "other_headers"):
        found = (field for rest, fields in readings if (field := _field(rest, table)) in fields)
        if field := _field(text, table) or next(found, None):
            return replace(unknown, field=field, is_sure=table == "headers")
    field, moment = _compound(without_money)
    return replace(unknown, field=field, moment=moment)


def movement_in(header: str) -> str | None:
    """The movement that a header could also stand for, as "Investeringen" can for additions."""
    name = take(take(spaced(header), SCALES)[1], {1: EURO})[1]
    field = _field("investeringen" if name == "investering" else name, "other_headers")
    return field if field in _MOVEMENTS else None


def _compound(text: str) -> tuple[str | None, Moment | None]:
    """A balance with its moment, or one of its movements."""
    moment, rest = moment_in(text)
    parts = [word for word in rest.split() if word not in _AT]
    whole = " ".join(parts)
    field = _any_field(whole) if parts else "balance"
    if moment and (movement := movement_in(whole)):
        return movement if moment.is_only_a_year else None, moment
    if moment and field in ("amount", "opening", "closing", "balance"):
        if (moment.is_only_a_year and field == "balance") or (not rest and re.search(r"\d", text)):
            return None, moment
        return "opening" if moment.is_opening else "closing", moment
    if moment and field == "depreciation":
        return field if moment.is_only_a_year else "accumulated_depreciation", moment
    if moment and field in ("book_value", "accumulated_depreciation"):
        return field, moment
    for at in range(1, min(len(parts), 6)):
        base, detail = _any_field(" ".join(parts[:at])), " ".join(parts[at:])
        if base == "amount" and movement_in(detail):
            return movement_in(detail), moment
        if base == "amount" and _any_field(detail) in ("opening", "closing"):
            return _any_field(detail), moment
        if base in ("depreciation", "accumulated_depreciation") and movement_in(detail):
            return "depreciation", moment
    return None, None


def is_money(header: str) -> bool:
    """Whether a column holds amounts of some sort, such as book values."""
    money = "waarde|bedrag|prijs|kosten|afschr|saldo|value|amount|price|cost|depreciation|€"
    return bool(re.search(money, folded(header)))


def header_score(cells: Sequence[str], chosen: Mapping[str, str]) -> float:
    """2 for a row that names year, amount and life; 1 without the life; less for a near miss.

    Names of the vocabulary's second choice score a little less than those of its first.
    """
    cells = [cell[:200] for cell in cells if cell]
    if len(cells) < 2:
        return 0
    headers = [understand(cell) for cell in cells if _starts_like_a_header(cell)]
    sure = {header.field for header in headers if header.is_sure}
    sure |= {f for f, name in chosen.items() if name and folded(name) in map(folded, cells)}
    fields = sure | {header.field for header in headers} - {None}
    if {"year", "amount"} <= sure and "life" in sure:
        return 2
    if "year" in fields and fields & {"amount", "opening", "closing", "subsidy", "bak"}:
        return 1.9 if fields & {"life", "depreciation_rate", "method"} else 1
    # A header of unknown names is still a full row of words, without a figure but a year.
    wordy = 0 if any(map(_FIGURE.fullmatch, cells)) else len(cells)
    return min(2 * len(fields) + wordy, 99) / 100


def _starts_like_a_header(cell: str) -> bool:
    """Most cells near the top are data, and this spares them the patterns."""
    return any(word[:3] in _starts() for word in spaced(cell).split())


@cache
def _starts() -> set[str]:
    tables = (vocabulary.names(table).values() for table in ("headers", "other_headers"))
    return {name.split()[0][:3] for table in tables for names in table for name in names}


def _any_field(text: str) -> str | None:
    return _field(text, "headers") or _field(text, "other_headers")


def _field(text: str, table: str) -> str | None:
    known = vocabulary.keys_by_name(table)
    plain = "".join(word for word in text.split() if word not in FILLER)
    return known.get(text.replace(" ", "")) or known.get(plain)


def with_full_headers(table: Table) -> tuple[Table, list[list[str]]]:
    """The table with its header's rows joined, and those from the header's line on as written."""
    names, written = table.header, [table.header]
    over = table.above.get(table.header_line - 1, [])[: len(names)]
    if sum(map(bool, over)) > 1 or (any(over) and not over[0]):
        over += [""] * (len(names) - len(over))
        groups = groups_over(over, table, table.header_line - 1)
        names = [_under_group(*each) for each in zip(over, groups, names, strict=True)]
    while len(written) <= min(len(table), 2):
        under = table.row(len(written) - 1)
        if any(map(folded, under)) and all(map(is_only_unit, under)):
            names = [f"{name} {unit}".strip() for name, unit in zip(names, under, strict=True)]
        elif len(written) == 1 and (joined := _with_second_row(table, names, under)):
            names = joined
        else:
            break
        written.append(under)
    if names != table.header:
        columns = (replace(c, name=name) for c, name in zip(table.columns, names, strict=True))
        table = replace(table, columns=tuple(columns))
    return table, written


def _under_group(over: str, group: str, name: str) -> str:
    """A header with what stands above it, where that adds to its meaning."""
    if over and (_NOT_THE_ORIGINAL.match(folded(over)) or is_only_unit(over)):
        return f"{over} {name}".strip()
    if not name or over.endswith("-") or (over and not re.search(r"[^\W\d]", name) and "%" in name):
        return f"{over} {name}".strip()
    own, joined = understand(name).field, understand(f"{group} {name}").field
    if group and (
        (joined and joined != own) or (not own and understand(group).field and over == "")
    ):
        return f"{group} {name}"
    return name


def _with_second_row(table: Table, names: list[str], under: list[str]) -> list[str] | None:
    """The joined headers, if the row under the header is more of it."""
    filled = Column.of([cell for cell in under if cell])
    is_figure = ~parse_numbers(filled).bad & (parse_years(filled).values == 0)
    if len(filled) < 2 or is_figure.any():
        return None
    groups = groups_over(names, table, table.header_line)
    joined = [
        f"{group} {cell.removesuffix(' 00:00:00')}".strip() if cell else name
        for group, name, cell in zip(groups, names, under, strict=True)
    ]
    joined = [
        cell if not name and not understand(both).field and _stands_alone(cell) else both
        for both, name, cell in zip(joined, names, under, strict=True)
    ]
    before, after = ({understand(name).field for name in each} - {None} for each in (names, joined))
    keeps_the_year = "year" in after or "year" not in before
    return joined if after - before and keeps_the_year else None


def _stands_alone(name: str) -> bool:
    return understand(name).is_sure or name == "%"
