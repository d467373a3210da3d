"""The rules for columns that hold no field. Each shows one to be harmless, or raises a doubt."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from valuation.base.findings import Answer
from valuation.base.messages import Text, joined, listing, quoted
from valuation.base.words import folded
from valuation.finance.arrays import Floats, Ints
from valuation.importers.columns import profile
from valuation.importers.columns.profile import FEW, Content, Profile, cells_of, saying
from valuation.importers.columns.rules import ASKED, Decision
from valuation.importers.columns.units import scale_in_note
from valuation.importers.register import answers, lives
from valuation.importers.register.assets import Assets
from valuation.importers.register.headers import understand
from valuation.reading.cells.column import Column, Mask, holding, titled
from valuation.reading.cells.dates import any_years
from valuation.reading.cells.labels import Labels
from valuation.reading.cells.lives import per_year
from valuation.reading.cells.numbers import parse_numbers
from valuation.reading.vocabulary import says, status_of
from valuation.settings.categories import CONTRIBUTIONS, recognise_category, row_kind
from valuation.settings.register import LIFE_FIELDS

EMPTY = Text("empty")
REPEATS = Text("repeats what was read")
DESCRIBES = Text("describes the asset")
NO_COST = Text(
    "That counts as a cost of its own year, but a revaluation, a transfer or a balance is none."
)
_DATES = Text("other dates")
_NOT_CHOSEN = Text("not read, by the settings")
_MOST_GROUPS = 30
_MOST_CODES = 5
_MOST_CELLS = 4
_AMOUNT_IN_TEXT = r"(?i)(?:€|\beuro?) ?\d|\d ?(?:€|euro?\b)"
_SENTENCE_WITH_YEAR = r"[a-z]{3} (?:\S+ )*(?:\S*[-/.])?(?:19|20)\d\d\b|\b(?:19|20)\d\d:? [a-z]{3}"
_CURRENCY = "^valuta|^munt|currency|^crcy$|^curr$"
_EURO = {"", "eur", "euro", "€"}


class Doubt(NamedTuple):
    """`amounts` are the euros at stake, where those are not the rows' own."""

    rows: Mask
    meaning: Text
    answers: Sequence[Answer] = ()
    amounts: Floats | None = None


Verdict = Text | Doubt | None


@dataclass(frozen=True, eq=False)
class Unread(Profile):
    """The profile of a column that is not read, beside the assets that are."""

    assets: Assets

    @cached_property
    def labels(self) -> Labels:
        """Case and padding make no other group."""
        texts, codes = self.column.distinct
        names = ["" if profile.says_nothing(text) else text.casefold() for text in texts]
        return Labels(names, codes).merged()

    @cached_property
    def dates(self) -> Ints:
        return any_years(self.column).values

    @cached_property
    def euros(self) -> Floats:
        figures = self.assets.money_in(self.column)
        if np.isnan(figures[~self.column.blank]).any():
            rough = profile.roughly(self.column) * self.assets.unit
            figures = np.where(np.isnan(figures), rough, figures)
        return np.nan_to_num(figures)

    @cached_property
    def is_money(self) -> bool:
        """By its cells, whatever its header says."""
        return self.is_written_as_money(self.assets.euros / self.assets.unit)

    @property
    def could_be(self) -> str:
        implied = lives.implied_by(self, self.assets)
        return implied[0] if implied else super().could_be

    @property
    def is_harmless_by_name(self) -> bool:
        is_suspect = self.says("splits", "contribution", "ending", "gone")
        return self.says("harmless", "measure") and not is_suspect

    def read_as(self, *fields: str) -> list[Answer]:
        return [answers.read_as(field, self.label, self.assets.column) for field in fields]


def each(
    test: Callable[[Unread], Verdict], content: Content | None = None
) -> Callable[[Assets], Iterator[Decision]]:
    """Make a rule of a test on one column. It asks what the test doubts."""

    def rule(assets: Assets) -> Iterator[Decision]:
        for column in assets.decisions.open:
            assert isinstance(column, Unread)
            if content in (None, column.content) and (verdict := test(column)):
                if isinstance(verdict, Doubt):
                    verdict = ASKED if ask(verdict, column.column, column.label, assets) else None
                yield Decision(column, "", verdict or DESCRIBES)

    return rule


