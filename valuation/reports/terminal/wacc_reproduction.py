"""The printed WACC figures beside the recomputed ones."""

from collections import Counter
from collections.abc import Sequence

from valuation.messages import number
from valuation.reports.terminal.layout import blocks, paragraph, table
from valuation.wacc.figure import Figure
from valuation.wacc.published import publications


def render(figures: Sequence[Figure]) -> str:
    titles = {publication.key: publication.title for publication in publications()}
    parts = []
    for group in dict.fromkeys(figure.group for figure in figures):
        own = [figure for figure in figures if figure.group == group]
        causes = dict.fromkeys(figure.slip for figure in own if figure.slip)
        shown = [figure for figure in own if figure.status != "match" or not figure.is_one_peer]
        unlisted = len(own) - len(shown)
        parts += [
            paragraph(titles.get(group, group), "WACC: "),
            table(["Figure", "Printed", "Computed", "Allowed", ""], map(_row, shown), "lrrrr"),
            f"The {unlisted} unlevered betas of single peers match too." if unlisted else "",
            *(paragraph(cause, "Slip: ") for cause in causes),
        ]
    count = Counter(figure.status for figure in figures)
    summary = (
        f"WACC figures: {len(figures)}. Reproduced: {count['match']}. "
        f"Known slips: {count['slip']}. Mismatches: {count['mismatch']}."
    )
    return blocks(*parts, summary)


def _row(figure: Figure) -> list[str]:
    sign = "%" if figure.unit == "percent" else ""
    return [
        figure.label,
        number(figure.printed, figure.decimals) + sign,
        number(figure.computed, figure.decimals + 1) + sign,
        number(figure.tolerance, 3) if figure.slip is None else "",
        "MISMATCH" if figure.status == "mismatch" else figure.status,
    ]
