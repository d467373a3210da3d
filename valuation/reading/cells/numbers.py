"""A column of numbers as people write them, in Dutch or English notation.

A million amounts have only a few dozen shapes, such as "€ 99.999,-". Each shape is understood
once; the digits are then read for all cells together.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any, Literal

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from valuation.base.messages import Text
from valuation.finance.arrays import Floats
from valuation.reading.cells.column import Column, Mask, Positions

Mark = Literal[",", "."]
EURO = ("€", "eur", "euro", "euros", "euro's")

MARKS: tuple[Mark, Mark] = (",", ".")
_MINUS = str.maketrans("−–—\u2010\u2011\u2012’`", "------''")
_PARTS = re.compile(r"([^9]*?)([.,]?9(?:[9.,' ]*9)?)([.,](?:-{1,2}|=)?)?(e[-+]?9{1,3})?([^9]*)")
_NEGATIVE = {"-#", "#-", "(#)", "-/-#", "#-/-", "./.#", "#cr", "#c", "#credit", "<#>", "'-#"}
_POSITIVE = {"#", "+#", "#+", "#dr", "#d", "#db", "#debet", "#debit", "'#", '="#"'}
_NOTATION: dict[Mark, re.Pattern[str]] = {
    mark: re.compile(rf"(?:9*|9{{1,3}}([{group} '])999(?:\1(?:999))*)(?:[{mark}](9+))?")
    for mark, group in zip(MARKS, ".,", strict=True)
}
_MANY = 4000
_LONGEST = 60
_EXACT_DIGITS = 15


@dataclass(frozen=True)
class Numbers:
    """
    values     NaN where the cell is blank, a dash, bad or ambiguous.
    dash       The cell is only a dash: zero in accounts, but "none" elsewhere.
    bad        The cell is filled, but is neither a number nor a dash.
    ambiguous  The cell has two readings, as "1.250" has, and nothing settles which.
    doubtful   The cell has two readings, whether or not something settled which.
    two_dashes The cell ends in ",--" and others in ",-", so it may be negative. Also in `bad`.
    unit       The position in `units` of the cell's own unit, or -1.
    marks      The decimal marks that the column's text cells prove.
    decimal    The mark that the column was read with, if it needed or proved one.
    """

    values: NDArray[np.float64]
    blank: Mask
    dash: Mask
    bad: Mask
    ambiguous: Mask
    doubtful: Mask
    two_dashes: Mask
    unit: NDArray[np.int8]
    marks: frozenset[Mark]
    decimal: Mark | None


@dataclass(frozen=True)
class _Shape:
    kind: Literal["number", "blank", "dash", "bad"]
    digits: int = 0
    sign: int = 1
    unit: int = -1
    exponent: bool = False
    dashes: int = 0
    # For each decimal mark under which the shape is a number, the count of its decimals.
    decimals: dict[Mark, int] = field(default_factory=dict)

    @property
    def doubtful(self) -> bool:
        return len(set(self.decimals.values())) == 2


def parse_numbers(
    column: Column,
    decimal: Mark | None = None,
    *,
    units: Sequence[str] = EURO,
    around: Callable[[], Iterable[Mark]] = tuple,
) -> Numbers:
    """Read a column of numbers. Bad cells are marked, not raised: see `Problems`.

    A cell with one reading gets it. One with two, such as "1.250", follows `decimal`, or else
    the mark that the rest of the column proves, or else the marks that `around` returns (see
    `proven_marks`). It stays ambiguous if these contradict each other. `units` are the lower-case
    signs or words that may stand before or after a number.

    >>> parse_numbers(Column.of(["390.000", "€ 75.000,-", "12,50-", "(3)"])).values.tolist()
    [390000.0, 75000.0, -12.5, -3.0]
    >>> parse_numbers(Column.of(["390.000", "12"])).ambiguous.tolist()
    [True, False]
    """
    if len(column) > _MANY and len(column.raw[:_MANY].unique()) < _MANY / 4:
        texts, codes = column.distinct
        found = _parse(Column.of(texts), decimal, tuple(units), around)
        # Only a doubtful cell's reading depends on whether it is stored as text.
        if not (column.stored and (found.doubtful.any() or "." in found.marks)):
            arrays = {key: each for key, each in vars(found).items() if hasattr(each, "dtype")}
            return replace(found, **{key: _spread(each, codes) for key, each in arrays.items()})
    return _parse(column, decimal, tuple(units), around)


def _spread(values: NDArray[Any], codes: Positions) -> Any:
    """Each row's value, given the value for each code."""
    if len(values) and (values == values[0]).all():
        return np.full(len(codes), values[0])
    return values[codes]


