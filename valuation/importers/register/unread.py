"""The columns that hold no field. Each is shown to be harmless, or becomes a question."""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from valuation.base.messages import Text
from valuation.base.words import folded
from valuation.finance.arrays import Floats
from valuation.importers.register import cells, unread_words
from valuation.importers.register.assets import Assets
from valuation.importers.register.headers import understand
from valuation.importers.register.labels import Labels, row_kind
from valuation.importers.register.unread_words import ColumnQuestion
from valuation.reading.cells.column import Column, Mask, Positions
from valuation.reading.cells.dates import parse_years
from valuation.reading.cells.numbers import parse_numbers
from valuation.reading.vocabulary import says, status_of
from valuation.settings.categories import CONTRIBUTIONS, recognise_category
from valuation.settings.register import BALANCES

EMPTY = Text("empty")
ASKED = Text("not read: see the question")
_DERIVED = Text("amounts that do not enter the GAW")
_REPEATS = Text("repeats what was read")
_ALIKE = Text("the same on every row")
_DESCRIBES = Text("describes the asset")
_DATES = Text("other dates")
_MOST_GROUPS = 30
_MOST_CODES = 5
_AMOUNT_IN_TEXT = r"(?i)(?:€|\beuro?) ?\d|\d ?(?:€|euro?\b)"
_SENTENCE_WITH_YEAR = r"[a-z]{3} (?:\S+ )*(?:\S*[-/.])?(?:19|20)\d\d\b|\b(?:19|20)\d\d:? [a-z]{3}"
_EURO = {"", "eur", "euro", "€"}
_DERIVED_FIELDS = ("book_value", "accumulated_depreciation", "depreciation")


@dataclass(frozen=True)
class _Unread:
    column: Column
    label: str
    assets: Assets

    @cached_property
    def rows(self) -> Positions:
        return np.flatnonzero(self.assets.checks.assets)

    @cached_property
    def examples(self) -> list[str]:
        return cells.examples(self.column, self.rows)

    @cached_property
    def labels(self) -> Labels:
        """Case and padding make no other group."""
        texts, codes = self.column.distinct
        names = ["" if cells.says_nothing(text) else text.casefold() for text in texts]
        return Labels(names, codes).merged()

    @property
    def filled(self) -> Mask:
        return self.labels.where(bool) & self.assets.counted

    def says(self, *groups: str) -> bool:
        return says(self.column.name, *groups)

    @property
    def is_harmless_by_name(self) -> bool:
        is_suspect = self.says("splits", "contribution", "ending", "gone")
        return self.says("harmless", "measure") and not is_suspect


def judge(column: Column, label: str, assets: Assets) -> Text:
    """The fate of a column that was not read. Asks its question, if it raises one."""
    unread = _Unread(column, label, assets)
    content = cells.content_of(unread.examples)
    if content == "nothing":
        return EMPTY
    judges = {"dates": _dates, "numbers": _numbers, "text": _text}
    verdict = _changes_meaning(unread) or judges[content](unread)
    if isinstance(verdict, Text):
        return verdict
    if not (verdict.rows & assets.counted).any():
        return _DESCRIBES
    unread_words.ask(verdict, column, label, assets)
    return ASKED


def _changes_meaning(unread: _Unread) -> ColumnQuestion | None:
    """A sign, a currency or a unit for the figures that were read."""
    header, found = folded(unread.column.name), set(map(folded, unread.examples))
    if len(found) > _MOST_GROUPS:
        return None
    credit, months = {"c", "cr", "credit", "h"}, {"mnd", "maand", "maanden", "months"}
    are_signs = found & credit and found <= credit | {"d", "db", "dr", "debet", "debit", "s"}
    if are_signs and (re.search("^dc$|^sh$|debet|debit|credit|teken", header) or "credit" in found):
        return ColumnQuestion("sign", unread.labels.where(lambda name: folded(name) in credit))
    is_currency = re.fullmatch("valuta.*|munt.*|currency.*|crcy|curr", header)
    if any(says(cell, "other_money") for cell in found) or (is_currency and found - _EURO):
        return ColumnQuestion(
            "currency", unread.labels.where(lambda name: folded(name) not in _EURO)
        )
    are_units = found & months and found <= months | {"jaar", "jaren", "jr", "years"}
    if are_units and (re.search("eenheid|unit", header) or len(found) > 1):
        if unread.assets.checks.settings.life_unit == "months" and found <= months:
            return None
        return ColumnQuestion("life_unit", unread.labels.where(lambda name: folded(name) in months))
    if re.search("^(levensduur|gebruiksduur|usefullife|life).*(period)", header):
        return ColumnQuestion("life_part", unread.filled)
    return None


