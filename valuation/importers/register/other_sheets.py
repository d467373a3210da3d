"""The sheets of a workbook that were not read. Each is harmless, or becomes a question."""

from itertools import pairwise

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from valuation.base.findings import Question, ask
from valuation.base.messages import Text, euros, listing, quoted
from valuation.importers.columns.profile import Profile, content_of, looks_like_money, saying
from valuation.importers.columns.rules import ASKED
from valuation.importers.register.headers import MONEY_FIELDS, understand
from valuation.importers.register.model import Fate
from valuation.importers.register.sheets import Choice, kind_of
from valuation.reading.cells.column import Column
from valuation.reading.cells.numbers import parse_numbers
from valuation.reading.table import Table
from valuation.reading.vocabulary import says
from valuation.settings.index import setting

_NOT_CHOSEN = Text("not chosen in {sheet_key}", sheet_key=setting("register.sheet"))
_NO_AMOUNTS = Text("no amounts or ids of assets")
_SUMS = Text("sums of the register")
_MOST_COLUMNS = 60
_MOST_COVER_ROWS = 30
_MOST_ROWS = 100_000


def judge_sheet(table: Table, choice: Choice, rows: pd.DataFrame) -> tuple[Fate, Question | None]:
    name = table.sheet or ""
    is_rival = table.score > 1 or 1 == table.score >= choice.registers[0].score
    if choice.is_given and is_rival and not kind_of(table) and not says(name, "ending"):
        return Fate(name, "", _NOT_CHOSEN), None
    columns = [_with_top(table, at) for at in range(min(len(table.columns), _MOST_COLUMNS))]
    columns = _without_labelled_numbers(columns)
    amounts = [found for column in columns if len(found := _amounts(column, rows))]
    unexplained = [each for each in amounts if not _are_sums(each, rows)]
    is_telling = says(name, "contribution", "gone", "ending") or table.score > 1
    if unexplained or (amounts and is_telling):
        at_stake = max(_total(each) for each in unexplained or amounts)
        seen = Text("amounts of {at_stake}", at_stake=euros(at_stake))
    elif (named := _named_rows(columns, rows)).any() and (is_telling or not _describes(table)):
        at_stake = float(rows["amount"][named].abs().sum())
        seen = Text("the ids of assets that cost {at_stake}", at_stake=euros(at_stake))
    else:
        return Fate(name, "", _SUMS if amounts else _NO_AMOUNTS), None
    return Fate(name, "", ASKED), ask_about_sheet(
        table, choice, seen, at_stake, has_amounts=bool(amounts)
    )


def ask_about_sheet(
    table: Table, choice: Choice, seen: Text, at_stake: float | None, *, has_amounts: bool = True
) -> Question:
    name = quoted(table.sheet)
    read = listing(quoted(each.sheet) for each in choice.registers)
    sheet = Text("Sheet {name}", name=name)
    if table.hidden:
        sheet = Text("The hidden sheet {name}", name=name)
    own, chosen = table.sheet or "", [each.sheet or "" for each in choice.registers]
    options: list[list[str]] = []
    remedy = Text("If they are contributions or costs, put them in a column of the register.")
    if says(table.sheet or "", "gone", "ending") or not has_amounts:
        remedy = Text("If those assets are gone, give them a date of retirement in the register.")
    elif table.score >= 1 and choice.is_given:
        options = [[*chosen, own]]
        remedy = Text("It may belong to the register.")
    elif table.score >= 1:
        options = [[*chosen, own], [own], chosen[:1]]
        remedy = Text("It may belong to the register, be the register itself, or be an old copy.")
    elif not choice.is_given and choice.registers[0].hidden:
        options = [[own]]
        remedy = Text("If it is the register, read that sheet and name its columns.")
    sentence = Text(
        "{sheet} was not read, but holds {seen}. The register comes from {read}. {remedy}",
        sheet=sheet,
        seen=seen,
        read=read,
        remedy=remedy,
    )
    return ask(sentence, table.sheet or "", at_stake, [choice.reading(*names) for names in options])