def _parse(
    column: Column,
    decimal: Mark | None,
    units: tuple[str, ...],
    around: Callable[[], Iterable[Mark]],
) -> Numbers:
    shapes, codes, digits = _shapes_and_digits(column.raw, units)

    def each(value: Callable[[_Shape], object], dtype: type = bool) -> Any:
        return _spread(np.array([value(shape) for shape in shapes], dtype), codes)

    doubtful = each(lambda shape: shape.doubtful)
    stored = np.zeros(len(codes), bool)
    proves = {
        ",": each(lambda shape: shape.decimals.keys() == {","}),
        ".": each(lambda shape: shape.decimals.keys() == {"."}),
    }
    if doubtful.any():
        if column.stored:
            stored = column.stored()
        # No number starts with a group of zeros, so "0.125" has one reading.
        rows = np.flatnonzero(doubtful & ~stored)
        zeros = rows[np.asarray(pc.starts_with(digits.take(rows), "0"))]
        with_point = each(lambda shape: bool(shape.decimals.get(".")))[zeros]
        proves["."][zeros[with_point]] = proves[","][zeros[~with_point]] = True
        doubtful[zeros] = False
        doubtful &= ~stored
    text_only = ~stored if doubtful.any() or not column.stored else ~proves["."]
    marks = frozenset(mark for mark in MARKS if (proves[mark] & text_only).any())
    evidence = set(marks)
    if doubtful.any():
        evidence |= {decimal} if decimal else set() if marks else set(around())
    chosen = next(iter(evidence)) if len(evidence) == 1 else None

    by_point = proves["."] | stored | (doubtful if chosen == "." else False)
    decimals = np.where(
        by_point,
        each(lambda shape: shape.decimals.get(".", 0), np.int8),
        each(lambda shape: shape.decimals.get(",", 0), np.int8),
    )
    values = _values(digits, decimals, each(lambda shape: shape.digits > _EXACT_DIGITS))
    values[each(lambda shape: shape.kind != "number")] = np.nan
    np.subtract(0, values, out=values, where=each(lambda shape: shape.sign < 0))
    for row in np.flatnonzero(each(lambda shape: shape.exponent)):
        values[row] = _with_exponent(column[row], values[row])
    ambiguous = doubtful & (chosen is None)
    two_dashes = each(lambda shape: shape.dashes == 2) & any(s.dashes == 1 for s in shapes)
    values[ambiguous | two_dashes] = np.nan
    return Numbers(
        values=values,
        blank=each(lambda shape: shape.kind == "blank"),
        dash=each(lambda shape: shape.kind == "dash"),
        bad=each(lambda shape: shape.kind == "bad") | two_dashes,
        ambiguous=ambiguous,
        doubtful=doubtful,
        two_dashes=two_dashes,
        unit=each(lambda shape: shape.unit, np.int8),
        marks=marks,
        decimal=chosen,
    )


def proven_marks(columns: Iterable[Column], rows: int = 2000) -> set[Mark]:
    """The decimal marks that the first rows prove, in those columns that hold only numbers."""
    marks: set[Mark] = set()
    for column in columns:
        found = parse_numbers(column.take(slice(rows)))
        if found.bad.sum() <= 0.1 * len(found.bad):
            marks |= found.marks
    return marks


def both_readings(cell: str, units: Sequence[str] = EURO) -> Text:
    """For the message about an ambiguous cell.

    >>> both_readings("1.250")
    '1250 with a decimal comma, or 1.25 with a decimal point'
    """
    comma, point = (parse_numbers(Column.of([cell]), m, units=units).values[0] for m in MARKS)
    return Text(
        "{comma} with a decimal comma, or {point} with a decimal point", comma=comma, point=point
    )


def _shapes_and_digits(
    cells: pa.Array, units: tuple[str, ...]
) -> tuple[list[_Shape], Positions, pa.Array]:
    """The distinct shapes, each cell's position among them, and each cell's digits alone."""
    count = len(cells)
    if not count:
        return [], np.zeros(0, np.int32), cells
    offsets = np.frombuffer(cells.buffers()[1], np.int32, count + 1, 4 * cells.offset)
    data = bytes(memoryview(cells.buffers()[2] or b"")[offsets[0] : offsets[-1]])
    masked = data.translate(bytes.maketrans(b"012345678", b"9" * 9))
    encoded = _strings(offsets - offsets[0], masked).dictionary_encode()
    texts, codes = encoded.dictionary.to_pylist(), np.asarray(encoded.indices)
    ends = np.zeros(count + 1, np.int32)
    np.cumsum(np.array([text.count("9") for text in texts], np.int32)[codes], out=ends[1:])
    not_digits = bytes(byte for byte in range(256) if not 48 <= byte <= 57)
    digits = _strings(ends, data.translate(None, not_digits))
    return [_understand(text, units) for text in texts], codes, digits