def ask(doubt: Doubt, column: Column, label: str, assets: Assets) -> bool:
    """Ask, unless the doubt is only about rows that are not handed over."""
    if not (rows := doubt.rows & assets.counted).any():
        return False
    amounts = assets.euros if doubt.amounts is None else doubt.amounts
    which, at_stake = assets.checks.stake(rows, amounts)
    shown = listing((quoted(cell, 40) for cell in cells_of(column, rows)), _MOST_CELLS)
    seen = Text(
        "Column {name} says {seen} on {which}.", name=titled(label), seen=shown, which=which
    )
    sentence = joined([seen, doubt.meaning])
    assets.checks.ask(sentence, label, at_stake, doubt.answers)
    return True


def empty(column: Unread) -> Verdict:
    return EMPTY if column.content == "nothing" else None


def switched_off(column: Unread) -> Verdict:
    field = understand(column.header).field or ""
    is_off = column.assets.checks.settings.columns.get(field) == ""
    return _NOT_CHOSEN if is_off else None


def another_unit(column: Unread) -> Verdict:
    """Doubt a currency, a set of books or a unit for the figures that were read."""
    header, found, assets = folded(column.header), set(map(folded, column.examples)), column.assets
    if len(found) > _MOST_GROUPS:
        return None
    is_currency = column.content == "text" and re.search(_CURRENCY, header)
    if any(says(cell, "other_money") for cell in found) or (is_currency and found - _EURO):
        rows = column.labels.where(lambda name: folded(name) not in _EURO)
        meaning = Text("That seems another currency, but the amounts were read as euros.")
        return Doubt(rows, meaning, assets.leaving_out(rows))
    if len(found) == 1 and says(column.examples[0], "second_book"):
        meaning = Text(
            "Lives in the tax books often differ from the commercial ones. Export those, or give"
            " standard lives."
        )
        return Doubt(assets.checks.assets, meaning)
    if any(map(scale_in_note, column.examples)):
        rows = column.labels.where(scale_in_note)
        return Doubt(rows, Text("That may be the unit of the amounts, and was not applied."))
    if not (life := assets.decisions.fields.get("life")):
        return None
    is_open = not understand(life.header).life_unit and column.could_be_unit_of(life)
    if is_open and (column.says("unit_hint") or len(set(map(per_year, column.examples))) > 1):
        own = 12 if assets.life_unit == "months" else 1
        rows = column.labels.where(lambda name: per_year(name) not in (0, own))
        return Doubt(rows, Text("That may be the unit of the life."), column.read_as("life_unit"))
    is_alike = column.header[:2] == life.header[:2] or column.says("life_hint")
    is_beside = column.at == life.at + 1 and is_alike and not column.says("remaining")
    if is_beside and column.content == "numbers" and np.nanmax(column.numbers, initial=0) < 12:
        meaning = Text("That may be a part of the life.")
        return Doubt(column.labels.where(bool), meaning, column.read_as("extra_months"))
    return None


def another_start(column: Unread) -> Verdict:
    """Hold a date against the one that was read."""
    assets = column.assets
    if column.says("ending", "end"):
        return None
    is_a_start = understand(column.header).field == "year" or column.says("original")
    is_a_start |= column.says("year_hint", "in_service_hint") and not column.says(
        "harmless", "label"
    )
    if is_a_start and "year" in assets.checks.settings.columns:
        return _NOT_CHOSEN
    if not is_a_start and (column.is_harmless_by_name or column.says("label")):
        return _DATES
    dated = (column.dates > 0) & assets.counted
    if not (differs := dated & (column.dates != assets.year)).any():
        return REPEATS
    # An order or an invoice comes a year before the asset. An older date may be the true start.
    rows = differs if is_a_start else differs & (column.dates < assets.year - 1)
    if np.isin(column.dates - assets.year, (0, 1))[column.rows].all():
        rows = differs  # A date that follows every row's closely may be that of its first use.
    if rows.any() and assets.agrees_less(year=np.where(column.dates, column.dates, assets.year)):
        return Text("the book values follow the date that was read")
    if rows.any():
        meaning = Text(
            "That is another year than the one that was read. Depreciation may start then."
        )
        is_whole = (column.dates > 0)[assets.checks.assets].all()
        return Doubt(rows, meaning, column.read_as("year") if is_whole else ())
    return _DATES if (column.dates > 0)[column.rows].all() else None


