"""Which of a table's columns holds each field of the register."""

import re
from dataclasses import replace

import numpy as np

from valuation.errors import InputError
from valuation.inputs.categories import recognise_category, recognise_kind
from valuation.inputs.register.headers import is_only_unit, understand
from valuation.inputs.register.settings import FIELDS, RegisterSettings
from valuation.reading.column import Column, column_letters
from valuation.reading.dates import parse_years
from valuation.reading.table import Table
from valuation.reading.words import folded
from valuation.text import listing, quoted, suggestion

_NOT_THE_ORIGINAL = re.compile(r"rest|remaining|boekwaarde|bookvalue|cumulatie|accumulated")
_EXAMPLES = {"year": "Activeringsdatum", "amount": "Aanschafwaarde", "life": "Afschrijvingstermijn"}
_SAMPLE_ROWS = 2000


def with_full_headers(table: Table) -> tuple[Table, list[list[str]]]:
    """The table with two-line headers joined, and the header and any unit row as written."""
    names, written = table.header, [table.header]
    over = table.above.get(table.header_line - 1, [])
    if sum(map(bool, over)) > 1 or (over and not over[0]):
        for at, cell in enumerate(over[: len(names)]):
            if cell and (_NOT_THE_ORIGINAL.match(folded(cell)) or is_only_unit(cell)):
                names[at] = f"{cell} {names[at]}"
    under = table.row(0) if len(table) else []
    if any(map(folded, under)) and all(map(is_only_unit, under)):
        written.append(under)
        names = [f"{name} {unit}".strip() for name, unit in zip(names, under, strict=True)]
    if names != table.header:
        columns = (replace(c, name=name) for c, name in zip(table.columns, names, strict=True))
        table = replace(table, columns=tuple(columns))
    return table, written


def choose_columns(table: Table, settings: RegisterSettings) -> dict[str, int]:
    """The position of each field's column. Year and amount are always there."""
    chosen = {field: _named(table, field, name) for field, name in settings.columns.items() if name}
    if len(set(chosen.values())) < len(chosen) and not {"id", "description"} & chosen.keys():
        raise InputError(f"{table.place}: the setting columns names one column for two fields.")
    for field in FIELDS:
        candidates = [
            at
            for at, name in enumerate(table.header)
            if understand(name).field == field and at not in chosen.values()
        ]
        if candidates and field not in settings.columns:
            chosen[field] = _one_of(table, field, candidates)
    if "kind" in chosen and not {"kind", "category"} & settings.columns.keys():
        _settle_soort(table, chosen, settings)
    needed = ["year", "amount"] + ([] if "category" in chosen else ["life"])
    if missing := [field for field in needed if field not in chosen]:
        raise InputError(_no_column(table, missing))
    return {field: chosen[field] for field in FIELDS if field in chosen}


def _named(table: Table, field: str, name: str) -> int:
    for same in (str.strip, folded):
        matches = [at for at, own in enumerate(table.header) if same(own) == same(name) != ""]
        if matches:
            return _one_of(table, field, matches)
    by_letter = {f"column{column_letters(at).lower()}": at for at in range(len(table.columns))}
    if folded(name) in by_letter:
        return by_letter[folded(name)]
    raise InputError(
        f"{table.place}: there is no column {quoted(name)}, which the setting columns gives for"
        f" {field}. {suggestion(name, filter(None, table.header))}"
    )


def _one_of(table: Table, field: str, candidates: list[int]) -> int:
    if len(candidates) > 1:
        candidates = [at for at in candidates if not table.columns[at].blank.all()] or candidates
    first, *others = (table.columns[at] for at in candidates)
    if field in ("id", "description") or all(_agree(field, first, other) for other in others):
        # "Nr" is usually a row counter, so a more telling header goes first.
        return min(candidates, key=lambda at: folded(table.header[at]) in ("nr", "nummer"))
    names = [table.header[at] for at in candidates]
    if len(set(names)) < len(names):
        names = [f"column {column_letters(at)}" for at in candidates]
    examples = (
        f"{quoted(name)} (such as {quoted(next(filter(None, sample(table.columns[at])), ''), 20)})"
        for name, at in zip(names, candidates, strict=True)
    )
    raise InputError(
        f"{table.place}: several columns could be the {field}: {listing(examples)}."
        f" Choose one with the setting columns = {{ {field} = {quoted(names[0])} }}."
    )


def _agree(field: str, one: Column, other: Column) -> bool:
    if field in ("year", "retired"):
        years = [parse_years(column, two_digit_years_from=1950) for column in (one, other)]
        return np.array_equal(years[0].values, years[1].values)
    return understand(one.name) == understand(other.name) and bool(one.text.equals(other.text))


def _settle_soort(table: Table, chosen: dict[str, int], settings: RegisterSettings) -> None:
    """A column "Soort" is the category when it holds categories and no kind."""
    names = table.columns[chosen["kind"]].distinct[0][:_SAMPLE_ROWS]
    if "category" in chosen or settings.kinds or any(map(recognise_kind, names)):
        return
    if any(map(recognise_category, names)):
        chosen["category"] = chosen.pop("kind")


def sample(column: Column) -> list[str]:
    return column.take(slice(_SAMPLE_ROWS)).distinct[0]


def _no_column(table: Table, missing: list[str]) -> str:
    found = listing(map(quoted, filter(None, table.header)), 20) or "nothing"
    where = f"line {table.header_line}" if table.header_line else "the header"
    example = ", ".join(f'{field} = "..."' for field in missing)
    message = (
        f"{table.place}: no column for the {' or the '.join(missing)}, such as"
        f" {' or '.join(quoted(_EXAMPLES[field]) for field in missing)}; {where} has {found}."
        f" Name it with the setting columns = {{ {example} }}."
    )
    headers = " ".join(map(folded, table.header))
    if "amount" in missing and re.search("boekw|bookval", headers):
        message += " A book value is not the amount: that is what the asset cost when new."
    if "life" in missing and re.search("rest|remaining", headers):
        message += " A remaining life is not the life: that counts from the year of investment."
    return message
