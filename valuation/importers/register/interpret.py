"""From one table of text to a register's checked rows, with every line and column accounted for."""

from dataclasses import replace

import numpy as np

from valuation.base.errors import InputError
from valuation.base.findings import for_table
from valuation.base.messages import Text
from valuation.finance.arrays import Floats
from valuation.importers.columns.merged import unmerged
from valuation.importers.register import (
    findings,
    labels,
    selection,
    side_amounts,
    skipped,
    unread,
    values,
)
from valuation.importers.register.assets import Assets
from valuation.importers.register.checks import Checks
from valuation.importers.register.columns import choose_columns, find_column, named, require_life
from valuation.importers.register.context import Context
from valuation.importers.register.counted_once import drop_double_counts
from valuation.importers.register.date_order import read_days
from valuation.importers.register.disposals import apply_disposal_rows
from valuation.importers.register.headers import MONEY_FIELDS, understand
from valuation.importers.register.headings import SUBTOTALS, heading_columns
from valuation.importers.register.labels import Labels
from valuation.importers.register.lives import LIFE_FIELDS, check_lives, read_lives
from valuation.importers.register.model import Fate, Layout, Register, SetAside
from valuation.importers.register.parts import register_rows
from valuation.importers.register.repeats import repeat_warnings
from valuation.importers.register.shape import carried_down, with_full_headers
from valuation.importers.register.tie_out import stated_day, tie_out
from valuation.importers.register.totals import Sums, check_totals, unlabelled_totals
from valuation.reading.cells.column import Column, Mask, Positions
from valuation.reading.cells.dates import Years, parse_years
from valuation.reading.cells.numbers import Numbers
from valuation.reading.problems import Problems
from valuation.reading.table import Table
from valuation.settings.categories import CONTRIBUTIONS, demarcation
from valuation.settings.register import SIDE_AMOUNTS, RegisterSettings

_READ = Text("read")
_SELECTS = Text("selects the rows")
_BY_CHOICE = Text("not read, by the settings")
_LABELS = ("category", "kavel", "kind", "status")


def interpret(
    table: Table,
    settings: RegisterSettings,
    context: Context,
    given: dict[str, Column] | None = None,
    *,
    needs_life: bool = True,
) -> Register:
    """`given` has columns for fields that the table itself may lack, such as its sheet's kavel."""
    table, header_rows = with_full_headers(table)
    lines = _Lines(table, header_rows, settings)
    lines.add_columns(given or {})
    if needs_life:
        require_life(table, lines.chosen)
    selecting = selection.select(lines.roles.role, lines.checks)
    assets, life_unit = _read_cells(lines, context)
    checks, table, role = lines.checks, lines.checks.table, lines.roles.role
    as_written = assets.euros
    disposal_rows = apply_disposal_rows(assets)
    checks.problems.stop()
    if not checks.assets.any():
        raise InputError(Text("there are no assets under the header."), **table.where)

    chosen = {f: at for f, at in lines.chosen.items() if f in assets.sides or f not in SIDE_AMOUNTS}
    others = [at for at in range(len(table.columns)) if at not in (*chosen.values(), *selecting)]
    other_columns = [table.columns[at] for at in others]
    stated = stated_day(assets)
    not_applied = drop_double_counts(assets, context, stated, other_columns)
    tied = tie_out(assets, stated, other_columns)
    rows = register_rows(assets, context, tied.day if tied else stated)
    checks.problems.stop()

    fates = {at: Fate(table.label(at), field, _READ) for field, at in chosen.items()}
    fates |= {at: Fate(table.label(at), "", _SELECTS) for at in selecting if at not in fates}
    for field in not_applied:
        at = chosen.pop(field)
        fates[at] = Fate(table.label(at), "", unread.ASKED)
    fates |= {at: Fate(table.label(at), "", _fate(at, assets)) for at in others}
    findings.ask_about_notes(skipped.notes(table, role), assets)
    findings.ask_about_descriptions(assets)
    findings.ask_about_rows(assets, lines.roles, lines.sharing)
    own = np.flatnonzero(checks.assets & ~disposal_rows)
    ids = assets.column["id"].take(own) if "id" in assets.column else None
    checks.warnings.extend(repeat_warnings(table, ids, own, as_written[own]))

    layout = Layout(
        encoding=table.encoding,
        separator=table.separator,
        sheet=table.sheet,
        header_line=table.header_line,
        columns={field: table.label(at) for field, at in chosen.items()},
        fates=tuple(
            fates[at]
            for at, column in enumerate(table.columns)
            if column.name or fates[at].reason != unread.EMPTY
        ),
        decimal=assets.numbers.decimal,
        amount_unit=assets.unit,
        life_unit=life_unit,
        lines=skipped.count_lines(table, role),
        hidden_rows=int(checks.assets[table.hidden_rows].sum()),
        category_names=labels.names_by_category(
            assets.column.get("category"), assets.category, own
        ),
    )
    return Register(
        name=table.name,
        rows=rows,
        skipped=skipped.list_skipped(table, role, as_written).assign(sheet=table.sheet),
        warnings=(*for_table(table.findings, "register"), *checks.warnings),
        source=table.source,
        layouts=(layout,),
        outside=demarcation(context.ground, settings.building_pipes).outside,
        tie_outs=(tied,) if tied else (),
        set_aside=tuple(
            SetAside(status, skipped.REASONS[why], int(of.sum()), float(np.nansum(as_written[of])))
            for why, status in skipped.SET_ASIDE.items()
            if (of := role == why).any()
        ),
    )


