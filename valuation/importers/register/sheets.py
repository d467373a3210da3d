"""Which sheets of a workbook make up the register, and what the others may hold."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import pandas as pd
import pyarrow as pa

from valuation.base.errors import InputError
from valuation.base.findings import MOST_OFFERED, Answer
from valuation.base.messages import Text, listing, quoted, suggestion
from valuation.importers.register import answers
from valuation.importers.register.headers import understand
from valuation.importers.register.labels import without_kavel_word
from valuation.reading.cells.column import Column
from valuation.reading.table import Table
from valuation.reading.vocabulary import says, status_of
from valuation.settings.categories import CONTRIBUTIONS, recognise_category, recognise_kind
from valuation.settings.register import RegisterSettings

_UNNAMED = re.compile(
    r"(?i)(?:blad|sheet|tabel|table|tabelle|pagina|page)?\s*\d*|.*(?:19|20)\d\d.*"
)


@dataclass
class Choice:
    """`registers` are read as one. `contributions` are read if that is safe."""

    registers: list[Table]
    contributions: list[Table] = field(default_factory=list)
    others: list[Table] = field(default_factory=list)
    is_given: bool = False
    are_phases: bool = False

    def reading(self, *names: str) -> Answer:
        """Offer these sheets as the register. Those with contributions stay in."""
        received = (table.sheet or "" for table in self.contributions)
        return answers.read_sheets(*dict.fromkeys([*names, *received]))


def choose_sheets(tables: Sequence[Table], settings: RegisterSettings) -> Choice:
    if tables[0].sheet is None:
        return Choice(list(tables))
    if settings.sheet is not None:
        names = [settings.sheet] if isinstance(settings.sheet, str) else settings.sheet
        given = list(dict.fromkeys(_named(tables, name) for name in names))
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


def _named(tables: Sequence[Table], name: str) -> Table:
    key = name.strip().casefold()
    for table in tables:
        if (table.sheet or "").strip().casefold() == key:
            return table
    file = tables[0].name
    for sheet, why in tables[0].unread_sheets.items():
        if sheet.strip().casefold() == key:
            raise InputError(why, file=file)
    known = [table.sheet or "" for table in tables]
    why = Text(
        "there is no sheet {name} with cells. {hint}",
        name=quoted(name),
        hint=suggestion(name, known),
    )
    raise InputError(why, file=file)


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
    if without_kavel_word(name) != name or (
        not choice.is_given and not choice.are_phases and _are_kavels(choice)
    ):
        return {"kavel": sheet_column(without_kavel_word(name), len(table))}
    return {}


def _are_kavels(choice: Choice) -> bool:
    names = [table.sheet or "" for table in choice.registers]
    return not any(recognise_category(name) or status_of(name) for name in names)


def sheet_column(cell: str, rows: int) -> Column:
    return Column(Text("sheet", context="column"), pa.repeat(cell, rows))


def refuse_unless_parts(choice: Choice, rows: Sequence[pd.DataFrame] = ()) -> None:
    """Sheets make one register only when each has a name of its own and assets of its own."""
    names = [table.sheet or "" for table in choice.registers]
    if len(names) < 2 or choice.is_given:
        return
    is_named = not any(_UNNAMED.fullmatch(name.strip()) or says(name, "version") for name in names)
    if not is_named or overlap(rows):
        why = Text(
            "several sheets hold such a table: {names}. Choose one, or read them as one register.",
            names=listing(map(quoted, names)),
        )
        raise InputError(
            why,
            [*(choice.reading(name) for name in names[:MOST_OFFERED]), choice.reading(*names)],
            file=choice.registers[0].name,
        )


def overlap(rows: Sequence[pd.DataFrame]) -> bool:
    """Tell whether a sheet shares most rows with others, as a copy or last year's export does."""
    if len(rows) < 2:
        return False
    every = pd.concat([each[["year", "amount"]] for each in rows], keys=range(len(rows)))
    sheet = pd.Series(every.index.get_level_values(0), every.index)
    sheets = sheet.groupby([every["year"], every["amount"]]).transform("nunique")
    return bool(((sheets > 1).groupby(level=0).mean() > 0.5).any())