def end_of_life(column: Unread) -> Verdict:
    """Hold a later date against the year in which the life ends."""
    assets, dates = column.assets, column.dates
    if column.is_harmless_by_name or column.says("derived_life"):
        return _DATES
    dated = (dates > 0) & assets.counted & (dates != assets.retired) & (assets.life != 0)
    with np.errstate(invalid="ignore"):
        gap = dates - (assets.year + assets.life)
        is_the_end, is_early = dated & (np.abs(gap) <= 1), dated & ~(gap >= -1)
    is_full = (dates > 0)[column.rows].mean() > 0.5
    is_the_life = 2 * is_the_end.sum() >= dated.sum() or column.says("depreciation", "life_hint")
    if is_full and (off := dated & ~is_the_end).any() and is_the_life:
        meaning = Text("That contradicts the life that was read.")
        fields = ["end_of_life", "retired"] if is_early.any() else ["end_of_life"]
        return Doubt(off, meaning, column.read_as(*fields))
    if is_early.any():
        meaning = Text("That is before the end of the life, so the asset may have been retired.")
        return Doubt(is_early, meaning, column.read_as("retired"))
    return _DATES


def another_life(column: Unread) -> Verdict:
    """Hold a life, a rate or a year's depreciation against the life that was read."""
    assets, implied = column.assets, lives.implied_by(column, column.assets)
    is_a_life = column.says("other_life") and not column.says("money")
    if not (implied or is_a_life or understand(column.header).field == "life"):
        return None
    if column.says("remaining"):
        return _remaining(column)
    if column.says("derived_life"):
        return DESCRIBES
    if column.assets.checks.settings.columns.keys() & {*LIFE_FIELDS}:
        return _NOT_CHOSEN
    field, other = implied or ("life", parse_numbers(column.column, ",").values)
    # Depreciation may be that of a month or a quarter, and a first or last year is broken.
    is_yearly = field == "yearly_depreciation"
    same = (1, 2, 4, 12) if is_yearly else (1, 12)
    differs = (other > 0) & (assets.life > 0 if implied else True)
    differs &= ~np.any([np.isclose(other, assets.life * n, 0.02 * bool(implied)) for n in same], 0)
    if not differs.any() or (is_yearly and differs.sum() < (other > 0).sum() / 2):
        return None if implied else REPEATS
    if all(assets.agrees_less(life=np.where(differs, other / n, assets.life)) for n in (1, 12)):
        return Text("the book values follow the life that was read")
    meaning = Text("That is another life than the one that was read, and may be the one to use.")
    return Doubt(differs, meaning, column.read_as(field))


def _remaining(column: Unread) -> Verdict:
    """Each life less what remains of it must end on one date, in years or in months."""
    assets, left = column.assets, np.nan_to_num(profile.roughly(column.column))
    rows = (left > 0) & (assets.life > 0) & assets.counted & assets.in_service
    if column.says("technical") or rows.sum() < 2:
        return DESCRIBES
    ends = [assets.year + assets.life - left / per for per in (1, 12)]
    apart = (rows & (np.abs(each - np.median(each[rows])) > 2) for each in ends)
    off = min(apart, key=np.count_nonzero)
    return Doubt(off, Text("That contradicts the life that was read."))


def telling_words(column: Unread) -> Verdict:
    """Doubt the cells that tell of a sale, a later year or money."""
    assets, cells = column.assets, column.column
    rows = gone_in_words(cells, assets)
    if not rows.any() and not column.is_harmless_by_name:
        rows = _dated_remarks(column)
    if rows.any():
        return in_service_after_all(rows, cells, column.label, assets)
    if (rows := saying(cells, "no_investment") & assets.counted).any():
        return Doubt(rows, NO_COST, assets.leaving_out(rows))
    if len(column.examples) < FEW and kind_or_category(column):
        return None
    rows = holding(cells, _AMOUNT_IN_TEXT) | saying(cells, "contribution", "received")
    rows &= assets.invested & assets.counted & (assets.euros > 0)
    for kind in assets.sides.keys() & {*CONTRIBUTIONS}:
        rows &= assets.sides[kind] == 0
    meaning = Text(
        "The asset is valued in full. If money was received for it, put that in a column Subsidie"
        " or BAK."
    )
    return Doubt(rows, meaning) if rows.any() else None


def gone_in_words(column: Column, assets: Assets) -> Mask:
    """Find the cells that say sold, unfinished or somebody else's, on rows that are valued."""
    in_service: Mask = assets.counted & assets.in_service & (assets.euros > 0)
    if "disposal" in assets.sides:
        in_service &= assets.sides["disposal"] == 0
    return saying(column, "gone", "unfinished", "not_owned") & in_service


def in_service_after_all(rows: Mask, column: Column, label: str, assets: Assets) -> Doubt:
    offered = []
    # In place of another column of statuses, this one would bring back what that has retired.
    if "status" not in assets.column and column is not assets.column.get("description"):
        for cell in cells_of(column, rows)[:_MOST_CELLS]:
            status = "under_construction" if says(cell, "unfinished") else "retired"
            offered.append(answers.status_in(label, cell, status))
    meaning = Text("The asset is valued all the same, as the company's own and in service.")
    return Doubt(rows, meaning, [*offered, *assets.leaving_out(rows)])