def _strings(offsets: NDArray[np.int32], data: bytes) -> pa.Array:
    return pa.StringArray.from_buffers(len(offsets) - 1, pa.py_buffer(offsets), pa.py_buffer(data))


def _values(digits: pa.Array, decimals: NDArray[np.int8], long: Mask) -> NDArray[np.float64]:
    """Rounded as `float` would: up to 15 digits, dividing by a power of ten is exact enough."""
    if not len(digits):
        return np.zeros(0)
    lengths = pc.binary_length(digits)
    empty = pc.equal(lengths, 0)
    if pc.any(empty).as_py():
        digits = pc.if_else(empty, "0", digits)
    values: NDArray[np.float64] = np.array([float(10**n) for n in range(_LONGEST + 1)])[decimals]
    whole = digits.cast(pa.float64() if pc.max(lengths).as_py() > _EXACT_DIGITS else pa.uint64())
    np.divide(np.asarray(whole), values, out=values)
    if len(rows := np.flatnonzero(long)):
        exponents = pa.array(decimals[rows]).cast(pa.string())
        joined = pc.binary_join_element_wise(digits.take(rows), exponents, "e-")
        values[rows] = np.asarray(joined.cast(pa.float64()))
    return values


def _with_exponent(cell: str, signed: float) -> float:
    match = re.search(r"[0-9.,]+e[-+]?[0-9]+", cell.lower().translate(_MINUS))
    return float(np.copysign(float(match[0].replace(",", ".")), signed)) if match else np.nan


@lru_cache(maxsize=4096)
def _understand(shape: str, units: tuple[str, ...]) -> _Shape:
    shape = " ".join(re.sub("[\u200b\u200e\u200f\ufeff\x1a]", "", shape).split())
    if not shape or len(shape) > _LONGEST:
        return _Shape("bad" if shape else "blank")
    shape, unit = shape.lower().translate(_MINUS), -1
    for name in sorted(units, key=len, reverse=True):
        before, found, after = shape.partition(name)
        if found and not ("9" in before and "9" in after):
            shape, unit = (before + after).strip(), units.index(name)
            break
    if re.fullmatch(r"-+", shape):
        return _Shape("dash")
    parts = _PARTS.fullmatch(shape)
    if not parts:
        return _Shape("bad")
    before, body, no_cents, exponent, after = parts.groups("")
    frame = f"{before}#{after}".replace(" ", "")
    decimals = {
        mark: len(match[2] or "")
        for mark, notation in _NOTATION.items()
        if (match := notation.fullmatch(body))
        and not (no_cents and (no_cents[0] != mark or match[2]))
        and not (exponent and match[1])
    }
    if not decimals or frame not in _NEGATIVE | _POSITIVE:
        return _Shape("bad")
    sign = -1 if frame in _NEGATIVE else 1
    return _Shape(
        "number", body.count("9"), sign, unit, bool(exponent), no_cents.count("-"), decimals
    )


def in_euros(found: Numbers, unit: float) -> Floats:
    """A dash is zero, as in accounts."""
    if unit == 1 and not found.dash.any():
        return found.values
    euros = found.values * unit if unit >= 1 else found.values / (1 / unit)
    euros[found.dash] = 0
    return euros


def parse_like(column: Column, amounts: Numbers, decimal: Mark | None) -> Numbers:
    """Read another column of money in the notation of these amounts."""
    marks = amounts.marks or ([amounts.decimal] if amounts.decimal else [])
    return parse_numbers(column, decimal, around=lambda: marks)


def parse_amounts(column: Column, decimal: Mark | None, others: Sequence[Column]) -> Numbers:
    """Read a column of money, whose notation the other columns of figures may settle."""
    found = parse_numbers(column, decimal)
    if found.ambiguous.any() and not found.marks and len(marks := proven_marks(others)) == 1:
        settled = parse_numbers(column, marks.pop())
        # Other columns may show that "16.000" is 16000. They are too little to make it 16 euros.
        if (np.abs(settled.values[settled.doubtful]) >= 1000).all():
            return settled
    return found
