"""What was valued, what was left out, and how that ties to the register and the books."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from valuation.appraisal.appraisal import Appraisal
from valuation.appraisal.legal_ground import article_of
from valuation.base.messages import (
    CENTS,
    EUROS,
    NUMBER,
    YEAR,
    Text,
    Unit,
    euros,
    joined,
    number,
    plural,
    to_type,
)
from valuation.reports import books
from valuation.reports.content import model as m
from valuation.reports.content.diligence import adjustment_parts
from valuation.reports.content.tie_out import tie_out_section
from valuation.reports.content.value import lines, network
from valuation.reports.content.value.chapters import TITLES
from valuation.reports.content.value.holdings import RECEIVED, Holding
from valuation.scope.ledger import largest_left_out, retired_rows, subtotals
from valuation.scope.rows import INLINE
from valuation.scope.scope import STATUSES, VALUED, Scope
from valuation.settings.categories import CONTRIBUTIONS

_ROWS_IN_BRIEF = 5
_ROWS_ON_PAGE = 25
_ASSETS = Text("Assets valued")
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
    rows = lines.records(scope, which if every_row else which[:_ROWS_IN_BRIEF])
    items = [_left_out_in_words(row) for row in rows]
    if more := len(which) - len(rows):
        items.append(
            to_type(
                Text("... and {more} more; --left-out lists them all.", more=number(more)),
                Text("... and {count} more.", count=number(more)),
            )
        )
    yield m.Section(Text("Left out:"), [m.Items(items)])


def _left_out_in_words(row: dict[str, Any]) -> Text:
    name, amount, reason = lines.name(row), CENTS(row["amount"]), STATUSES[row["status"]]
    if name and row["origin"] == "register":
        # One message in place of three, since there can be tens of thousands of these.
        return Text(
            "Line {line}, {name}, {amount}. {reason}.",
            line=row["line"],
            name=name,
            amount=amount,
            reason=reason,
        )
    return Text(
        "{row}. {reason}.", row=joined([lines.place(row), name, amount], ", "), reason=reason
    )


def chapter(appraisal: Appraisal, groups: Sequence[Holding]) -> Iterator[m.Part]:
    scope = appraisal.scope
    yield _covers(scope)
    yield from network.description(appraisal, groups)
    yield _assets(appraisal, groups)
    yield from adjustment_parts(appraisal)


def reconciliation(scope: Scope) -> Iterator[m.Part]:
    yield _reconciliation(scope, joined(_remarks(scope)))
    yield _left_out(scope)
    if scope.register:
        yield m.Table(
            [m.Column(Text("Reason")), m.Column(Text("Rows"), NUMBER), _AMOUNT],
            [[each.reason, each.lines, each.amount] for each in scope.register.set_aside],
            Text("Also in the file, and left out"),
        )
        yield tie_out_section(scope.register.tie_outs)


def _covers(scope: Scope) -> Text:
    if (ground := scope.scenario.legal_ground) == "transport_network":
        return Text(
            "The valuation covers the transport network that is handed over under article"
            " {article}, with the stations, buildings and land in its register. Heat sources and"
            " indoor installations stay outside it, as do investments after the handover and the"
            " operation itself.",
            article=article_of(ground),
        )
    return Text(
        "The valuation covers the assets that pass to the new heat company, by annex I of Fakton's"
        " advice. Heat sources, transport networks and indoor installations stay outside it, as do"
        " investments after the handover and the operation itself, such as buying and selling heat."
    )


def _assets(appraisal: Appraisal, groups: Sequence[Holding]) -> m.Table:
    columns = [
        m.Column(Text("Category")),
        m.Column(Text("Mean age"), Unit("number", 1)),
        m.Column(Text("Original amount"), EUROS),
        m.Column(Text("GAW {when}", when=appraisal.handover.when), EUROS),
    ]
    at = appraisal.case.transfer
    valued = appraisal.scope.valued()
    ages = (network.mean_age(appraisal, valued.take(one.which)) for one in groups)
    rows = [
        m.Row([lines.cut(one.label), age, one.amount, one.gaw[at]], "")
        for one, age in zip(groups, ages, strict=True)
    ]
    *assets, last = groups
    if assets and last.label is RECEIVED:
        sums = sum(one.amount for one in assets), sum(one.gaw[at] for one in assets)
        rows.insert(-1, m.Row([_ASSETS, "", *sums]))
    rows.append(m.Row([Text("Total"), "", sum(one.amount for one in groups), appraisal.gaw]))
    remarks = [Text("The annex ‘{annex}’ has the detail.", annex=TITLES["assets"])]
    if left_out := int(np.count_nonzero(appraisal.scope.status != VALUED)):
        remarks.append(
            plural(
                "One row is left out; the annex ‘{annex}’ says why.",
                "{count} rows are left out; the annex ‘{annex}’ says why.",
                left_out,
                annex=TITLES["register"],
            )
        )
    if retired := len(retired_rows(appraisal.scope)):
        remark = plural(
            "One row was retired by the handover: it is in the original amount, but in no GAW.",
            "{count} rows were retired by the handover: they are in the original amount, but in no"
            " GAW.",
            retired,
        )
        remarks.insert(0, remark)
    return m.Table(columns, rows, Text("The assets valued"), joined(remarks))


def _reconciliation(scope: Scope, remark: str = "") -> m.Table:
    """One column adds up to the register's own total, and the other to that of the assets."""
    columns = [
        m.Column(),
        m.Column(Text("Rows"), NUMBER),
        m.Column(Text("Amount as written"), CENTS),
        m.Column(Text("Counts in the valuation"), CENTS),
    ]
    valued, *others = subtotals(scope)
    counted = scope.rows.amount * scope.share
    received = (scope.status == VALUED) & scope.rows.is_kind(*CONTRIBUTIONS)
    rows: list[list[m.Value]] = [[valued.reason, valued.rows, valued.amount, counted.sum()]]
    if count := int(received.sum()):
        written = scope.rows.written[received] @ scope.share[received]
        rows = [
            [_ASSETS, valued.rows - count, valued.amount - written, counted[~received].sum()],
            [Text("Subsidies and BAK, deducted"), count, written, counted[received].sum()],
        ]
    rows += [[other.reason, other.rows or "", other.amount, 0] for other in others]
    total = m.Row([Text("All rows"), len(scope.rows), scope.amount_as_read, counted.sum()])
    return m.Table(columns, [*rows, total], Text("Reconciliation with the register"), remark)


