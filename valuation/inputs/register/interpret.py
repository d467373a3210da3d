"""From a table of text to a register's checked rows, with every line accounted for."""

from functools import partial

import numpy as np
import pandas as pd
import pyarrow as pa

from valuation.errors import InputError
from valuation.inputs.categories import CONTRIBUTIONS
from valuation.inputs.register import labels, skipped, values
from valuation.inputs.register.cautions import ignored_column_warnings, layout_warnings
from valuation.inputs.register.columns import (
    choose_columns,
    with_full_headers,
)
from valuation.inputs.register.labels import Labels
from valuation.inputs.register.model import Layout, Register
from valuation.inputs.register.repeats import repeat_warnings
from valuation.inputs.register.settings import RegisterSettings
from valuation.inputs.register.totals import Sums, check_totals, unlabelled_totals
from valuation.inputs.register.values import Checks
from valuation.reading.column import Column
from valuation.reading.dates import parse_years
from valuation.reading.problems import Problems
from valuation.reading.table import Table


def interpret(table: Table, settings: RegisterSettings) -> Register:
    table, header_rows = with_full_headers(table)
    chosen = choose_columns(table, settings)
    column = {field: table.columns[at] for field, at in chosen.items()}
    read_years = partial(parse_years, two_digit_years_from=settings.two_digit_years_from)
    years = read_years(column["year"])
    amounts = values.read_amounts(table, chosen, settings.decimal)
    lives = values.read_lives(column["life"], settings, amounts) if "life" in column else None

    roles = skipped.find_roles(table, header_rows, chosen, years, amounts, lives)
    role = roles.role
    checks = Checks(table, settings, role == skipped.ASSET, Problems(table), [])
    notes = skipped.notes(table, role)
    unit = values.amount_unit(column["amount"], notes, checks)
    euros = values.in_euros(amounts, unit)
    for row in unlabelled_totals(roles, euros, unit):
        role[row], checks.assets[row] = skipped.TOTAL, False

    values.check_amounts(column["amount"], amounts, unit, checks)
    amounts_are_sound = not checks.problems
    values.check_years(column["year"], years, checks, required=True)
    life, life_unit = np.full(len(table), np.nan), "years"
    if lives is not None:
        life, life_unit = values.check_lives(column["life"], lives, checks)
    retired = np.zeros(len(table), np.int64)
    if "retired" in column:
        found = read_years(column["retired"])
        values.check_years(column["retired"], found, checks, required=False)
        retired = found.values
        early = (retired > 0) & (retired < years.values)
        checks.refuse(column["retired"], early, "expected a year no earlier than the investment's")
    category = kavel = Labels.all("", len(table))
    if "category" in column:
        category = labels.read_categories(column["category"], checks)
    if "kavel" in column:
        kavel = labels.read_kavels(column["kavel"], checks)
    kind = labels.read_kinds(column.get("kind"), category, checks)

    if amounts_are_sound and (role == skipped.TOTAL).any():
        groups = [each.merged().codes for each in (category, kavel, kind)] + [years.values]
        contributions = kind.where(CONTRIBUTIONS.__contains__)
        sums = Sums(euros, checks.assets, contributions, groups, unit)
        check_totals(column["amount"], euros, role, sums, checks)
    checks.problems.stop()

    assets = np.flatnonzero(checks.assets)
    if not len(assets):
        raise InputError(f"{table.place}: there are no assets under the header.")
    # Usually the assets are one run of rows, which needs no copy.
    is_run = assets[-1] - assets[0] + 1 == len(assets)
    kept = slice(assets[0], assets[-1] + 1) if is_run else assets
    ids, descriptions = (
        column[f].take(kept) if f in column else None for f in ("id", "description")
    )
    rows = {
        "line": table.lines[kept],
        "id": _text(ids, len(assets)),
        "description": _text(descriptions, len(assets)),
        "kavel": kavel.categorical(kept),
        "category": category.categorical(kept),
        "kind": kind.categorical(kept),
        "year": years.values[kept],
        "amount": euros[kept],
        "life": life[kept],
        "retired": retired[kept],
    }
    listed = skipped.list_skipped(table, role, euros)
    layout = Layout(
        encoding=table.encoding,
        separator=table.separator,
        sheet=table.sheet,
        header_line=table.header_line,
        columns={field: table.label(at) for field, at in chosen.items()},
        ignored=tuple(
            table.label(at)
            for at, each in enumerate(table.columns)
            if at not in chosen.values() and (each.name or not each.blank.all())
        ),
        decimal=amounts.decimal,
        amount_unit=unit,
        life_unit=life_unit,
        lines=skipped.count_lines(table, role),
        category_names=labels.names_by_category(column.get("category"), category, kept),
    )
    warnings = (
        *checks.warnings,
        *ignored_column_warnings(table, chosen, settings),
        *layout_warnings(checks, chosen, roles),
        *repeat_warnings(table, ids, assets, euros[kept]),
    )
    frame = pd.DataFrame(rows, copy=False)
    return Register(table.name, frame, listed, warnings, table.source, layout)


def _text(column: Column | None, rows: int) -> pd.Series:
    cells = pa.repeat("", rows) if column is None else column.text
    return pd.Series(cells.to_pandas())