def _dates(unread: _Unread) -> ColumnQuestion | Text:
    assets = unread.assets
    if unread.is_harmless_by_name or (unread.says("label") and not unread.says("ending", "end")):
        return _DATES
    years = parse_years(unread.column, two_digit_years_from=1950).values
    dated = (years > 0) & assets.counted
    if np.array_equal(years[dated], assets.year[dated]) and not unread.says("ending", "end"):
        return _REPEATS
    if understand(unread.column.name).field == "year":
        return ColumnQuestion("other_year", dated & (years != assets.year))
    # The end of a life, or a retirement that is known already, is no news.
    with np.errstate(invalid="ignore"):
        early = dated & ~(years >= assets.year + assets.life - 1) & (years != assets.retired)
    is_on_every_row = (years > 0)[unread.rows].all()
    if is_on_every_row and not unread.says("ending", "end"):
        return _DATES
    return ColumnQuestion("date", early) if early.any() else _DATES


def _numbers(unread: _Unread) -> ColumnQuestion | Text:
    header = understand(unread.column.name)
    if second := _second_book(unread):
        return second
    is_percentage = "%" in unread.column.name + "".join(unread.examples[:50]) or bool(
        unread.column.shown_in == 0.01 or re.search("percent|perc$|pct", folded(unread.column.name))
    )
    if header.field == "depreciation_rate" or (is_percentage and unread.says("derived_money")):
        return _REPEATS
    if (unread.says("other_life") and not unread.says("money")) or header.field == "life":
        return _other_life(unread)
    if unread.says("splits") and not unread.says("contribution") and not is_percentage:
        return _groups(unread)
    if unread.says("quantity") and (question := _quantities(unread)):
        return question
    is_money = unread.says("money", "contribution") or header.scale is not None
    if not is_money and unread.says("measure", "label"):
        return _DESCRIBES if unread.is_harmless_by_name else _groups(unread, are_codes=True)
    if is_percentage:
        return _percentages(unread)
    return _amounts(unread, is_money)


def _amounts(unread: _Unread, is_money: bool) -> ColumnQuestion | Text:
    """`is_money` when the header says so."""
    assets, figures, rows = unread.assets, _figures(unread), unread.rows
    is_sparse = (figures[rows] != 0).mean() <= 0.5
    # Depreciation that only a few rows have is a write-down.
    is_derived = understand(unread.column.name).field in _DERIVED_FIELDS
    is_derived |= unread.says("other_purpose") or (unread.says("derived_money") and not is_sparse)
    if is_derived and not unread.says("contribution", "second_book"):
        return _DERIVED
    if _follows_from_the_amount(figures, unread):
        return _REPEATS
    # One harmless word in a longer header, as in "Doorbelast per factuur", proves nothing.
    is_trusted = unread.is_harmless_by_name and not is_money
    if is_trusted and (not is_sparse or len(unread.column.name.split()) == 1):
        return _DESCRIBES
    # Books write cents, or a 0 where there is no money. A missing length is left blank.
    has_zeros = ((figures == 0) & ~unread.column.blank)[rows].mean() >= 0.5
    has_cents = any(re.search(r"[.,]\d\d$", cell) for cell in unread.examples)
    is_money |= bool((has_zeros or (is_sparse and has_cents)) and np.abs(figures).max() >= 100)
    if is_money or cells.looks_like_money(unread.examples, figures[rows], assets.euros[rows]):
        return ColumnQuestion("money", figures != 0, figures)
    if is_trusted:
        return _DESCRIBES
    is_flag = set(unread.examples) == {"1"}
    if is_flag or unread.says("ending") or (figures[rows] != 0).all():
        return _groups(unread, are_codes=True)
    return _DESCRIBES


def _quantities(unread: _Unread) -> ColumnQuestion | None:
    """None may be left; or the price may be that of one piece, unless book values can tell."""
    assets, counts = unread.assets, parse_numbers(unread.column, ",").values
    none_left = (counts == 0) & assets.counted & (assets.retired == 0) & ~assets.gone
    if none_left.any() and len(unread.column.name.split()) == 1:
        return ColumnQuestion("words", none_left)
    if not says(assets.column["amount"].name, "price") or assets.sides.keys() & {*BALANCES}:
        return None
    many = counts > 1
    return ColumnQuestion("quantity", many, assets.euros * (counts - 1)) if many.any() else None


