"""Raised text. Each format writes it in superscript letters, so it never passes for a digit."""

import re
from collections.abc import Container, Sequence
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from valuation.reading.cells.column import Column, Positions

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹ᵃᵇᶜᵈ"
_UP = str.maketrans("0123456789abcd", _RAISED)
# In UTF-8, each of those holds one of these bytes.
_SIGNS = (b"\xb9", b"\xb2", b"\xb3", b"\x81", b"\xe1")
_MARK = f"[\\[(⁽]?[{_RAISED}]+(?:[, ]+[{_RAISED}]+)*[\\])⁾]?"
_FIGURE = r"[-+(€ ]*[0-9][-0-9.,/ ]*"
_UNIT = r"(?:,-|[-)%]| ?(?i:€|euro?|jaar|jr|years|maanden|mnd))?"
_MARKED = f"^(?:(.*[0-9]{_UNIT})[ \xa0]?{_MARK}|{_MARK} ?({_FIGURE}))$"
_POWER = "(?:^|[^0-9.,])10[²³⁴⁵⁶⁷⁸⁹]$"


def raised(text: str) -> str:
    """
    >>> raised("1)"), raised("a"), raised("de")
    ('¹)', 'ᵃ', 'de')
    """
    return (
        text
        if re.search("[a-z]{2}", text) and not re.search("[0-9]", text)
        else text.translate(_UP)
    )


def with_runs(text: str, runs: Sequence[tuple[int, int]], raised_fonts: Container[int]) -> str:
    """Rich text of xls or xlsb, in which a run is the place from which a font holds."""
    ends = [*(start for start, _ in runs), len(text)]
    return text[: ends[0]] + "".join(
        raised(text[start:end]) if font in raised_fonts else text[start:end]
        for (start, font), end in zip(runs, ends[1:], strict=True)
    )


def without_marks(column: Column) -> tuple[Column, Positions]:
    """The column without the footnote marks beside its figures, and the rows that had one.

    >>> without_marks(Column.of(["400000¹", "40 jaar ²⁾", "12 m²", "10⁶"]))[0].raw.to_pylist()
    ['400000', '40 jaar', '12 m²', '10⁶']
    """
    if not column.may_hold(*_SIGNS):
        return column, np.arange(0)
    is_marked, is_power = (
        pc.match_substring_regex(column.text, each) for each in (_MARKED, _POWER)
    )
    is_marked = pc.and_not(is_marked, is_power)
    bare = pc.replace_substring_regex(column.text.filter(is_marked), _MARKED, r"\1\2")
    cells = pc.replace_with_mask(column.raw, is_marked, bare)
    return replace(column, raw=cells), np.flatnonzero(is_marked)
