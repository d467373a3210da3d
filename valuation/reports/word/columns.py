"""The widths of a table's columns. A figure never wraps, whichever font shows it."""

from collections.abc import Sequence

from valuation.reports.word import styles
from valuation.reports.word.measures import width, width_in_any_font

# Tables of words keep the same columns, so that those under each other line up.
_TEXT_COLUMNS = {"ll": (0.3, 0.7), "lll": (0.38, 0.26, 0.36)}
_LONGEST_WORD, _LONGEST_LINE = 100, 220  # In points. Beyond those, text wraps.
_PADDING = 2 * styles.CELL_MARGIN + 2


def column_widths(
    titles: Sequence[str], columns: Sequence[Sequence[str]], align: str
) -> tuple[list[float], str]:
    """Give the widths in points, and the ending of the cells' style, which sets their size."""
    room = styles.TEXT_WIDTH.pt
    if align in _TEXT_COLUMNS:
        return [room * share for share in _TEXT_COLUMNS[align]], ""
    for ending, size in styles.TABLE_SIZES.items():  # noqa: B007
        each = zip(titles, columns, align, strict=True)
        least, most = zip(*(_needs(*column, size) for column in each), strict=True)
        if sum(least) <= room:
            break
    if sum(most) <= room or sum(least) > room:
        wanted = most if sum(most) <= room else least
        return [each * room / sum(wanted) for each in wanted], ending
    part = (room - sum(least)) / (sum(most) - sum(least))
    return [low + part * (high - low) for low, high in zip(least, most, strict=True)], ending


def _needs(title: str, cells: Sequence[str], side: str, size: float) -> tuple[float, float]:
    """Give the width below which a word or a figure breaks, and the one at which nothing wraps."""
    words = {word for text in (title, *cells) for word in text.replace("\xad", "- ").split(" ")}
    widths = {word: width_in_any_font(word, size) for word in words}
    least = max(w if side == "r" else min(w, _LONGEST_WORD) for w in widths.values())
    whole = [width(text, size, True) for text in {*cells}] + [width(title, size, True) / 2]
    return least + _PADDING, max(least, min(max(whole), _LONGEST_LINE)) + _PADDING
