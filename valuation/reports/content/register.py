"""How a register was understood: its columns and groups, with every line accounted for."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from valuation.base.messages import (
    CENTS,
    NUMBER,
    Text,
    bilingual,
    exact,
    joined,
    listing,
    number,
    plural,
    to_type,
)
from valuation.importers.register.model import Fate, Register
from valuation.importers.register_reading import RegisterReading, register_behind
from valuation.importers.register_summary import summarise
from valuation.reports.content import model as m
from valuation.reports.content.tie_out import tie_out_section
from valuation.settings.categories import KINDS, category_label
from valuation.settings.register import FIELD_LABELS

Summary = Mapping[str, Any]

_MOST_ROWS = 30
_MOST_DIFFERENCES = 10
_SEPARATORS = {
    ",": Text("comma"),
    ";": Text("semicolon"),
    "\t": Text("tab"),
    "|": Text("vertical bar"),
}
_NOTATIONS = {",": Text("decimal comma (1.234,56)"), ".": Text("decimal point (1,234.56)")}
_LIFE_UNITS = {
    "years": Text("in years"),
    "months": Text("in months"),
    "column": Text("in each row's own unit"),
}
_HANDED_OVER = {True: Text("yes"), False: Text("no"), None: Text("assumed")}
_NONE = Text("(none)")
_USED_AS = m.Column(Text("Used as"))
_FIGURES = (m.Column(Text("Rows"), NUMBER), m.Column(Text("Amount"), CENTS))


def document(reading: RegisterReading | Register) -> m.Document:
    register = register_behind(reading)
    summary = summarise(register)
    parts = [
        _file(summary),
        _sheets(register.sheets) if len(register.sheets) > 1 else None,
        _columns(register, summary),
        _categories(summary["categories"]) if "category" in summary["columns"] else None,
        _kinds(summary["kinds"]) if len(summary["kinds"]) > 1 else None,
        _kavels(summary["kavels"]) if "kavel" in summary["columns"] else None,
        _skipped(summary["skipped"]),
        _reconciliation(summary),
        tie_out_section(register.tie_outs, _MOST_DIFFERENCES),
    ]
    return m.Document(
        Text("How {file} was read", file=register.name),
        parts,
        warnings=register.warnings,
        sources=[register.source] if register.source else [],
    )


def _file(summary: Summary) -> m.Facts:
    hidden = summary["hidden_rows"]
    facts = [
        (Text("Sheet"), summary["sheet"]),
        (Text("Encoding"), summary["encoding"]),
        (Text("Separator"), _SEPARATORS.get(summary["separator"], summary["separator"])),
        (Text("Header"), Text("line {line}", line=summary["header_line"])),
        (Text("Numbers"), _NOTATIONS.get(summary["decimal"], Text("each has one reading"))),
        (Text("Hidden rows"), hidden and Text("{count}, all read", count=number(hidden))),
    ]
    return m.Facts([(label, fact) for label, fact in facts if fact], "terms")


def _keyed(key: str, labels: Mapping[str, Text]) -> str:
    """The key that settings use, in Dutch after its label. A page has only the label."""
    if key not in labels:
        return key
    return to_type(bilingual(key, f"{labels[key].to('nl')} ({key})"), labels[key])


def _use(fate: Fate) -> str:
    return _keyed(fate.field, FIELD_LABELS) or Text("ignored")


def _sheets(fates: Sequence[Fate]) -> m.Table:
    rows = [(fate.name, _use(fate), "" if fate.field else fate.reason) for fate in fates]
    return m.Table([m.Column(Text("Sheet")), _USED_AS, m.Column()], rows)


def _columns(register: Register, summary: Summary) -> m.Table:
    read_as, rows = _read_as(summary), []
    for layout in register.layouts:
        is_main = layout is register.layout
        for fate in layout.fates:
            name = fate.name if is_main else joined([layout.sheet, fate.name], ": ")
            detail = read_as.get(fate.field, "") if is_main else ""
            is_plain = fate.field and fate.rule == "header"
            why = joined([detail, None if is_plain else fate.reason], "; ")
            rows.append((name, _use(fate), why, fate.rule))
    last = m.Column(Text("Read as")), m.Column(Text("Rule"))
    return m.Table([m.Column(Text("Column")), _USED_AS, *last], rows)


def _read_as(summary: Summary) -> dict[str, Text]:
    unit, (first, last) = summary["amount_unit"], summary["years"]
    lives = [_LIFE_UNITS[summary["life_unit"]]]
    if not math.isnan(summary["lives"][0]):
        shortest, longest = (exact(round(life, 2)) for life in summary["lives"])
        lives.append(Text("{shortest} to {longest} years", shortest=shortest, longest=longest))
    if blank := summary["rows_without_life"]:
        lives.append(Text("{count} blank", count=number(blank)))
    return {
        "year": Text("{first} to {last}", first=first, last=last, context="years of a register"),
        "amount": Text("in EUR") if unit == 1 else Text("in EUR x {unit}", unit=exact(unit)),
        "life": joined(lives, "; "),
        "retired": Text("{count} retired", count=number(summary["rows_retired"])),
    }


def _categories(groups: Sequence[Summary]) -> m.Table:
    titles = [Text("In the file"), Text("Category"), Text("Handed over")]
    names = [
        [
            listing(filter(None, group["names"]), 3) or _NONE,
            Text("not recognised")
            if group["handed_over"] is None
            else category_label(group["category"]),
            _HANDED_OVER[group["handed_over"]],
        ]
        for group in groups[:_MOST_ROWS]
    ]
    return _grouped(titles, names, groups)


def _kinds(groups: Sequence[Summary]) -> m.Table:
    return _grouped([Text("Kind")], [[KINDS[group["kind"]]] for group in groups], groups)


def _kavels(groups: Sequence[Summary]) -> m.Table:
    names = [[group["kavel"] or _NONE] for group in groups[:_MOST_ROWS]]
    return _grouped([Text("Kavel")], names, groups)


def _grouped(
    titles: Sequence[str], names: Sequence[Sequence[str]], groups: Sequence[Summary]
) -> m.Table:
    """The groups that `names` has no cells for share one last row."""

    def figures(*some: Summary) -> list[float]:
        return [sum(group[key] for group in some) for key in ("rows", "amount")]

    rows: list[list[m.Value]] = [
        [*cells, *figures(group)] for cells, group in zip(names, groups, strict=False)
    ]
    if rest := groups[len(names) :]:
        more = Text("{count} more", count=number(len(rest)))
        rows.append([more, *[""] * (len(titles) - 1), *figures(*rest)])
    return m.Table([*map(m.Column, titles), *_FIGURES], rows)


def _skipped(lines: Sequence[Summary]) -> m.Table:
    # The grand total comes last, and matters most.
    shown = lines if len(lines) <= _MOST_ROWS else [*lines[: _MOST_ROWS - 5], *lines[-5:]]
    hidden = len(lines) - len(shown)
    more = joined(
        [
            Text("Not shown: {count} more.", count=number(hidden)),
            to_type(Text("--json lists them all.")),
        ]
    )
    return m.Table(
        [m.Column(Text("Line"), figures=True), m.Column(Text("Skipped as")), _FIGURES[1]],
        [(str(line["line"]), line["reason"], line["amount"]) for line in shown],
        remark=more if hidden else "",
    )


def _reconciliation(summary: Summary) -> Text:
    parts = sum(group["rows"] for group in summary["parts"])
    lines = Text(
        "Lines besides the header: {lines} = {assets} with an asset + {skipped} skipped.",
        lines=number(summary["lines"]),
        assets=number(summary["rows"] - parts),
        skipped=number(len(summary["skipped"])),
    )
    more = plural(
        "Their other columns give one more row.",
        "Their other columns give {count} more rows.",
        parts,
    )
    total = Text(
        "The assets add up to {total}, with the file's own signs.", total=CENTS(summary["amount"])
    )
    return joined([lines, more if parts else None, total])
