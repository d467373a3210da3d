"""From one table of text to a register's checked rows, with every line and column accounted for."""

from dataclasses import replace

import numpy as np

from valuation.base.errors import InputError
from valuation.base.findings import for_table
from valuation.base.messages import Text
from valuation.importers.columns.merged import carried_down, unmerged
from valuation.importers.columns.names import find_column
from valuation.importers.columns.notes import units_in_headers
from valuation.importers.columns.profile import profiles
from valuation.importers.columns.rules import Decision
from valuation.importers.register import (
    by_words,
    by_year,
    cross_checks,
    disposals,
    findings,
    labels,
    lives,
    rules,
    selection,
    side_amounts,
    skipped,
    unread,
    values,
)
from valuation.importers.register.assets import Assets
from valuation.importers.register.by_header import NAMED
from valuation.importers.register.checks import Checks
from valuation.importers.register.choosing import Choosing, named
from valuation.importers.register.context import Context
from valuation.importers.register.headers import MONEY_FIELDS, with_full_headers
from valuation.importers.register.headings import SUBTOTALS, heading_columns
from valuation.importers.register.model import Fate, Layout, Register, SetAside
from valuation.importers.register.parts import register_rows
from valuation.importers.register.tie_out import stated_day, tie_out
from valuation.reading.cells.column import Column, Positions
from valuation.reading.cells.dates import parse_years
from valuation.reading.cells.fiscal_years import as_single_years
from valuation.reading.cells.numbers import parse_like
from valuation.reading.problems import Problems
from valuation.reading.table import Table
from valuation.settings.categories import demarcation
from valuation.settings.register import FIELDS, LIFE_FIELDS, SIDE_AMOUNTS, RegisterSettings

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
    choice = _choose_columns(table, settings, context)
    figures = _Figures(choice)
    assets = _find_assets(figures, choice, settings)
    _add_columns(assets, choice, given or {})
    choice.require(life=needs_life)
    checks, role, decisions = assets.checks, assets.checks.role, assets.decisions
    table = checks.table
    selection.select(checks, decisions)
    selection.choose_one_book(assets)
    _read_cells(assets, figures, choice.proven_unit)
    as_written = assets.euros
    disposal_rows = disposals.apply_disposal_rows(assets)
    checks.problems.stop()
    if not checks.assets.any():
        raise InputError(Text("there are no assets under the header."), **table.where)

    for field in (decisions.fields.keys() & SIDE_AMOUNTS) - assets.sides.keys():
        decisions.reopen(field)
    own = np.flatnonzero(checks.assets)
    decisions.columns = [
        unread.Unread(at, table.label(at), column, own, assets)
        for at, column in enumerate(table.columns)
    ]
    stated = stated_day(assets)
    if settings.lives_from_books:
        lives.imply_lives(assets, stated)
    by_words.apply_own_words(assets)
    by_words.find_land(assets)
    inside = by_words.read_descriptions(assets)
    disposals.settle_what_is_gone(assets, stated)
    side_amounts.drop_double_counts(assets, stated)
    tied, in_books = tie_out(assets, stated)
    rows = register_rows(assets, tied.day if tied else stated, in_books)
    checks.problems.stop()

    cross_checks.ask_about_parents(assets)
    findings.ask_about_proposals(assets)
    decisions.apply(rules.EXPLAINING, assets)
    findings.ask_about_notes(skipped.notes(table, role), assets)
    findings.ask_about_rows(assets, figures.roles, figures.sharing)
    own = np.flatnonzero(checks.assets & ~disposal_rows) if disposal_rows.any() else own
    cross_checks.repeat_warnings(checks, assets.column.get("id"), own, as_written)
    return Register(
        name=table.name,
        rows=rows,
        skipped=skipped.list_skipped(table, role, as_written).assign(sheet=table.sheet),
        warnings=(*for_table(table.findings, "register"), *checks.warnings),
        source=table.source,
        layouts=(_layout(assets, own),),
        outside=demarcation(context.ground, settings.building_pipes).outside,
        inside=inside,
        tie_outs=(tied,) if tied else (),
        set_aside=tuple(
            SetAside(status, skipped.REASONS[why], int(of.sum()), float(np.nansum(as_written[of])))
            for status, why in skipped.SET_ASIDE.items()
            if (of := role == why).any()
        ),
    )


def _layout(assets: Assets, own: Positions) -> Layout:
    table, decisions = assets.checks.table, assets.decisions
    return Layout(
        encoding=table.encoding,
        separator=table.separator,
        sheet=table.sheet,
        header_line=table.header_line,
        columns={f: decisions.fields[f].label for f in FIELDS if f in decisions.fields},
        fates=tuple(
            Fate(column.label, field, why, rule, "" if field else column.could_be)
            for _, (column, field, why, _, rule) in sorted(decisions.made.items())
            if column.header or why != unread.EMPTY
        ),
        decimal=assets.numbers.decimal,
        amount_unit=assets.unit,
        life_unit=assets.life_unit,
        lines=skipped.count_lines(table, assets.checks.role),
        hidden_rows=int(assets.checks.assets[table.hidden_rows].sum()),
        category_names=labels.names_by_category(assets, own),
    )


