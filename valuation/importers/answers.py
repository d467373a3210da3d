"""The answers that any table can ask for. `table` is the path of its settings in the scenario."""

from collections.abc import Sequence

from valuation.base.findings import Answer
from valuation.base.messages import Text, exact, listing, quoted
from valuation.base.toml_lines import path_of
from valuation.settings.categories import CATEGORIES
from valuation.settings.register import ROW_KINDS

LIVES_FROM_BOOKS = Answer(
    Text("Work the lives out from the book values"), {"register.lives_from_books": True}
)


def decimal_marks(table: str) -> list[Answer]:
    return [
        Answer(Text("The decimal mark is a comma"), {f"{table}.decimal": ","}),
        Answer(Text("The decimal mark is a point"), {f"{table}.decimal": "."}),
    ]


def in_units_of(euros: float, table: str) -> Answer:
    labels = {
        1.0: Text("The amounts are whole euros"),
        1000.0: Text("The amounts are in thousands"),
    }
    other = Text("Multiply the amounts by {scale}", scale=exact(euros))
    return Answer(labels.get(euros, other), {f"{table}.amount_unit": euros})


def ignore_totals(table: str) -> Answer:
    return Answer(Text("Accept totals that do not match"), {f"{table}.check_totals": False})


def cells_mean(table: str, cells: Sequence[str], key: str) -> Answer:
    """Offer one meaning for these cells, under the register's `categories` or `kinds`."""
    shown, meaning = listing(map(quoted, cells), 3), (CATEGORIES | ROW_KINDS)[key]
    label = Text("{cell} means {kind:lower}", cell=shown, kind=meaning)
    return Answer(label, {path_of("register", table, cell): key for cell in cells[:200]})
