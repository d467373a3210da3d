"""How a register was understood, for the terminal."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from valuation.inputs.register.model import TieOut
from valuation.messages import listing, number
from valuation.reports import books
from valuation.reports.terminal.layout import blocks, paragraph, table

Summary = Mapping[str, Any]

_MOST_ROWS = 30
_SEPARATORS = {",": "comma", ";": "semicolon", "\t": "tab", "|": "vertical bar"}
_NOTATIONS = {",": "decimal comma (1.234,56)", ".": "decimal point (1,234.56)"}
_HANDED_OVER = {True: "yes", False: "no", None: "assumed"}


def render(summary: Summary, tie_outs: Sequence[TieOut]) -> str:
    return blocks(
        _file(summary),
        _sheets(summary["sheets"]) if len(summary["sheets"]) > 1 else "",
        _columns(summary),
        _categories(summary["categories"]) if "category" in summary["columns"] else "",
        _groups(summary["kinds"], "kind") if len(summary["kinds"]) > 1 else "",
        _groups(summary["kavels"], "kavel") if "kavel" in summary["columns"] else "",
        _skipped(summary["skipped"]),
        _reconciliation(summary),
        *map(_tie_out, tie_outs),
        "" if tie_outs else paragraph(books.NO_BOOKS),
    )


def _file(summary: Summary) -> str:
    facts = {
        "File": summary["file"],
        "Sheet": summary["sheet"],
        "Encoding": summary["encoding"],
        "Separator": _SEPARATORS.get(summary["separator"], summary["separator"]),
        "Header": f"line {summary['header_line']}",
        "Numbers": _NOTATIONS.get(summary["decimal"], "each has one reading"),
        "Hidden rows": summary["hidden_rows"] and f"{number(summary['hidden_rows'])}, all read",
    }
    return table(["", ""], [(name, fact) for name, fact in facts.items() if fact], "ll")


def _columns(summary: Summary) -> str:
    unit, (shortest, longest) = summary["amount_unit"], summary["lives"]
    lives = [f"in {summary['life_unit']}"]
    if not math.isnan(shortest):
        lives.append(f"{shortest:.4g} to {longest:.4g} years")
    if summary["rows_without_life"]:
        lives.append(f"{number(summary['rows_without_life'])} blank")
    read_as = {
        "year": "{} to {}".format(*summary["years"]),
        "amount": "in EUR" if unit == 1 else f"in EUR x {unit:,.10g}",
        "life": "; ".join(lives),
        "retired": f"{number(summary['rows_retired'])} retired",
    }
    rows = []
    for fate in summary["column_fates"]:
        is_main = fate["sheet"] == summary["sheet"]
        name = fate["name"] if is_main else f"{fate['sheet']}: {fate['name']}"
        detail = read_as.get(fate["field"], "") * is_main if fate["field"] else fate["reason"]
        rows.append((name, fate["field"] or "ignored", detail))
    return table(["Column", "Used as", "Read as"], rows, "lll")


def _sheets(fates: Sequence[Summary]) -> str:
    rows = [(f["name"], f["field"] or "ignored", "" if f["field"] else f["reason"]) for f in fates]
    return table(["Sheet", "Used as", ""], rows, "lll")


def _tie_out(found: TieOut) -> str:
    named = [(f"line {row.line} {row.id}", row) for row in found.largest[:10]]
    rows = [
        (
            name,
            *(number(x, 2) for x in (row.in_books, row.recomputed, row.in_books - row.recomputed)),
        )
        for name, row in [(books.ALL_ROWS, found.total), *named]
    ]
    header = [books.TITLE, books.IN_BOOKS, books.RECOMPUTED, books.DIFFERENCE]
    return table(header, rows) + "\n" + paragraph(books.tie_out_in_words(found))


def _categories(groups: Sequence[Summary]) -> str:
    rows = [
        (
            listing(filter(None, group["names"]), 3) or "(none)",
            "not recognised" if group["handed_over"] is None else group["category"],
            _HANDED_OVER[group["handed_over"]],
            *_figures(group),
        )
        for group in groups[:_MOST_ROWS]
    ]
    if rest := groups[_MOST_ROWS:]:
        rows.append((f"{number(len(rest))} more", "", "", *_figures(*rest)))
    return table(["In the file", "Category", "Handed\nover", "Rows", "EUR"], rows, "lllrr")


def _groups(groups: Sequence[Summary], field: str) -> str:
    rows = [(group[field] or "(none)", *_figures(group)) for group in groups[:_MOST_ROWS]]
    if rest := groups[_MOST_ROWS:]:
        rows.append((f"{number(len(rest))} more", *_figures(*rest)))
    return table([field.capitalize(), "Rows", "EUR"], rows)


def _figures(*groups: Summary) -> tuple[str, str]:
    rows, amount = (sum(group[key] for group in groups) for key in ("rows", "amount"))
    return number(rows), number(amount, 2)


def _skipped(lines: Sequence[Summary]) -> str:
    if not lines:
        return ""
    # The grand total comes last, and matters most.
    shown = lines if len(lines) <= _MOST_ROWS else [*lines[: _MOST_ROWS - 5], *lines[-5:]]
    rows = [(str(line["line"]), line["reason"], number(line["amount"], 2)) for line in shown]
    text = table(["Line", "Skipped as", "EUR"], rows, "rlr")
    if len(lines) > len(shown):
        text += f"\nNot shown: {number(len(lines) - len(shown))} more. --json lists them all."
    return text


def _reconciliation(summary: Summary) -> str:
    parts = sum(group["rows"] for group in summary["parts"])
    more = f" Their other columns give {number(parts)} more row(s)." if parts else ""
    return paragraph(
        f"Lines besides the header: {number(summary['lines'])} = {number(summary['rows'] - parts)}"
        f" with an asset + {number(len(summary['skipped']))} skipped.{more} The assets add up to"
        f" EUR {number(summary['amount'], 2)}, with the file's own signs."
    )
