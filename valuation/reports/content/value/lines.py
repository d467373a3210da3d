"""Single rows of a scope, as a reader finds them back."""

from typing import Any

from valuation.base.messages import Text, to_type
from valuation.finance.arrays import Ints
from valuation.reports.content import model as m
from valuation.scope.ledger import ledger
from valuation.scope.scope import Scope
from valuation.settings.index import setting

ROW = m.Column(Text("Row", context="of a register"))
_LONGEST_NAME = 120
_COLUMNS = ("origin", "line", "id", "description", "year", "amount", "retired", "status")


def records(scope: Scope, which: Ints) -> list[dict[str, Any]]:
    """Without rows to list, pandas is not loaded."""
    if not len(which):
        return []
    frame = ledger(scope, which)
    columns = [frame[column].tolist() for column in _COLUMNS]
    return [dict(zip(_COLUMNS, row, strict=True)) for row in zip(*columns, strict=True)]


def place(row: dict[str, Any]) -> Text:
    if row["origin"] == "register":
        return Text("Line {line}", line=row["line"])
    if row["origin"] == "assets":
        return to_type(
            Text("Scenario, assets[{line}]", line=row["line"]),
            Text("Scenario, asset {line}", line=row["line"]),
        )
    return Text("Planned, by {key}", key=setting("business_case." + row["origin"]))


def name(row: dict[str, Any]) -> str:
    return " ".join(filter(None, [row["id"], row["description"]]))


def named(row: dict[str, Any]) -> m.Cell:
    return m.Cell(cut(words), place(row)) if (words := name(row)) else m.Cell(place(row))


def cut(words: str) -> str:
    return words if len(words) <= _LONGEST_NAME else words[: _LONGEST_NAME - 3] + "..."