def _with_top(table: Table, at: int) -> Column:
    """A sheet that is no table has its figures in and above the supposed header too."""
    column = table.columns[at].take(slice(_MOST_ROWS))
    top = [row[at] for row in table.above.values() if at < len(row)]
    cells = pa.concat_arrays([pa.array([*top, column.name], pa.string()), column.raw])
    return Column(column.name, cells)


def _without_labelled_numbers(columns: list[Column]) -> list[Column]:
    """On a cover sheet, the cell to the left says what a number is: "KvK-nummer"."""
    cleared = columns[:1]
    for left, column in pairwise(columns):
        is_label = saying(left, "harmless", "measure", "label") & ~saying(left, "money")
        is_label &= len(left) <= _MOST_COVER_ROWS and not says(column.name, "money")
        cleared.append(Column(column.name, pc.if_else(is_label, "", column.raw)))
    return cleared


def _amounts(column: Column, rows: pd.DataFrame) -> np.ndarray:
    """A column's figures, if they could be money on the register's scale."""
    is_money = says(column.name, "money") or understand(column.name).field in MONEY_FIELDS
    if not is_money and (
        says(column.name, "harmless", "measure", "label", "remark") or understand(column.name).field
    ):
        return np.zeros(0)
    texts = Profile(0, "", column, np.arange(len(column))).examples
    texts = (
        [text for text in texts if content_of([text]) == "numbers"]
        if len(texts) < 50
        else texts[1:]
    )
    if content_of(texts) != "numbers":
        return np.zeros(0)
    figures = np.nan_to_num(np.fmax(*(np.abs(parse_numbers(column, m).values) for m in ",.")))  # type: ignore[arg-type]
    figures = figures[(figures != 0) & (is_money | (figures < 1900) | (figures > 2200))]
    typical = np.full(len(figures), rows["amount"].abs().median())
    is_money = is_money or (len(figures) > 0 and looks_like_money(texts, figures, typical))
    return figures if is_money else np.zeros(0)


def _total(figures: np.ndarray) -> float:
    """Without a total at the end."""
    total = float(figures.sum())
    return total / 2 if len(figures) > 2 and abs(total - 2 * figures[-1]) < 1 else total


def _are_sums(figures: np.ndarray, rows: pd.DataFrame) -> bool:
    """Whether these are totals of the register, as on a cover sheet."""
    for amount in (rows["amount"], rows["in_books"]):
        sums = [[amount.sum()]] + [
            amount.groupby(rows[by], observed=True).sum().tolist()
            for by in ("category", "kavel", "kind", "year", "sheet")
        ]
        known = np.round(np.abs(np.concatenate(sums)))
        if np.isin(np.round(figures), known).all() and abs(_total(figures) - known[0]) <= 1:
            return True
    return False


def _named_rows(columns: list[Column], rows: pd.DataFrame) -> np.ndarray:
    """The register's rows whose id stands in a column that is mostly such ids."""
    ids = pa.array(rows["id"], pa.string())
    for column in columns:
        # Any list that counts 1, 2, 3 would match a register that does.
        own = column.text.filter(pc.greater(pc.utf8_length(column.text), 1))
        found = pc.sum(pc.is_in(own, ids)).as_py() or 0
        if found and found >= (len(own) - 2) / 2:
            return np.asarray(pc.is_in(ids, own))
    return np.zeros(len(rows), bool)


def _describes(table: Table) -> bool:
    """A list of the assets' addresses or sizes."""
    names = [name for name in table.header if understand(name).field not in ("id", "description")]
    has_words = any(saying(column, "gone", "not_owned").any() for column in table.columns)
    return (
        bool(names)
        and all(says(name, "harmless", "measure", "label") for name in names)
        and not has_words
    )