class _Lines:
    """A table with its columns chosen and each line's role known. That takes the main figures."""

    def __init__(self, table: Table, header_rows: list[list[str]], settings: RegisterSettings):
        # A heading becomes a column only later, and the settings may name it.
        self._later = {
            field: name
            for field, name in settings.columns.items()
            if field in _LABELS and name and not find_column(table, name)
        }
        now = settings.columns | dict.fromkeys(self._later, "")
        self.chosen = choose_columns(table, settings.model_copy(update={"columns": now}))
        money = [at for field, at in self.chosen.items() if field in MONEY_FIELDS]
        table, self.sharing = unmerged(table, money)
        column = {field: table.columns[at] for field, at in self.chosen.items()}
        self.years: Years = parse_years(
            column["year"], two_digit_years_from=settings.two_digit_years_from
        )
        amounts = values.read_amounts(table, self.chosen, settings.decimal)
        self.sides = side_amounts.parse_sides(column, amounts, settings)
        self.amounts = side_amounts.with_blanks_as_zero(amounts, self.sides)
        self.life_field = next((field for field in LIFE_FIELDS if field in column), None)
        self.lives: Numbers | None = None
        if self.life_field:
            self.lives = read_lives(column[self.life_field], self.life_field, settings, amounts)

        self.roles = skipped.find_roles(
            table, header_rows, self.chosen, self.years, self.amounts, self.lives
        )
        role = self.roles.role
        self.checks = Checks(table, settings, role == skipped.ASSET, Problems(table), [])
        self.unit = values.amount_unit(column["amount"], skipped.notes(table, role), self.checks)
        self.euros = values.in_euros(self.amounts, self.unit)
        for row in unlabelled_totals(self.roles, self.euros, self.unit):
            role[row], self.checks.assets[row] = skipped.TOTAL, False
        self.notes = skipped.notes(table, role)

    def add_columns(self, given: dict[str, Column]) -> None:
        """Add the headings as columns, and fill the cells that the settings carry down."""
        table, settings, is_asset = self.checks.table, self.checks.settings, self.checks.assets
        columns = list(table.columns)
        for name in settings.carry_down:
            at = named(table, name, "carry_down")
            columns[at] = carried_down(columns[at], is_asset)
        headings = heading_columns(table, self.roles.role, self.euros, settings)
        for field, column in [*headings, *given.items()]:
            is_free = field not in self.chosen or columns[self.chosen[field]].blank[is_asset].all()
            if field and is_free and field not in settings.columns:
                self.chosen[field] = len(columns)
            elif column.name in SUBTOTALS.values() or column in given.values():
                continue
            columns.append(column)
        if table.comments:
            cells = [table.comments.get(line, "") for line in table.lines.tolist()]
            columns.append(Column.of(cells, Text("cell comments", context="column")))
        table = replace(table, columns=tuple(columns))
        self.chosen |= {f: named(table, name, f"columns.{f}") for f, name in self._later.items()}
        self.checks = replace(self.checks, table=table)


