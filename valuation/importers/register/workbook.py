"""One register from the tables of a file: its sheets side by side, with their contributions."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from valuation.base.errors import InputError
from valuation.base.findings import MOST_OFFERED, ask, warn
from valuation.base.messages import Text, euros, listing, quoted
from valuation.importers.columns.names import find_column
from valuation.importers.columns.rules import ASKED
from valuation.importers.register import sheets
from valuation.importers.register.context import Context
from valuation.importers.register.headers import understand
from valuation.importers.register.interpret import interpret
from valuation.importers.register.model import DAY_COLUMNS, Fate, Register, SetAside, joined
from valuation.importers.register.sheets import Choice
from valuation.reading.table import Table
from valuation.settings.categories import CONTRIBUTIONS, KINDS
from valuation.settings.index import setting
from valuation.settings.register import RegisterSettings

_READ = Text("read")


def read_tables(tables: Sequence[Table], settings: RegisterSettings, context: Context) -> Register:
    choice = sheets.choose_sheets(tables, settings)
    sheets.refuse_unless_parts(choice)
    parts = []
    for table in choice.registers:
        own = _settings_for(table, choice, settings)
        parts.append(interpret(table, own, context, sheets.labels_from_name(table, choice)))
    if tables[0].sheet is None:
        return parts[0]
    sheets.refuse_unless_parts(choice, [part.rows for part in parts])
    assets = parts[0].rows if len(parts) == 1 else joined([part.rows for part in parts])
    fates = {table: Fate(table.sheet or "", "register", _READ) for table in choice.registers}
    warnings = list(_about_several(choice, parts)) if len(parts) > 1 else []
    for table in choice.contributions:
        own = _settings_for(table, choice, settings)
        part, finding = _contributions(table, choice, own, context, assets)
        parts += [part] if part else []
        warnings.append(finding)
        kind = sheets.kind_of(table) or ""
        fates[table] = Fate(table.sheet or "", *((kind, _READ) if part else ("", ASKED)))
    for table in choice.others:
        fates[table], question = sheets.judge_sheet(table, choice, assets)
        warnings += [question] if question else []
    unread = {} if choice.is_given else tables[0].unread_sheets
    warnings += [_ask_about_unreadable(name, why, choice) for name, why in unread.items()]
    listed = [*(fates[t] for t in tables), *(Fate(name, "", ASKED) for name in unread)]
    whole = _as_one(parts)
    return replace(whole, warnings=(*whole.warnings, *warnings), sheets=tuple(listed))


def _settings_for(table: Table, choice: Choice, settings: RegisterSettings) -> RegisterSettings:
    """Among several sheets, a setting about a column holds for those that have it."""
    tables = [*choice.registers, *choice.contributions]
    is_register = table in choice.registers

    def applies(name: str) -> bool:
        if find_column(table, name):
            return True
        return is_register and not any(find_column(each, name) for each in tables)

    columns = {field: name for field, name in settings.columns.items() if not name or applies(name)}
    where = {name: cells for name, cells in settings.where.items() if applies(name)}
    carry_down = tuple(filter(applies, settings.carry_down))
    changes = {"columns": columns, "where": where, "carry_down": carry_down}
    return settings if len(tables) == 1 else settings.model_copy(update=changes)


def _about_several(choice: Choice, parts: list[Register]) -> Iterator[Text]:
    names = listing(map(quoted, choice.names))
    if choice.is_given and sheets.overlap([part.rows for part in parts]):
        sentence = Text(
            "The sheets {names} hold many rows of the same year and amount. All count. If one is a"
            " copy, take it out of the setting {sheet_key}.",
            names=names,
            sheet_key=setting("register.sheet"),
        )
        least = min(part.rows["amount"].abs().sum() for part in parts)
        offered = map(choice.reading, choice.names[:MOST_OFFERED])
        yield ask(sentence, "register.sheet", least, offered)
    elif parts[0].layout.columns.get("kavel") == "sheet":
        sentence = Text("Each of the sheets {names} was read as a kavel.", names=names)
        yield warn(sentence, [choice.reading(*choice.names)])
    elif choice.are_phases:
        yield Text("The sheets {names} were read as phases of one network.", names=names)


def _contributions(
    table: Table, choice: Choice, own: RegisterSettings, context: Context, assets: pd.DataFrame
) -> tuple[Register | None, Text]:
    """A sheet of subsidies or BAK with a note that it was read, or else only a question."""
    kind = sheets.kind_of(table) or ""
    if amount := next((name for name in table.header if understand(name).field == kind), None):
        own = own.model_copy(update={"columns": {"amount": amount} | own.columns})
    try:
        given = {"kind": sheets.sheet_column(kind, len(table))}
        part = interpret(table, own, context, given, needs_life=False)
    except InputError:
        if choice.is_given:
            raise
        _, question = sheets.judge_sheet(table, choice, assets)
        seen = Text("contributions that could not be read")
        return None, question or sheets.ask_about_sheet(table, choice, seen, None)
    rows = _with_facts_of_their_assets(part.rows, assets)
    total = abs(float(rows["amount"].sum()))
    seen = Text("{kind} of {total}", kind=KINDS[kind], total=euros(total))
    is_known = kind in context.contributions or (assets["kind"] == kind).any()
    if not choice.is_given and is_known:
        seen = Text(
            "{seen}, while the scenario or the register has contributions of that kind already",
            seen=seen,
        )
    is_whole = not rows["life"].isna().any() and (rows["kind"] == kind).all()
    if not choice.is_given and (is_known or not is_whole):
        return None, sheets.ask_about_sheet(table, choice, seen, total)
    return replace(part, rows=rows), Text(
        "Sheet {sheet} was read too: {seen}, which lowers the GAW.",
        sheet=quoted(table.sheet),
        seen=seen,
    )


def _with_facts_of_their_assets(rows: pd.DataFrame, assets: pd.DataFrame) -> pd.DataFrame:
    """A contribution to an asset follows it: one to a heat source is not handed over either."""
    known = assets[(assets["id"] != "") & (assets["part"] == "")].drop_duplicates("id", keep=False)
    theirs = known.set_index("id").reindex(rows["id"]).reset_index(drop=True)
    rows = rows.assign(life=rows["life"].fillna(theirs["life"]))
    follows = (rows["retired"] == 0) & (theirs["retired"] >= rows["year"])
    for name in DAY_COLUMNS["retired"]:
        rows[name] = np.where(follows, theirs[name], rows[name]).astype(np.int16)
    with_asset = np.where(theirs["retired"] > 0, theirs["retired"].clip(rows["year"]), 0)
    rows["retired"] = np.where(rows["retired"] > 0, rows["retired"], with_asset).astype(np.int64)
    for field in ("category", "kavel"):
        own = rows[field].astype(str)
        names = own.where(own != "", theirs[field].astype(object).fillna(""))
        rows[field] = pd.Categorical(names, pd.Index(sorted(set(names))))
    return rows


def _ask_about_unreadable(name: str, why: str, choice: Choice) -> Text:
    sentence = Text(
        "Sheet {name} could not be read: {why} If it is no part of the register, name the sheet"
        " that is with the setting {sheet_key}.",
        name=quoted(name),
        why=why,
        sheet_key=setting("register.sheet"),
    )
    return ask(sentence, name, answers=[choice.reading(*choice.names).worth(0.0)])


def _as_one(parts: list[Register]) -> Register:
    if len(parts) == 1:
        return parts[0]
    set_aside: dict[str, SetAside] = {}
    for each in (each for part in parts for each in part.set_aside):
        before = set_aside.get(each.status, each._replace(lines=0, amount=0))
        set_aside[each.status] = each._replace(
            lines=before.lines + each.lines, amount=before.amount + each.amount
        )
    names = frozenset().union(*(part.inside for part in parts))
    return replace(
        parts[0],
        rows=joined(_signed_alike([part.rows for part in parts])),
        skipped=pd.concat([part.skipped for part in parts], ignore_index=True),
        warnings=tuple(w.concerning(p.layout.sheet or "") for p in parts for w in p.warnings),
        layouts=tuple(part.layout for part in parts),
        tie_outs=tuple(each for part in parts for each in part.tie_outs),
        set_aside=tuple(set_aside.values()),
        inside=names.difference(*({*p.rows["category"].cat.categories} - p.inside for p in parts)),
    )


def _signed_alike(frames: list[pd.DataFrame]) -> list[pd.DataFrame]:
    """On each sheet the sign of a kind's total means "received". One file needs one such sign."""
    for kind in CONTRIBUTIONS:
        totals = [frame["amount"][frame["kind"] == kind].sum() for frame in frames]
        first = next(filter(None, totals), 0)
        for at in np.flatnonzero(np.array(totals) * first < 0):
            amount, is_of_kind = frames[at]["amount"], frames[at]["kind"] == kind
            frames[at] = frames[at].assign(amount=amount.mask(is_of_kind, -amount))
    return frames
