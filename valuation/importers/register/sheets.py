"""Which sheets of a workbook make up the register, and what the others may hold."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from valuation.base.errors import InputError
from valuation.base.findings import MOST_OFFERED, Answer, Question, ask
from valuation.base.messages import Text, euros, listing, quoted
from valuation.finance.arrays import Floats
from valuation.importers.columns.profile import Profile, content_of, looks_like_money, saying
from valuation.importers.columns.rules import ASKED
from valuation.importers.register import answers
from valuation.importers.register.headers import MONEY_FIELDS, understand
from valuation.importers.register.model import Fate
from valuation.reading.cells.column import Column
from valuation.reading.cells.numbers import MARKS, parse_numbers
from valuation.reading.table import Table, sheet_named
from valuation.reading.vocabulary import says, status_of
from valuation.settings.categories import (
    CONTRIBUTIONS,
    recognise_category,
    recognise_kind,
    without_kavel_word,
)
from valuation.settings.index import setting
from valuation.settings.register import RegisterSettings

_UNNAMED = re.compile(
    r"(?i)(?:blad|sheet|tabel|table|tabelle|pagina|page)?\s*\d*|.*(?:19|20)\d\d.*"
)
_NOT_CHOSEN = Text("not chosen in {sheet_key}", sheet_key=setting("register.sheet"))
_NO_AMOUNTS = Text("no amounts or ids of assets")
_SUMS = Text("sums of the register")
_MOST_COLUMNS = 60
_MOST_COVER_ROWS = 30
_MOST_ROWS = 100_000


@dataclass
class Choice:
    """`registers` are read as one. `contributions` are read if that is safe."""

    registers: list[Table]
    contributions: list[Table] = field(default_factory=list)
    others: list[Table] = field(default_factory=list)
    is_given: bool = False
    are_phases: bool = False

    @property
    def names(self) -> list[str]:
        return [table.sheet or "" for table in self.registers]

    def reading(self, *names: str) -> Answer:
        """Offer these sheets as the register. Those with contributions stay in."""
        received = (table.sheet or "" for table in self.contributions)
        return answers.read_sheets(*dict.fromkeys([*names, *received]))


def choose_sheets(tables: Sequence[Table], settings: RegisterSettings) -> Choice:
    if tables[0].sheet is None:
        return Choice(list(tables))
    if settings.sheet is not None:
        names = [settings.sheet] if isinstance(settings.sheet, str) else settings.sheet
        given = list(dict.fromkeys(sheet_named(tables, name) for name in names))
        received = [table for table in given if len(given) > 1 and kind_of(table)]
        registers = [table for table in given if table not in received] or [received.pop(0)]
        return Choice(registers, received, [t for t in tables if t not in given], is_given=True)
    received = [t for t in tables if kind_of(t) and not t.hidden]
    candidates = [table for table in tables if table not in received]
    if not any(table.score >= 1 or len(table.columns) > 4 for table in candidates):
        candidates, received = list(tables), []
    best = max(map(_rank, candidates))
    registers = [table for table in candidates if _rank(table) == best]
    # A list of what was sold may repeat the register's rows, or be all that is left of them.
    registers = [t for t in registers if not says(t.sheet or "", "gone", "ending")] or registers
    if best[1] < 1:
        registers = [table for table in registers if table.header == registers[0].header]
    others = [table for table in candidates if table not in registers]
    is_divided = bool(settings.kavel or settings.allocation)
    are_phases = not is_divided and all(says(t.sheet or "", "phase") for t in registers)
    return Choice(registers, received, others, are_phases=are_phases)


def _rank(table: Table) -> tuple[bool, float, bool]:
    """A whole register in sight goes before a hidden one, which is often last year's."""
    score = math.ceil(table.score) if table.score >= 1 else table.score
    return score > 1 and not table.hidden, score, not table.hidden