def _read_cells(lines: _Lines, context: Context) -> tuple[Assets, str]:
    """The assets, with every bad cell noted, and the unit of their lives."""
    checks, role, years, unit = lines.checks, lines.roles.role, lines.years, lines.unit
    table, euros = checks.table, lines.euros
    column = {field: table.columns[at] for field, at in lines.chosen.items()}
    statuses = selection.read_statuses(column, euros, checks)
    selection.set_aside_unfinished(column, statuses, years, euros, role, checks)

    values.check_amounts(column["amount"], lines.amounts, unit, checks)
    amounts_are_sound = not checks.problems
    values.check_years(column["year"], years, checks, required=True)
    life, life_unit = np.full(len(table), np.nan), "years"
    if lines.life_field and lines.lives:
        life, life_unit = check_lives(
            column[lines.life_field], lines.lives, checks, is_life_column=lines.life_field == "life"
        )
    retired, gone = selection.read_retirements(column, statuses, years, checks)
    category = kavel = Labels.all("", len(table))
    if "category" in column:
        category = labels.read_categories(column["category"], checks)
    if "kavel" in column:
        kavel = labels.read_kavels(column["kavel"], checks)
    kind = labels.read_kinds(column.get("kind"), category, checks)
    if amounts_are_sound and (role == skipped.TOTAL).any():
        groups = [each.merged().codes for each in (category, kavel, kind)] + [years.values]
        deducted = kind.where((*CONTRIBUTIONS, "disposal").__contains__)
        _check_totals(column["amount"], euros, role, deducted, groups, unit, checks)

    sides = side_amounts.sides_in_euros(lines.sides, column, unit, checks)
    if "amount" not in checks.settings.columns:
        euros = side_amounts.closing_cost(euros, sides, column["amount"])
    is_closing = side_amounts.check_movements(euros, sides, column, unit, checks)
    assets = Assets(
        checks=checks,
        column=column,
        notes=lines.notes,
        numbers=lines.amounts,
        unit=unit,
        euros=euros,
        sides=sides,
        year=years.values,
        life=life,
        retired=retired.values if retired else np.zeros(len(table), np.int64),
        days=read_days({"year": years} | ({"retired": retired} if retired else {}), column, checks),
        gone=gone,
        category=category,
        kavel=kavel,
        kind=kind,
        is_closing_cost=is_closing,
        demarcation=demarcation(context.ground),
    )
    return assets, life_unit


def _check_totals(
    column: Column,
    euros: Floats,
    role: Positions,
    deducted: Mask,
    groups: list[Positions],
    unit: float,
    checks: Checks,
) -> None:
    """A file's totals also count the rows that are set aside, and may skip the hidden ones."""
    summed = checks.assets | np.isin(role, list(skipped.SET_ASIDE))
    is_hidden = np.zeros(len(role), np.int8)
    is_hidden[checks.table.hidden_rows] = 1
    sums = Sums(euros, summed, deducted, [*groups, role, is_hidden], unit)
    check_totals(column, euros, role, sums, checks)


def _fate(at: int, assets: Assets) -> Text:
    table = assets.checks.table
    if assets.checks.settings.columns.get(understand(table.header[at]).field or "") == "":
        return _BY_CHOICE
    return unread.judge(table.columns[at], table.label(at), assets)
