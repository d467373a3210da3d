"""How a register was understood, for the terminal."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from valuation.reports.terminal.layout import blocks, paragraph, table
from valuation.text import listing, number

Summary = Mapping[str, Any]

_MOST_ROWS = 30
_SEPARATORS = {",": "comma", ";": "semicolon", "\t": "tab", "|": "vertical bar"}
_NOTATIONS = {",": "decimal comma (1.234,56)", ".": "decimal point (1,234.56)"}
_HANDED_OVER = {True: "yes", False: "no", None: "assumed"}


def render(summary: Summary) -> str:
    return blocks(
        _file(summary),
        _columns(summary),
        _categories(summary["categories"]) if "category" in summary["columns"] else "",
        _groups(summary["kinds"], "kind") if len(summary["kinds"]) > 1 else "",
        _groups(summary["kavels"], "kavel") if "kavel" in summary["columns"] else "",
        _skipped(summary["skipped"]),
        _reconciliation(summary),
    )


def _file(summary: Summary) -> str:
    facts = {
        "File": summary["file"],
        "Sheet": summary["sheet"],
        "Encoding": summary["encoding"],
        "Separator": _SEPARATORS.get(summary["separator"], summary["separator"]),
        "Header": f"line {summary['header_line']}",
        "Numbers": _NOTATIONS.get(summary["decimal"], "each has one reading"),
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
    rows = [(name, field, read_as.get(field, "")) for field, name in summary["columns"].items()]
    rows += [(name, "ignored", "") for name in summary["ignored_columns"]]
    return table(["Column", "Used as", "Read as"], rows, "lll")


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
    return paragraph(
        f"Lines besides the header: {number(summary['lines'])} = {number(summary['rows'])} with an"
        f" asset + {number(len(summary['skipped']))} skipped. The assets add up to"
        f" EUR {number(summary['amount'], 2)}, with the file's own signs."
    )
