"""The answers that any table can ask for. `table` is the path of its settings in the scenario."""

from collections.abc import Sequence

from valuation.base.findings import Answer
from valuation.base.messages import Text, exact, quoted
from valuation.base.toml_lines import path_of
from valuation.settings.categories import CATEGORIES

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


def category_is(names: Sequence[str], key: str) -> Answer:
    label = Text("{cell} means {kind:lower}", cell=quoted(names[0]), kind=CATEGORIES[key])
    return Answer(label, {path_of("register", "categories", name): key for name in names})
