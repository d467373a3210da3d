"""A table whose columns are being chosen: what the first rules look at."""

from functools import cached_property

from valuation.base.errors import InputError
from valuation.base.findings import MOST_OFFERED
from valuation.base.messages import Text, bilingual, joined, listing, one_of, quoted
from valuation.importers.answers import LIVES_FROM_BOOKS
from valuation.importers.columns.names import find_column, no_such_column
from valuation.importers.columns.profile import (
    Profile,
    content_of,
    could_be_money,
    profiles,
    rows_of_data,
)
from valuation.importers.columns.rules import Decisions
from valuation.importers.register import answers
from valuation.importers.register.context import Context
from valuation.importers.register.headers import understand
from valuation.importers.register.lives import field_of_depreciation
from valuation.reading.cells.column import by_letter
from valuation.reading.table import Table
from valuation.reading.vocabulary import says
from valuation.settings.index import setting
from valuation.settings.register import (
    BALANCES,
    FIELD_LABELS,
    LIFE_FIELDS,
    SIDE_AMOUNTS,
    RegisterSettings,
)

_EXAMPLES = {"year": "Activeringsdatum", "amount": "Aanschafwaarde", "life": "Afschrijvingstermijn"}
_MOST_TRIED = 60


class Choosing:
    """`header_rows` are as they were written. `by_year` is the flag from by_year.py, if any."""

    def __init__(
        self,
        table: Table,
        settings: RegisterSettings,
        context: Context,
        header_rows: list[list[str]],
        by_year: bool | None,
    ) -> None:
        self.table, self.settings, self.context, self.by_year = table, settings, context, by_year
        self.header_rows = header_rows
        self.decisions = Decisions(profiles(table, rows_of_data(table, len(header_rows) - 1)))
        self.fields = self.decisions.fields
        # The columns whose headers name a field alike, for the cells to choose among.
        self.rivals: dict[str, list[Profile]] = {}
        # The columns whose cells contradict their header.
        self.misnamed: set[Profile] = set()
        # The unit of life with which the book values agree; None if they prove no reading.
        self.proven_unit: str | None = None

    def wants(self, field: str) -> bool:
        # A line's subsidy or book value cannot be divided over the years of its investments.
        if field in self.settings.columns or (self.by_year is not None and field in SIDE_AMOUNTS):
            return False
        return not self.fields.keys() & (LIFE_FIELDS if field in LIFE_FIELDS else {field})

    @cached_property
    def by_name(self) -> dict[str, list[Profile]]:
        """The columns that the settings leave, by the field that their header names."""
        found: dict[str, list[Profile]] = {}
        for each in self.decisions.open:
            found.setdefault(understand(each.header).field or "", []).append(each)
        return found

    def unknown(self, *also: str) -> list[Profile]:
        """List the open columns with an unknown header, but none that the user accepted unread."""
        return [
            each
            for each in self.decisions.open
            if (each in self.misnamed or understand(each.header).field in (None, *also))
            and not self.context.accepts(each.label)
        ][:_MOST_TRIED]

    def require(self, *, life: bool) -> None:
        """Refuse a table without a year, an amount, or anything that gives a life."""
        amount = self.fields.get("amount")
        if amount and content_of([amount.header]) == "numbers":
            why = Text("the table has no header. Put a row with the names of its columns on top.")
            raise InputError(why, **self.table.where)
        missing = [field for field in ("year", "amount") if field not in self.fields]
        # With categories, the scenario's standard lives can stand in.
        if (life or missing) and not self.fields.keys() & {"category", *LIFE_FIELDS}:
            missing += ["life"] * (not self.settings.lives_from_books)
        if missing:
            raise self._no_column(missing)

    def _no_column(self, missing: list[str]) -> InputError:
        table = self.table
        line, headers = table.header_line, " ".join(table.header)
        missed = Text(
            "no column for the {fields}, such as {examples}; {where} has {found}. Say which column"
            " that is in {key}.",
            fields=one_of(map(_in_words, missing)),
            examples=one_of(quoted(_EXAMPLES[field]) for field in missing),
            where=Text("line {line}", line=line) if line else Text("the header"),
            found=listing(map(quoted, filter(None, table.header)), 20) or Text("nothing"),
            key=setting("register.columns"),
        )
        parts = [missed]
        if "amount" in missing and "book_value" in self.fields:
            parts += [Text("A book value is not the amount: that is what the asset cost when new.")]
        if "life" in missing and says(headers, "remaining"):
            why = Text("A remaining life is not the life: that counts from the year of investment.")
            parts += [why]
        # No rule dared take these, but the user may know better.
        offered = [
            answers.read_as(field, each.label)
            for field in missing
            for each in self.unknown()
            if each.content == ("dates" if field == "year" else "numbers")
            and not each.says("remaining", "balance_hint")
            and (len(each.examples) > 1 or len(each.rows) < 3)
            and (field != "life" or not could_be_money(each))
        ]
        for each in self.decisions.open if missing == ["life"] else ():
            if field := field_of_depreciation(each, self.fields["amount"].numbers):
                offered.insert(0, answers.read_as(field, each.label))
        if missing == ["life"] and self.fields.keys() & {*BALANCES}:
            offered.insert(0, LIVES_FROM_BOOKS)
        return InputError(joined(parts), offered[: 2 * MOST_OFFERED], **table.where)


def named(table: Table, name: str, key: str) -> int:
    """Find the column that the setting `register.<key>` names."""
    if not (found := find_column(table, name)):
        raise no_such_column(table, name, f"register.{key}")
    found = [at for at in found if not table.columns[at].blank.all()] or found[:1]
    if not all(table.columns[at].text.equals(table.columns[found[0]].text) for at in found):
        field = key.removeprefix("columns.")
        why = Text("several columns are called {name}. Name one by its letter.", name=quoted(name))
        letters = (by_letter(table.places.get(at, at)) for at in found)
        offered = [answers.read_as(field, letter) for letter in letters if field != key]
        raise InputError(why, offered, **table.where)
    return found[0]


def _in_words(field: str) -> str:
    """English calls a field by its key, and Dutch by its label."""
    return bilingual(field, Text("{label:lower}", label=FIELD_LABELS[field]).to("nl"))