def kind_of(table: Table) -> str | None:
    """The kind of contribution that a sheet lists, by its name or its only amount."""
    if (named := recognise_kind(table.sheet or "")) in CONTRIBUTIONS:
        return named
    fields = {understand(name).field for name in table.header}
    kinds = [kind for kind in CONTRIBUTIONS if kind in fields]
    has_costs = fields & {"amount", "opening", "closing", "book_value"}
    return kinds[0] if len(kinds) == 1 and not has_costs else None


def labels_from_name(table: Table, choice: Choice) -> dict[str, Column]:
    """What a sheet's name says of its rows, when it is one of several."""
    name = table.sheet or ""
    if len(choice.registers) < 2:
        return {}
    if recognise_category(name) or status_of(name) == "under_construction":
        return {"category": sheet_column(name, len(table))}
    if status_of(name) in ("retired", "disposal"):
        return {"status": sheet_column(name, len(table))}
    is_open = not choice.is_given and not choice.are_phases
    are_kavels = not any(recognise_category(each) or status_of(each) for each in choice.names)
    if without_kavel_word(name) != name or (is_open and are_kavels):
        return {"kavel": sheet_column(without_kavel_word(name), len(table))}
    return {}


def sheet_column(cell: str, rows: int) -> Column:
    return Column(Text("sheet", context="column"), pa.repeat(cell, rows))


def refuse_unless_parts(choice: Choice, rows: Sequence[pd.DataFrame] = ()) -> None:
    """Sheets make one register only when each has a name of its own and assets of its own."""
    if len(names := choice.names) < 2 or choice.is_given:
        return
    is_named = not any(_UNNAMED.fullmatch(name.strip()) or says(name, "version") for name in names)
    if not is_named or overlap(rows):
        why = Text(
            "several sheets hold such a table: {names}. Choose one, or read them as one register.",
            names=listing(map(quoted, names)),
        )
        offered = [*map(choice.reading, names[:MOST_OFFERED]), choice.reading(*names)]
        raise InputError(why, offered, file=choice.registers[0].name)


def overlap(rows: Sequence[pd.DataFrame]) -> bool:
    """Tell whether a sheet shares most rows with others, as a copy or last year's export does."""
    if len(rows) < 2:
        return False
    every = pd.concat([each[["year", "amount"]] for each in rows], keys=range(len(rows)))
    sheet = pd.Series(every.index.get_level_values(0), every.index)
    sheets = sheet.groupby([every["year"], every["amount"]]).transform("nunique")
    return bool(((sheets > 1).groupby(level=0).mean() > 0.5).any())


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
    question = ask_about_sheet(table, choice, seen, at_stake, has_amounts=bool(amounts))
    return Fate(name, "", ASKED), question


def ask_about_sheet(
    table: Table, choice: Choice, seen: Text, at_stake: float | None, *, has_amounts: bool = True
) -> Question:
    own, chosen = table.sheet or "", choice.names
    sheet = Text("Sheet {name}", name=quoted(own))
    if table.hidden:
        sheet = Text("The hidden sheet {name}", name=quoted(own))
    options: list[list[str]] = []
    remedy = Text("If they are contributions or costs, put them in a column of the register.")
    if says(own, "gone", "ending") or not has_amounts:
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
        read=listing(map(quoted, chosen)),
        remedy=remedy,
    )
    return ask(sentence, own, at_stake, [choice.reading(*names) for names in options])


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


def _amounts(column: Column, rows: pd.DataFrame) -> Floats:
    """A column's figures, if they could be money on the register's scale."""
    profile, field = Profile(0, "", column, np.arange(len(column))), understand(column.name).field
    is_money = profile.says("money") or field in MONEY_FIELDS
    if not is_money and (field or profile.says("harmless", "measure", "label", "remark")):
        return np.zeros(0)
    texts = profile.examples[1:]
    if len(profile.examples) < 50:
        texts = [text for text in profile.examples if content_of([text]) == "numbers"]
    if content_of(texts) != "numbers":
        return np.zeros(0)
    one, other = (np.abs(parse_numbers(column, mark).values) for mark in MARKS)
    figures: Floats = np.nan_to_num(np.fmax(one, other))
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
    are_harmless = all(says(name, "harmless", "measure", "label") for name in names)
    return bool(names) and are_harmless and not has_words
