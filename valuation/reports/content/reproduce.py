"""The printed figures of Fakton's report and of the published WACCs, beside the recomputed ones."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby

from valuation.base.messages import Text, joined, number, percent
from valuation.reports.content import model as m
from valuation.studies.reproduction.compare import IN_TEXT, PrintedCell, Reproduction
from valuation.wacc.figure import Figure
from valuation.wacc.published import publications

_FAKTON = "Fakton, Waarderingsmethodiek warmtenetten (2023)"
_STATUSES = {
    "match": Text("match", context="status"),
    "slip": Text("slip", context="status"),
    "mismatch": Text("mismatch", context="status"),
}
_PRINTED = m.Column(Text("Printed"), figures=True)
_COMPUTED = m.Column(Text("Computed"), figures=True)


def document(result: Reproduction, *, every_cell: bool = False) -> m.Document:
    fakton = m.Section(_FAKTON, [*_fakton(result, every_cell)]) if result.cells else None
    return m.Document("", [fakton, *(_waccs(result.wacc) if result.wacc else ())])


def _fakton(result: Reproduction, every_cell: bool) -> Iterator[m.Part]:
    counts, every = Counter(cell.status for cell in result.cells), result.cells + result.in_text
    yield Text(
        "{count} cells: {matches} match at printed precision, {slips} are slips in the report,"
        " {mismatches} differ without a known cause.",
        count=len(result.cells),
        matches=counts["match"],
        slips=counts["slip"],
        mismatches=counts["mismatch"],
    )
    if every_cell:
        yield from _cells(every)
    else:
        yield _by_table(result.cells)
        yield from _cells([cell for cell in every if cell.status != "match"])
        yield Text("`valuation reproduce 28` shows every cell of one table, and --all of all.")


def _by_table(cells: Sequence[PrintedCell]) -> m.Table:
    """Three tables to a row."""
    entries: list[list[str]] = []
    for name, group in groupby(cells, lambda cell: cell.table):
        statuses = [cell.status for cell in group]
        score = Text("{matches} of {cells}", matches=statuses.count("match"), cells=len(statuses))
        entries.append([name, score])
    height = -(-len(entries) // 3)
    entries += [["", ""]] * (3 * height - len(entries))
    rows = [[cell for entry in entries[row::height] for cell in entry] for row in range(height)]
    titles = [Text("Table"), Text("Match", context="status")] * 3
    return m.Table([m.Column(title, figures=True) for title in titles], rows)


def _cells(cells: Sequence[PrintedCell]) -> Iterator[m.Part]:
    causes = list(dict.fromkeys(cell.cause for cell in cells if cell.cause))
    slips = {cause: Text("slip {rank}", rank=rank) for rank, cause in enumerate(causes, 1)}
    rows = []
    for cell in cells:
        decimals = len(cell.printed.partition(".")[2])
        rows.append(
            [
                Text("33-text") if cell.table == IN_TEXT else cell.table,
                cell.row,
                cell.column,
                _figure(float(cell.printed), cell.unit, decimals),
                _figure(cell.computed, cell.unit, decimals + 2),
                slips[cell.cause] if cell.cause else _STATUSES[cell.status],
            ]
        )
    place = [
        m.Column(Text("Table"), figures=True),
        m.Column(Text("Row", context="of a printed table")),
        m.Column(Text("Column"), figures=True),
    ]
    yield m.Table([*place, _PRINTED, _COMPUTED, m.Column()], rows)
    proof = Text("Making the same slip gives the printed figure.")
    legend = [
        (Text("{slip:capital}", slip=s), joined([cause, proof])) for cause, s in slips.items()
    ]
    yield m.Facts(legend, "terms")


def _waccs(figures: Sequence[Figure]) -> Iterator[m.Part]:
    columns = [
        m.Column(Text("Figure", context="in a publication")),
        _PRINTED,
        _COMPUTED,
        m.Column(Text("Allowed", context="difference"), figures=True),
        m.Column(figures=True),
    ]
    for publication in publications():
        own = [figure for figure in figures if figure.group == publication.key]
        shown = [figure for figure in own if figure.status != "match" or not figure.is_one_peer]
        parts: list[m.Part] = [m.Table(columns, [_row(figure) for figure in shown])]
        if unlisted := len(own) - len(shown):
            parts.append(
                Text("The {count} unlevered betas of single peers match too.", count=unlisted)
            )
        causes = dict.fromkeys(figure.slip for figure in own if figure.slip)
        parts += [Text("Slip: {cause}", cause=cause) for cause in causes]
        yield m.Section(publication.title.concerning("WACC"), parts)
    counts = Counter(figure.status for figure in figures)
    yield Text(
        "WACC figures: {count}. Reproduced: {matches}. Known slips: {slips}."
        " Mismatches: {mismatches}.",
        count=len(figures),
        matches=counts["match"],
        slips=counts["slip"],
        mismatches=counts["mismatch"],
    )


def _row(figure: Figure) -> list[str]:
    return [
        figure.label,
        _figure(figure.printed, figure.unit, figure.decimals),
        _figure(figure.computed, figure.unit, figure.decimals + 1),
        number(figure.tolerance, 3) if figure.slip is None else "",
        Text("MISMATCH") if figure.status == "mismatch" else _STATUSES[figure.status],
    ]


def _figure(value: float, unit: str, decimals: int) -> Text:
    """A reproduction holds its percentages as printed: 6.5 for 6.5%."""
    return percent(value / 100, decimals) if unit == "percent" else number(value, decimals)