def _choose_columns(table: Table, settings: RegisterSettings, context: Context) -> Choosing:
    table, header_rows = with_full_headers(table)
    has_year = "year" in settings.columns and find_column(table, settings.columns["year"])
    is_by_year = None
    if not has_year and (turned := by_year.as_rows(table, len(header_rows) - 1)):
        (table, is_by_year), header_rows = turned, header_rows[:1]
    # A heading becomes a column only later, and the settings may name it.
    later = {
        field: ""
        for field, name in settings.columns.items()
        if field in _LABELS and name and not find_column(table, name)
    }
    if later:
        settings = settings.model_copy(update={"columns": settings.columns | later})
    choice = Choosing(table, settings, context, header_rows, is_by_year)
    choice.decisions.apply(rules.CHOOSING, choice)
    choice.require(life=False)
    return choice


class _Figures:
    """The chosen columns of figures, parsed on every line, and the role that they give each line.

    `sharing` marks the rows that share a merged amount with the one above.
    """

    def __init__(self, choice: Choosing) -> None:
        settings, chosen = choice.settings, {field: e.at for field, e in choice.fields.items()}
        money = [at for field, at in chosen.items() if field in MONEY_FIELDS]
        self.table, self.sharing = unmerged(choice.table, money)
        column = {field: self.table.columns[at] for field, at in chosen.items()}
        # Book values that agree also prove the century of a year of two digits.
        self.century = settings.two_digit_years_from or (1950 if choice.proven_unit else None)
        years, self.fiscal = as_single_years(column["year"], last=settings.fiscal_year == "last")
        self.years = parse_years(years, two_digit_years_from=self.century)
        amounts = values.read_amounts(self.table, chosen, settings.decimal)
        self.sides = {
            f: parse_like(column[f], amounts, settings.decimal) for f in SIDE_AMOUNTS if f in column
        }
        self.amounts = side_amounts.with_blanks_as_zero(amounts, self.sides)
        self.lives = {
            field: lives.read_lives(column[field], field, settings, column["year"], amounts)
            for field in LIFE_FIELDS
            if field in column
        }
        self.roles = skipped.find_roles(
            self.table, choice.header_rows, chosen, self.years, self.amounts, [*self.lives.values()]
        )


def _find_assets(figures: _Figures, choice: Choosing, settings: RegisterSettings) -> Assets:
    table, role = figures.table, figures.roles.role
    checks = Checks(table, settings, choice.context, role, role == skipped.ASSET, Problems(table))
    notes = skipped.notes(table, role) + units_in_headers(choice.decisions.columns)
    assets = Assets(checks, choice.decisions, notes, figures.amounts, figures.years.values)
    for row in cross_checks.unlabelled_totals(figures.roles, assets.euros, assets.unit):
        role[row], checks.assets[row] = skipped.TOTAL, False
    return assets


def _add_columns(assets: Assets, choice: Choosing, given: dict[str, Column]) -> None:
    """Add the headings as columns, and fill the cells that the settings carry down."""
    table, settings, is_asset = assets.checks.table, assets.checks.settings, assets.checks.assets
    columns, decisions = list(table.columns), choice.decisions
    for name in settings.carry_down:
        at = named(table, name, "carry_down")
        columns[at] = carried_down(columns[at], is_asset)
    chosen = {}
    headings = heading_columns(table, assets.checks.role, assets.euros, settings)
    for field, column in [*headings, *given.items()]:
        now = decisions.fields.get(field or "")
        # A heading says more than a column that was only taken for its cells.
        is_guess = field == "category" and field not in choice.by_name
        is_free = now is None or is_guess or columns[now.at].blank[is_asset].all()
        if field and is_free and field not in settings.columns:
            chosen[field] = len(columns), Text("the headings or the sheet's name give it")
        elif column.name in SUBTOTALS.values() or column in given.values():
            continue
        columns.append(column)
    if table.comments:
        cells = [table.comments.get(line, "") for line in table.lines.tolist()]
        columns.append(Column.of(cells, Text("cell comments", context="column")))
    table = replace(table, columns=tuple(columns))
    for field, name in settings.columns.items():
        if name != choice.settings.columns[field]:  # It was put off until now.
            chosen[field] = named(table, name, f"columns.{field}"), NAMED
    decisions.columns += profiles(table, decisions.columns[0].rows)[len(decisions.columns) :]
    for field, (at, why) in chosen.items():
        if field in decisions.fields:
            decisions.reopen(field)
        rule = Text("layout", context="rule")
        decisions.take(Decision(decisions.columns[at], field, why, rule=rule))
    assets.checks = replace(assets.checks, table=table)
    assets.column = {field: columns[each.at] for field, each in decisions.fields.items()}


def _read_cells(assets: Assets, figures: _Figures, proven_unit: str | None) -> None:
    """Read the rest of each asset, and note every bad cell."""
    checks, column, years, unsigned = assets.checks, assets.column, figures.years, assets.euros
    selection.read_statuses(assets)
    selection.set_aside_unfinished(assets, years)
    values.check_amounts(column["amount"], assets.numbers, assets.unit, checks)
    amounts_are_sound = not checks.problems
    labels.read_labels(assets)
    side_amounts.read_sides(assets, figures.sides)
    side_amounts.apply_signs(assets)
    selection.set_aside_depreciation(assets)
    values.check_years(column["year"], years, checks)
    values.ask_about_fiscal_years(column["year"], figures.fiscal, unsigned, checks)
    lives.set_lives(assets, figures.lives, proven_unit)
    dated = {"year": years}
    assets.gone = assets.status.among("retired")
    if "retired" in column:
        dated["retired"] = selection.read_retirements(assets, figures.century)
    if amounts_are_sound:
        cross_checks.check_totals(assets, unsigned)
    side_amounts.settle_movements(assets)
    assets.days = values.read_days(dated, column, checks)
