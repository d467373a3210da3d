"""Fakton's printed figures beside the recomputed ones."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby

from valuation.messages import number
from valuation.reports.terminal.layout import blocks, paragraph, table
from valuation.studies.reproduction.compare import Cell

_TITLE = "Fakton, Waarderingsmethodiek warmtenetten (2023)"


def render(cells: Sequence[Cell], in_text: Sequence[Cell], *, every_cell: bool) -> str:
    counts = Counter(cell.status for cell in cells)
    verdict = (
        f"{len(cells)} cells: {counts['match']} match at printed precision, {counts['slip']} are"
        f" slips in the report, {counts['mismatch']} differ without a known cause."
    )
    if every_cell:
        return blocks(_TITLE, _cells([*cells, *in_text]), paragraph(verdict))
    return blocks(
        f"{_TITLE}\n{paragraph(verdict)}",
        _by_table(cells),
        _cells([cell for cell in (*cells, *in_text) if cell.status != "match"]),
        "`valuation reproduce 28` shows every cell of one table, and --all of all.",
    )


def _by_table(cells: Sequence[Cell]) -> str:
    entries = []
    for name, group in groupby(cells, lambda cell: cell.table):
        statuses = [cell.status for cell in group]
        entries.append([name, f"{statuses.count('match')} of {len(statuses)}"])
    height = -(-len(entries) // 3)
    entries += [["", ""]] * (3 * height - len(entries))
    rows = [[cell for entry in entries[row::height] for cell in entry] for row in range(height)]
    return table(["Table", "Match"] * 3, rows, "rrrrrr")


def _cells(cells: Sequence[Cell]) -> str:
    causes = list(dict.fromkeys(cell.cause for cell in cells if cell.cause))
    rows = []
    for cell in cells:
        sign = "%" if cell.unit == "percent" else ""
        decimals = len(cell.printed.partition(".")[2])
        rows.append(
            [
                cell.table,
                cell.row,
                cell.column,
                number(float(cell.printed), decimals) + sign,
                number(cell.computed, decimals + 2) + sign,
                f"slip {causes.index(cell.cause) + 1}" if cell.cause else cell.status,
            ]
        )
    legend = [
        paragraph(f"{cause} Making the same slip gives the printed figure.", f"Slip {rank}: ")
        for rank, cause in enumerate(causes, 1)
    ]
    header = ["Table", "Row", "Column", "Printed", "Computed", ""]
    return "\n".join([table(header, rows, "rlrrrl"), *legend])