def _figures(unread: _Unread) -> Floats:
    figures = unread.assets.money_in(unread.column)
    if np.isnan(figures[~unread.column.blank]).any():
        # Only their size matters here, so "600.000" may count as thousands.
        either = (np.abs(parse_numbers(unread.column, mark).values) for mark in (",", "."))
        figures = np.where(np.isnan(figures), np.fmax(*either) * unread.assets.unit, figures)
    return np.nan_to_num(figures)


def _follows_from_the_amount(figures: Floats, unread: _Unread) -> bool:
    assets, rows = unread.assets, unread.rows
    amount, own = assets.euros[rows], np.abs(figures[rows])

    def side(*fields: str) -> Floats | float:
        return sum(np.abs(assets.sides[field][rows]) for field in fields if field in assets.sides)

    gross = amount + side("additional_costs")
    known = [amount, gross, gross - side(*CONTRIBUTIONS), gross - side("disposal")]
    if re.search(r"btw|\bvat\b", unread.column.name.lower()):
        known += [amount * 0.21, amount * 1.21]
    return any(np.allclose(own, np.abs(each), rtol=0, atol=assets.unit) for each in known)


def _percentages(unread: _Unread) -> ColumnQuestion | Text:
    if re.search(r"btw|\bvat\b|rente|interest", unread.column.name.lower()):
        return _DESCRIBES
    figures = np.nan_to_num(parse_numbers(unread.column, ",", units=("%",)).values)
    whole = 1 if figures.max() <= 1 else 100
    is_rate = np.abs(figures * np.nan_to_num(unread.assets.life) / whole - 1) < 0.02
    return ColumnQuestion("share", (figures != 0) & (figures != whole) & ~is_rate)


def _other_life(unread: _Unread) -> ColumnQuestion | Text:
    if unread.says("derived_life"):
        return _DESCRIBES
    lives, own = parse_numbers(unread.column, ",").values, unread.assets.life
    differs = (lives > 0) & ~np.isclose(lives, own) & ~np.isclose(lives, own * 12)
    return ColumnQuestion("other_life", differs) if differs.any() else _REPEATS


def _text(unread: _Unread) -> ColumnQuestion | Text:
    assets = unread.assets
    if question := _second_book(unread) or question_in_words(unread.column, assets):
        return question
    if not unread.is_harmless_by_name and (question := _dated_remarks(unread)):
        return question
    if len(unread.examples) >= cells.FEW:
        return _money_in_words(unread) or _DESCRIBES
    labels = unread.labels
    # A kind or a category that was not read as one.
    other_kind = labels.where(lambda name: row_kind(name) not in (None, "investment"))
    other_kind &= assets.kind.where("investment".__eq__) & (assets.retired == 0) & ~assets.gone
    if (other_kind & assets.counted).any():
        return ColumnQuestion("kind", other_kind)
    if (outside := _named_outside(labels, assets) & assets.counted).any():
        return ColumnQuestion("category", outside)
    if question := _money_in_words(unread):
        return question
    if understand(unread.column.name).field in ("method", "id", "description"):
        return _DESCRIBES
    return _DESCRIBES if unread.says("remark") else _groups(unread, are_codes=unread.says("label"))


def _money_in_words(unread: _Unread) -> ColumnQuestion | None:
    """A remark about an amount or a contribution, where the register holds no contribution."""
    assets, column = unread.assets, unread.column
    rows = cells.holding(column, _AMOUNT_IN_TEXT) | cells.saying(column, "contribution", "received")
    rows &= assets.kind.where("investment".__eq__) & assets.counted & (assets.euros > 0)
    for kind in assets.sides.keys() & {*CONTRIBUTIONS}:
        rows &= assets.sides[kind] == 0
    return ColumnQuestion("money_in_words", rows) if rows.any() else None


def _dated_remarks(unread: _Unread) -> ColumnQuestion | None:
    """A sentence about a later year tells of something that happened to the asset."""
    assets, column = unread.assets, unread.column
    rows = np.flatnonzero(cells.holding(column, _SENTENCE_WITH_YEAR) & assets.counted)
    later = np.zeros(len(column), bool)
    if len(rows) < assets.counted.sum() or unread.says("remark"):
        for row in rows[: cells.FEW]:
            year = max(map(int, re.findall(r"(?:19|20)\d\d", column[row])))
            is_news = year > assets.year[row] + 1 and not (assets.retired[row] or assets.gone[row])
            later[row] = is_news and not says(column[row], "harmless", "measure", "harmless_cell")
    return ColumnQuestion("words", later) if later.any() else None