def _remarks(scope: Scope) -> Iterator[Text]:
    yield Text(
        "The amounts as written keep the sign that they have in the register, so that their total"
        " can be checked against it. What counts adds up to the original amount of the assets"
        " valued."
    )
    if scope.rows.origin.max() > INLINE:
        yield Text(
            "The rows include planned replacements and contributions, which are not in the"
            " register; see ‘{chapter}’.",
            chapter=TITLES["assumptions"],
        )
    if scope.register and (skipped := Counter(scope.register.skipped["reason"])):
        counts = (Text("{reason} ({n})", reason=why, n=number(n)) for why, n in skipped.items())
        yield Text("Lines of the file that hold no asset: {lines}.", lines=joined(counts, ", "))


def _left_out(scope: Scope) -> m.Part:
    rows = lines.records(scope, largest_left_out(scope, _ROWS_ON_PAGE))
    if not rows:
        return Text("No row was left out.")
    count = np.count_nonzero(scope.status != VALUED)
    remark = joined(
        [
            Text(
                "This lists the largest {some} of the {all} rows left out, this kavel's"
                " own first. The totals by reason above cover them all.",
                some=len(rows),
                all=number(int(count)),
            ),
            to_type(Text("For the whole list, run: valuation value --left-out")),
        ]
    )
    return m.Table(
        [lines.ROW, m.Column(Text("Reason")), m.Column(Text("Year"), YEAR), _AMOUNT],
        [[lines.named(row), STATUSES[row["status"]], row["year"], row["amount"]] for row in rows],
        Text("Rows left out"),
        remark if count > len(rows) else "",
    )
