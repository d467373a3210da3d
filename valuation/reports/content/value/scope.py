"""What was valued, what was left out, and how that ties to the register and the books."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np

from valuation.appraisal.appraisal import Appraisal
from valuation.finance.arrays import Ints
from valuation.inputs.ledger import largest_left_out, ledger, retired_rows, subtotals
from valuation.inputs.rows import INLINE
from valuation.inputs.scope import STATUSES, VALUED, Scope
from valuation.messages import CENTS, EUROS, NUMBER, YEAR, Text, euros, joined, number, plural
from valuation.reports import books
from valuation.reports.content import model as m
from valuation.reports.content.tie_out import tie_out_section
from valuation.reports.content.value.holdings import holdings
from valuation.setting_names import setting

_ROWS_IN_BRIEF = 5
_ROWS_ON_PAGE = 25
_LONGEST_NAME = 120
_ROW = Text("Row", context="of a register")
_AMOUNT = m.Column(Text("Amount"), CENTS)


def brief(scope: Scope, every_row: bool) -> Iterator[m.Part]:
    valued, *others = subtotals(scope)
    if others:
        yield _reconciliation(scope)
    else:
        yield Text(
            "Rows: {rows}, all valued; {amount} as written.",
            rows=number(valued.rows),
            amount=euros(valued.amount, 2),
        )
    if len(retired := retired_rows(scope)):
        yield plural(
            "Retired by the handover, so in no GAW: {count} row, {amount}.",
            "Retired by the handover, so in no GAW: {count} rows, {amount}.",
            len(retired),
            amount=euros(scope.rows.written[retired].sum(), 2),
        )
    if scope.register:
        for each in scope.register.set_aside:
            yield plural(
                "Left out, {reason}: {count} line, {amount}.",
                "Left out, {reason}: {count} lines, {amount}.",
                each.lines,
                reason=each.reason,
                amount=euros(each.amount, 2),
            )
        yield from map(books.tie_out_in_words, scope.register.tie_outs)
    which = np.flatnonzero(scope.status != VALUED)
    rows = _rows(scope, which if every_row else which[:_ROWS_IN_BRIEF])
    lines = [
        Text(
            "{row}. {reason}.",
            row=joined([_place(row), _name(row), euros(row["amount"], 2)], ", "),
            reason=STATUSES[row["status"]],
        )
        for row in rows
    ]
    if more := len(which) - len(rows):
        lines.append(Text("... and {more} more; --left-out lists them all.", more=number(more)))
    yield m.Section(Text("Left out:"), [m.Items(lines)])


def chapter(appraisal: Appraisal) -> Iterator[m.Part]:
    scope = appraisal.scope
    yield Text(
        "The valuation covers the assets that pass to the new heat company, by annex I of Fakton's"
        " advice. Heat sources, transport networks and indoor installations stay outside it, as do"
        " investments after the handover and the operation itself, such as buying and selling heat."
    )
    yield _assets(appraisal)
    yield _reconciliation(scope, joined(_remarks(scope)))
    yield _left_out(scope)
    if scope.register:
        yield m.Table(
            [m.Column(Text("Reason")), m.Column(Text("Rows"), NUMBER), _AMOUNT],
            [[each.reason, each.lines, each.amount] for each in scope.register.set_aside],
            Text("Also in the file, and left out"),
        )
    yield _retired(scope)
    if scope.register:
        yield tie_out_section(scope.register.tie_outs)


def _assets(appraisal: Appraisal) -> m.Table:
    groups = holdings(appraisal)
    columns = [
        m.Column(Text("Category")),
        m.Column(Text("Original amount"), EUROS),
        m.Column(Text("GAW {when}", when=appraisal.handover.when), EUROS),
    ]
    at = appraisal.case.transfer
    rows: list[list[m.Value]] = [[_cut(one.label), one.amount, one.gaw[at]] for one in groups]
    total = m.Row([Text("Total"), sum(one.amount for one in groups), appraisal.gaw])
    return m.Table(columns, [*rows, total], Text("The assets valued"))


def _reconciliation(scope: Scope, remark: str = "") -> m.Table:
    columns = [
        m.Column(),
        m.Column(Text("Rows"), NUMBER),
        m.Column(Text("Amount as written"), CENTS),
    ]
    rows: list[list[m.Value]] = [[s.reason, s.rows or "", s.amount] for s in subtotals(scope)]
    total = m.Row([Text("All rows"), len(scope.rows), scope.rows.written.sum()])
    return m.Table(columns, [*rows, total], Text("Reconciliation with the register"), remark)


def _remarks(scope: Scope) -> Iterator[Text]:
    yield Text(
        "Here each amount keeps the sign it was written with. In the GAW, subsidies and BAK are"
        " deducted."
    )
    if scope.rows.origin.max() > INLINE:
        yield Text(
            "The rows include the planned replacements and contributions of chapter 2, which are"
            " not in the register."
        )
    if scope.register and (skipped := Counter(scope.register.skipped["reason"])):
        counts = (Text("{reason} ({n})", reason=why, n=number(n)) for why, n in skipped.items())
        yield Text("Lines of the file that hold no asset: {lines}.", lines=joined(counts, ", "))


def _left_out(scope: Scope) -> m.Part:
    rows = _rows(scope, largest_left_out(scope, _ROWS_ON_PAGE))
    if not rows:
        return Text("No row was left out.")
    count = np.count_nonzero(scope.status != VALUED)
    remark = Text(
        "This lists the largest {some} of the {all} rows left out, this kavel's own first. The"
        " totals by reason above cover them all. For the whole list, run: valuation value"
        " --left-out",
        some=len(rows),
        all=number(int(count)),
    )
    return m.Table(
        [m.Column(_ROW), m.Column(Text("Reason")), m.Column(Text("Year"), YEAR), _AMOUNT],
        [[_named(row), STATUSES[row["status"]], row["year"], row["amount"]] for row in rows],
        Text("Rows left out"),
        remark if count > len(rows) else "",
    )


def _retired(scope: Scope) -> m.Table | None:
    if not len(which := retired_rows(scope)):
        return None
    columns = [
        m.Column(_ROW),
        m.Column(Text("Year"), YEAR),
        m.Column(Text("Retired in"), YEAR),
        _AMOUNT,
    ]
    rows = [
        [_named(row), row["year"], row["retired"], row["amount"]]
        for row in _rows(scope, which[:_ROWS_ON_PAGE])
    ]
    label = plural("{count} row retired", "All {count} rows retired", len(which))
    return m.Table(
        columns,
        [*rows, m.Row([label, "", "", scope.rows.written[which].sum()])],
        Text("Retired by the handover, and so not in the value: the largest"),
    )


def _rows(scope: Scope, which: Ints) -> list[Any]:
    """Without rows to list, pandas is not loaded."""
    return ledger(scope, which).to_dict("records") if len(which) else []


def _place(row: Any) -> Text:
    if row["origin"] == "register":
        return Text("Line {line}", line=row["line"])
    if row["origin"] == "assets":
        return Text("Scenario, assets[{line}]", line=row["line"])
    return Text("Planned, by {key}", key=setting("business_case." + row["origin"]))


def _name(row: Any) -> str:
    return " ".join(filter(None, [row["id"], row["description"]]))


def _named(row: Any) -> m.Cell:
    return m.Cell(_cut(name), _place(row)) if (name := _name(row)) else m.Cell(_place(row))


def _cut(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 3] + "..."