def _named_outside(labels: Labels, assets: Assets) -> Mask:
    """Find the rows whose label is a category that is not handed over, or may not be."""
    outside, doubtful = assets.demarcation
    # "Overig" stands in many a column that is not about the asset's class.
    rows = labels.where(lambda name: recognise_category(name) in set(outside) - {"other"})
    if doubtful:  # A row that has such a category gets the valuation's own question.
        is_named = labels.where(lambda name: recognise_category(name) in doubtful)
        rows |= is_named & assets.category.where("".__eq__)
    return rows


def question_in_words(column: Column, assets: Assets) -> ColumnQuestion | None:
    """Cells that say sold, unfinished or somebody else's, on rows that count as in service."""
    groups = ("gone", "unfinished", "not_owned")
    in_service = assets.counted & (assets.retired == 0) & ~assets.gone & (assets.euros > 0)
    if "disposal" in assets.sides:
        in_service &= assets.sides["disposal"] == 0
    rows = cells.saying(column, *groups) & in_service
    return ColumnQuestion("words", rows) if rows.any() else None


def _second_book(unread: _Unread) -> ColumnQuestion | None:
    """The same assets once for each value of this column."""
    assets, rows = unread.assets, unread.rows
    if len(unread.examples) > 6:
        return None
    codes = unread.labels.codes[rows]
    if len(used := np.unique(codes)) == 1:
        is_fiscal = says(unread.labels.names[used[0]], "second_book")
        return ColumnQuestion("fiscal", assets.checks.assets) if is_fiscal else None
    names = assets.column.get("id") or assets.column.get("description")
    keys = np.asarray(names.take(rows).text.dictionary_encode().indices) if names else None
    if keys is None or keys.max() + 1 > 0.9 * len(rows):
        return None
    keys = np.unique(keys.astype(np.int64) * 10_000 + assets.year[rows], return_inverse=True)[1]
    first = codes == codes[0]
    again = np.isin(keys, keys[first]) & ~first
    same_cost = np.isin(assets.euros[rows], assets.euros[rows][first])
    is_book = unread.says("splits", "second_book") or (again & same_cost).sum() >= 0.5 * first.sum()
    if not is_book or again.sum() < 0.5 * min(first.sum(), (~first).sum()):
        return None
    repeated = np.zeros(len(assets.euros), bool)
    repeated[rows[~first]] = True
    return ColumnQuestion("second_book", repeated)


def _groups(unread: _Unread, *, are_codes: bool = False) -> ColumnQuestion | Text:
    """A few names that divide the rows may be several networks, owners or books."""
    if len(unread.examples) >= cells.FEW and not unread.says("splits"):
        return _DESCRIBES
    assets, labels = unread.assets, unread.labels
    rows = np.flatnonzero(assets.counted)
    codes = labels.codes[rows]
    used = [labels.names[code] for code in np.unique(codes)]
    if len(used) < 2:
        is_telling = unread.says("ending", "contribution") and any(used)
        is_denial = all(status_of(name) == "no" for name in used)
        return ColumnQuestion("groups", unread.filled) if is_telling and not is_denial else _ALIKE
    kavels = assets.kavel.merged().codes[rows]
    if cells.follows_from(codes, kavels):
        return _REPEATS
    named = [name for name in used if name]
    are_networks = sum(says(name, "network") for name in named) >= max(2, len(named) / 2)
    is_suspect = are_networks or unread.says("splits", "contribution", "ending")
    if not is_suspect:
        if unread.is_harmless_by_name or _describe(named):
            return _DESCRIBES
        most = min(_MOST_CODES, len(rows) // 3) if are_codes else len(rows) * 2 // 3
        # Two rows with a name each are no groups; one with a name and one without may be.
        if len(used) > min(_MOST_GROUPS, max(2, most)) or len(named) == len(rows):
            return _DESCRIBES
    by_class = cells.same_groups(codes, assets.category.merged().codes[rows])
    if by_class and len(used) > 2 and not are_networks:
        return _REPEATS
    sizes = np.bincount(codes, np.abs(assets.euros[rows]))
    return ColumnQuestion("groups", assets.counted & (labels.codes != sizes.argmax()))


def _describe(names: list[str]) -> bool:
    """Materials, sizes, addresses, classes that are handed over, and plain states of service."""
    harmless = [
        says(name, "harmless_cell")
        or recognise_category(name)
        or row_kind(name)
        or status_of(name) == "in_service"
        or re.fullmatch(r"[\d.,]+ ?(?:m[m23²³]?|k?w|mw|kg|km|bar|st\w*)|\d{4} ?[a-z]{2}", name)
        for name in names
    ]
    return sum(map(bool, harmless)) >= len(names) * 2 / 3
