"""One valuation in the terminal: the value, its bridge, the methods, and the rows."""

import numpy as np

from valuation.appraisal.result import Result, appraisal_of
from valuation.appraisal.returns import Party
from valuation.engine.methods import ADVISED, METHODS
from valuation.inputs.ledger import ledger, retired_rows, subtotals
from valuation.inputs.scope import VALUED, Scope
from valuation.messages import euros, number, percent, quoted
from valuation.reports.books import tie_out_in_words
from valuation.reports.terminal.layout import blocks, paragraph, scale_for, table

_ROWS_LISTED = 5
_IRR_MARKS = {
    "*": "* One of several IRRs.",
    "b": "b A cost of borrowing, not a return.",
}


def render(result: Result, *, every_row: bool = False) -> str:
    scope = appraisal_of(result).scope
    return blocks(
        _headline(result),
        _bridge(result),
        _methods(result),
        "\n".join(paragraph(note) for note in result.notes),
        _reconciliation(scope),
        _books(scope),
        _left_out(scope, every_row),
        "\n".join(
            paragraph(f"{quoted(question.about)}: {question.reason}", "Accepted: ")
            for question in result.accepted
        ),
    )


def irr_cell(party: Party) -> str:
    mark = {"borrowing": "b", "several": "*", "": " "}[party.irr_note]
    if party.irr is not None and party.irr >= 10:
        return ">999%" + mark
    return percent(party.irr) + mark


def irr_legend(cells: list[str]) -> str:
    return " ".join(
        text for mark, text in _IRR_MARKS.items() if any(c.endswith(mark) for c in cells)
    )


def _headline(result: Result) -> str:
    scenario = result.scenario
    title = scenario.name or result.kavel
    if result.kavel.casefold() not in title.casefold():
        title += f", kavel {result.kavel}"
    habits = ", with the conventions of its spreadsheet" * (scenario.conventions != "standard")
    lines = [
        title,
        f"Advised value on 31 December {result.transfer_year}: {euros(result.value, 2)}",
        f"NPV option B of Fakton's 2023 advice{habits}; {scenario.regulation.tariff} tariff;"
        f" horizon {result.horizon}.",
    ]
    return "\n".join(paragraph(line) for line in lines if line)


def _bridge(result: Result) -> str:
    steps = [
        (f"Benchmark (the GAW is {number(result.gaw, 2)})", result.benchmark),
        ("Technical correction (maintenance, backlog)", result.technical_correction),
        ("Functional correction (connections)", result.functional_correction),
        ("Value", result.value),
    ]
    if result.scenario.connections.tariff_cap is not None:
        steps[2] = ("Functional correction (connections, tariff cap)", steps[2][1])
    return table(["", ""], [[label, number(amount, 2)] for label, amount in steps])


def _methods(result: Result) -> str:
    methods = result.methods.values()
    amounts = [x for m in methods for x in (m.price, m.transferor.npv, m.transferee.npv)]
    scale, unit = scale_for(amounts, 11)
    rows = [
        [
            "NPV B (advised)" if key == ADVISED else METHODS[key],
            number(method.price / scale),
            number(method.transferor.npv / scale),
            irr_cell(method.transferor),
            number(method.transferee.npv / scale),
            irr_cell(method.transferee),
            percent(method.tariff_shock, 0) if abs(method.tariff_shock or 0) < 10 else "large",
        ]
        for key, method in result.methods.items()
    ]
    header = [unit, "Price", "Transferor\nNPV", "IRR ", "Transferee\nNPV", "IRR ", "Tariff\nshock"]
    first_outlay = min(result.methods[ADVISED].transferor.cash_flows)
    legend = irr_legend([cell for row in rows for cell in (row[3], row[5])])
    dates = (
        f"The transferor's NPV is dated {first_outlay}, the transferee's {result.transfer_year}."
    )
    return "\n".join(filter(None, [table(header, rows), dates, legend]))


def _reconciliation(scope: Scope) -> str:
    lines = subtotals(scope)
    if len(lines) == 1:
        return f"Rows: {lines[0].rows:,}, all valued; {euros(lines[0].amount, 2)} as written."
    rows = [[line.reason, f"{line.rows:,}", number(line.amount, 2)] for line in lines]
    rows.append(["All rows", f"{len(scope.rows):,}", number(scope.rows.written.sum(), 2)])
    return table(["Register", "Rows", "As written"], rows)


def _books(scope: Scope) -> str:
    """What the register holds besides the rows above, and whether it agrees with the books."""
    register, lines = scope.register, []
    if len(retired := retired_rows(scope)):
        amount = euros(scope.rows.written[retired].sum(), 2)
        lines.append(f"Retired by the handover, so in no GAW: {len(retired):,} row(s), {amount}.")
    for each in register.set_aside if register else ():
        lines.append(f"Left out, {each.reason}: {each.lines:,} line(s), {euros(each.amount, 2)}.")
    lines += map(tie_out_in_words, register.tie_outs if register else ())
    return "\n".join(map(paragraph, lines))


def _left_out(scope: Scope, every_row: bool) -> str:
    which = np.flatnonzero(scope.status != VALUED)
    if not len(which):
        return ""
    shown = ledger(scope, which if every_row else which[:_ROWS_LISTED])
    lines = ["Left out:"]
    for row in shown.to_dict("records"):
        place = {"register": f"line {row['line']}", "assets": f"assets[{row['line']}]"}
        name = " ".join(filter(None, [row["id"], row["description"]]))
        parts = [place.get(row["origin"], row["origin"]), name, euros(row["amount"], 2)]
        lines.append(paragraph(f"{', '.join(filter(None, parts))}. {row['reason']}.", "- "))
    if len(shown) < len(which):
        lines.append(f"... and {len(which) - len(shown):,} more; --left-out lists them all.")
    return "\n".join(lines)
