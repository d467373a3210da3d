"""From one table of text to a register's checked rows, with every line and column accounted for."""

from dataclasses import replace

import numpy as np

from valuation.base.errors import InputError
from valuation.base.findings import for_table
from valuation.base.messages import Text
from valuation.importers.columns.merged import carried_down, unmerged
from valuation.importers.columns.names import find_column
from valuation.importers.columns.profile import Profile
from valuation.importers.columns.rules import Decision
from valuation.importers.register import (
    by_words,
    by_year,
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
from valuation.importers.register.counted_once import drop_double_counts
from valuation.importers.register.headers import MONEY_FIELDS
from valuation.importers.register.headings import SUBTOTALS, heading_columns
from valuation.importers.register.implied_lives import imply_lives
from valuation.importers.register.model import Fate, Layout, Register, SetAside
from valuation.importers.register.parents import ask_about_parents
from valuation.importers.register.parts import register_rows
from valuation.importers.register.repeats import repeat_warnings
from valuation.importers.register.shape import with_full_headers
from valuation.importers.register.tie_out import stated_day, tie_out
from valuation.importers.register.totals import check_totals, unlabelled_totals
from valuation.importers.register.values import read_days
from valuation.reading.cells.column import Column, Positions
from valuation.reading.cells.dates import parse_years
from valuation.reading.cells.fiscal_years import as_single_years
from valuation.reading.cells.labels import Labels
from valuation.reading.cells.lives import spelled_life
from valuation.reading.cells.numbers import in_euros
from valuation.reading.problems import Problems
from valuation.reading.table import Table
from valuation.settings.categories import CONTRIBUTIONS, demarcation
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
    lines = _Lines(table, settings, context)
    lines.add_columns(given or {})
    lines.choice.require(life=needs_life)
    checks, role, decisions = lines.checks, lines.roles.role, lines.choice.decisions
    table = checks.table
    selection.select(checks, decisions)
    selection.choose_one_book(checks, decisions, lines.years.values, lines.euros)
    assets, statuses = _read_cells(lines)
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
        imply_lives(assets, stated)
    by_words.find_land(assets)
    inside = by_words.read_descriptions(assets)
    disposals.settle_what_is_gone(assets, statuses, stated)
    drop_double_counts(assets, stated)
    tied, in_books = tie_out(assets, stated)
    rows = register_rows(assets, tied.day if tied else stated, in_books)
    checks.problems.stop()

    ask_about_parents(assets)
    findings.ask_about_proposals(assets)
    decisions.apply(rules.EXPLAINING, assets)
    findings.ask_about_notes(skipped.notes(table, role), assets)
    findings.ask_about_rows(assets, lines.roles, lines.sharing)
    own = np.flatnonzero(checks.assets & ~disposal_rows) if disposal_rows.any() else own
    repeat_warnings(checks, assets.column.get("id"), own, as_written)
    return Register(
        name=table.name,
        rows=rows,
        skipped=skipped.list_skipped(table, role, as_written).assign(sheet=table.sheet),
        warnings=(*for_table(table.findings, "register"), *checks.warnings),
        source=table.source,
        layouts=(_layout(assets, role, own),),
        outside=demarcation(context.ground, settings.building_pipes).outside,
        inside=inside,
        tie_outs=(tied,) if tied else (),
        set_aside=tuple(
            SetAside(status, skipped.REASONS[why], int(of.sum()), float(np.nansum(as_written[of])))
            for why, status in skipped.SET_ASIDE.items()
            if (of := role == why).any()
        ),
    )


def _layout(assets: Assets, role: Positions, own: Positions) -> Layout:
    table, decisions = assets.checks.table, assets.decisions
    return Layout(
        encoding=table.encoding,
        separator=table.separator,
        sheet=table.sheet,
        header_line=table.header_line,
        columns={f: decisions.fields[f].label for f in FIELDS if f in decisions.fields},
        fates=tuple(
            Fate(each.column.label, each.field, each.evidence, each.rule)
            for _, each in sorted(decisions.made.items())
            if each.column.header or each.evidence != unread.EMPTY
        ),
        decimal=assets.numbers.decimal,
        amount_unit=assets.unit,
        life_unit=assets.life_unit,
        lines=skipped.count_lines(table, role),
        hidden_rows=int(assets.checks.assets[table.hidden_rows].sum()),
        category_names=labels.names_by_category(
            assets.column.get("category"), assets.category, own
        ),
    )


class _Lines:
    """A table with its columns chosen, and with each line's role known from its main figures."""

    def __init__(self, table: Table, settings: RegisterSettings, context: Context):
        table, header_rows = with_full_headers(table)
        by_rows = (
            None if "year" in settings.columns else by_year.as_rows(table, len(header_rows) - 1)
        )
        table, header_rows = (by_rows, header_rows[:1]) if by_rows else (table, header_rows)
        # A heading becomes a column only later, and the settings may name it.
        self._later = {
            field: name
            for field, name in settings.columns.items()
            if field in _LABELS and name and not find_column(table, name)
        }
        now = settings.columns | dict.fromkeys(self._later, "")
        own = settings.model_copy(update={"columns": now}) if self._later else settings
        self.choice = Choosing(table, own, context, len(header_rows) - 1, bool(by_rows))
        self.choice.decisions.apply(rules.CHOOSING, self.choice)
        self.choice.require(life=False)
        chosen = {field: each.at for field, each in self.choice.fields.items()}
        table, self.sharing = unmerged(table, [chosen[f] for f in chosen if f in MONEY_FIELDS])
        column = {field: table.columns[at] for field, at in chosen.items()}
        # Book values that agree also prove the century of a year of two digits.
        self.century = settings.two_digit_years_from or (1950 if self.choice.proven_unit else None)
        years, self.fiscal = as_single_years(column["year"], last=settings.fiscal_year == "last")
        self.years = parse_years(years, two_digit_years_from=self.century)
        amounts = values.read_amounts(table, chosen, settings.decimal)
        self.sides = side_amounts.parse_sides(column, amounts, settings)
        self.amounts = side_amounts.with_blanks_as_zero(amounts, self.sides)
        self.lives = {
            field: lives.read_lives(column[field], field, settings, column["year"], amounts)
            for field in LIFE_FIELDS
            if field in column
        }

        self.roles = skipped.find_roles(
            table, header_rows, chosen, self.years, self.amounts, list(self.lives.values())
        )
        role = self.roles.role
        self.checks = Checks(
            table, settings, context, role, role == skipped.ASSET, Problems(table), []
        )
        self.notes = skipped.notes(table, role) + values.units_in_headers(self.choice.decisions)
        self.unit = values.amount_unit(column["amount"], self.notes, self.checks)
        self.euros = in_euros(self.amounts, self.unit)
        for row in unlabelled_totals(self.roles, self.euros, self.unit):
            role[row], self.checks.assets[row] = skipped.TOTAL, False

    def add_columns(self, given: dict[str, Column]) -> None:
        """Add the headings as columns, and fill the cells that the settings carry down."""
        table, settings, is_asset = self.checks.table, self.checks.settings, self.checks.assets
        columns, decisions = list(table.columns), self.choice.decisions
        for name in settings.carry_down:
            at = named(table, name, "carry_down")
            columns[at] = carried_down(columns[at], is_asset)
        chosen = {}
        headings = heading_columns(table, self.roles.role, self.euros, settings)
        for field, column in [*headings, *given.items()]:
            now = decisions.fields.get(field or "")
            # A heading says more than a column that was only taken for its cells.
            is_guess = now is not None and field not in self.choice.by_name and field == "category"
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
        chosen |= {f: (named(table, n, f"columns.{f}"), NAMED) for f, n in self._later.items()}
        rows = decisions.columns[0].rows
        decisions.columns += [
            Profile(at, table.label(at), columns[at], rows)
            for at in range(len(decisions.columns), len(columns))
        ]
        for field, (at, why) in chosen.items():
            if field in decisions.fields:
                decisions.reopen(field)
            rule = Text("layout", context="rule")
            decisions.take(Decision(decisions.columns[at], field, why, rule=rule))
        self.checks = replace(self.checks, table=table)


def _read_cells(lines: _Lines) -> tuple[Assets, Labels]:
    """Read the assets and their statuses, and note every bad cell."""
    checks, role, years, unit = lines.checks, lines.roles.role, lines.years, lines.unit
    table, euros = checks.table, lines.euros
    column = {field: table.columns[each.at] for field, each in lines.choice.fields.items()}
    category = kavel = Labels.all("", len(table))
    statuses = selection.read_statuses(column, checks)
    selection.set_aside_unfinished(column, statuses, years, euros, checks)
    values.check_amounts(column["amount"], lines.amounts, unit, checks)
    amounts_are_sound = not checks.problems
    if "category" in column:
        category = labels.read_categories(column["category"], checks)
    if "kavel" in column:
        kavel = labels.read_kavels(column["kavel"], checks)
    kind = labels.read_kinds(column.get("kind"), category, checks)
    sides = side_amounts.sides_in_euros(lines.sides, column, unit, checks)
    signed = side_amounts.with_sign(euros, sides, column, checks)
    selection.set_aside_depreciation(column, kind, signed, checks)

    values.check_years(column["year"], years, checks, required=True)
    values.ask_about_fiscal_years(column["year"], lines.fiscal, euros, checks)
    life, life_unit = np.full(len(table), np.nan), "years"
    for field, found in lines.lives.items():
        own = found.values
        if field == "life":
            own, life_unit = lives.check_lives(column, found, lines.choice.proven_unit, checks)
        life = np.where(np.isnan(life), own, life)
    if not lines.lives:  # A class may give its life in its name: "Leidingen (30 jaar)".
        life = np.array([spelled_life(name) for name in category.names])[category.codes]
    retired, gone = selection.read_retirements(column, statuses, years, lines.century, checks)
    when = retired.values if retired else np.zeros(len(table), np.int64)
    if amounts_are_sound and (role == skipped.TOTAL).any():
        groups = [each.merged().codes for each in (category, kavel, kind)] + [years.values]
        groups.append((gone | (when > 0)).astype(np.int8))
        deducted = kind.among(*CONTRIBUTIONS, "disposal")
        check_totals(column["amount"], euros, signed, deducted, groups, unit, checks)

    euros, is_closing = side_amounts.closing_cost(signed, sides, column, when > 0, unit, checks)
    assets = Assets(
        checks=checks,
        decisions=lines.choice.decisions,
        column=column,
        notes=lines.notes,
        numbers=lines.amounts,
        unit=unit,
        euros=euros,
        sides=sides,
        year=years.values,
        life=life,
        life_unit=life_unit,
        retired=when,
        days=read_days({"year": years} | ({"retired": retired} if retired else {}), column, checks),
        gone=gone,
        category=category,
        kavel=kavel,
        kind=kind,
        is_closing_cost=is_closing,
        demarcation=demarcation(checks.context.ground),
    )
    return assets, statuses