def _dated_remarks(column: Unread) -> Mask:
    """A sentence about a later year tells of something that happened to the asset."""
    assets, cells = column.assets, column.column
    rows = np.flatnonzero(holding(cells, _SENTENCE_WITH_YEAR) & assets.counted)
    later = np.zeros(len(cells), bool)
    if len(rows) < assets.counted.sum() or column.says("remark"):
        for row in rows[:FEW]:
            year = max(map(int, re.findall(r"(?:19|20)\d\d", cells[row])))
            is_news = year > assets.year[row] + 1 and not (assets.retired[row] or assets.gone[row])
            later[row] = is_news and not says(cells[row], "harmless", "measure", "harmless_cell")
    return later


def kind_or_category(column: Unread) -> Verdict:
    """Doubt the cells that name a kind or a category, other than the one that was read."""
    if len(column.examples) >= FEW:
        return None
    assets, labels = column.assets, column.labels
    rows = labels.where(lambda name: row_kind(name) in (*CONTRIBUTIONS, "start_gaw", "disposal"))
    rows &= assets.invested & assets.in_service
    if (rows & assets.counted & (assets.euros > 0)).any():
        meaning = Text("That counts as an investment, but the column may give the kind of row.")
        return Doubt(rows, meaning, column.read_as("kind"))
    outside, doubtful = assets.demarcation
    # "Overig" stands in many a column that is not about the asset's class.
    rows = labels.where(lambda name: recognise_category(name) in set(outside) - {"other"})
    if doubtful:  # A row that has such a category gets the valuation's own question.
        is_named = labels.where(lambda name: recognise_category(name) in doubtful)
        rows |= is_named & assets.category.among("")
    meaning = Text("That is valued, although such a category is not handed over.")
    offered = [*column.read_as("category"), *assets.leaving_out(rows)]
    return Doubt(rows, meaning, offered) if (rows & assets.counted).any() else None


def groups(column: Unread) -> Verdict:
    """A few names that divide the rows may be several networks, owners or books."""
    assets, is_text = column.assets, column.content == "text"
    is_free_text = understand(column.header).field in ("method", "id", "description")
    if is_text and (is_free_text or column.says("remark")):
        return DESCRIBES
    if len(column.examples) >= FEW and (is_text or not column.says("splits")):
        return DESCRIBES
    # A code that only sold assets have divides nothing.
    labels, rows = column.labels, np.flatnonzero(assets.counted & assets.in_service)
    codes = labels.codes[rows]
    used = [labels.names[code] for code in np.unique(codes)]
    meaning = Text(
        "That divides the rows, which are all valued together. Perhaps only some are handed over,"
        " or these are kavels."
    )
    if len(used) < 2:
        is_telling = column.says("ending", "contribution") and any(used)
        is_denial = all(status_of(name) == "no" for name in used)
        is_alike = not is_telling or is_denial
        return Text("the same on every row") if is_alike else Doubt(labels.where(bool), meaning)
    if profile.follows_from(codes, assets.kavel.merged().codes[rows]):
        return REPEATS
    named = [name for name in used if name]
    are_networks = sum(says(name, "network") for name in named) >= max(2, len(named) / 2)
    if not are_networks and not column.says("splits", "contribution", "ending"):
        are_codes = not is_text or column.says("label")
        most = min(_MOST_CODES, len(rows) // 3) if are_codes else len(rows) * 2 // 3
        # Two rows with a name each are no groups; one with a name and one without may be.
        are_many = len(used) > min(_MOST_GROUPS, max(2, most)) or len(named) == len(rows)
        if are_many or column.is_harmless_by_name or _describe(named):
            return DESCRIBES
    if not are_networks and assets.has_classes_like(codes, rows, column.says("splits")):
        return REPEATS
    sizes = np.bincount(codes, np.abs(assets.euros[rows]))
    firsts = (rows[(codes == code).argmax()] for code in np.argsort(-sizes)[:_MOST_GROUPS])
    cells = dict.fromkeys(column.column[row] for row in firsts)
    offered = [answers.only_rows(column.label, cell) for cell in cells]
    rest = np.isin(np.arange(len(labels.codes)), rows[codes != sizes.argmax()])
    return Doubt(rest, meaning, [*offered, *column.read_as("kavel")])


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
