"""The settings that a register's questions suggest, in a form that can be applied."""

from collections.abc import Mapping, Sequence

from valuation.base.findings import Answer
from valuation.base.messages import Text, all_of, quoted
from valuation.base.toml_lines import path_of
from valuation.importers.answers import in_units_of
from valuation.reading.cells.column import Column, titled
from valuation.settings.register import FIELD_LABELS, LIFE_FIELDS

_STATUSES = {
    "retired": Text("sold or demolished"),
    "in_service": Text("in service"),
    "under_construction": Text("under construction"),
}

IN_MONTHS = Answer(Text("The lives are in months"), {"register.life_unit": "months"})
IN_YEARS = Answer(Text("The lives are in years"), {"register.life_unit": "years"})
IN_THOUSANDS = in_units_of(1000, "register")
IN_EUROS = in_units_of(1, "register")
FROM_1950 = Answer(
    Text("Years of two digits mean 1950 to 2049"), {"register.two_digit_years_from": 1950}
)
KEEP_RESIDUALS = Answer(
    Text("Keep the residual values in the GAW"), {"regulation.residual_values": True}
)


def read_as(field: str, column: str, read: Mapping[str, Column] | None = None) -> Answer:
    """Offer a column for a field. `read` has the columns that are read now, by their field."""
    label = Text(
        "Read column {name} as {field:lower}", name=titled(column), field=FIELD_LABELS[field]
    )
    rivals = LIFE_FIELDS if field in LIFE_FIELDS else (field,)
    if now := next((read[each] for each in rivals if read and each in read), None):
        label = Text("{label}, instead of column {name}", label=label, name=titled(now.name))
    return Answer(label, {f"register.columns.{field}": str(column)})


def not_read(field: str, column: str) -> Answer:
    label = Text("Do not read column {name}", name=titled(column))
    return Answer(label, {f"register.columns.{field}": ""})


def only_rows(column: str, cell: str) -> Answer:
    label = Text(
        "Value only the rows with {cell} in column {name}", cell=quoted(cell), name=titled(column)
    )
    return Answer(label, {path_of("register", "where", column): cell})


def meanings(cells: Sequence[str]) -> list[Answer]:
    """Offer each status for each cell. They count as in service now."""
    offered = [
        Answer(
            Text("{cell} means {status}", cell=quoted(cell), status=words),
            {path_of("register", "statuses", cell): status},
        )
        for status, words in _STATUSES.items()
        for cell in cells
    ]
    return [each.worth(0.0) if "in_service" in each.changes.values() else each for each in offered]


def status_in(column: str, cell: str, status: str) -> Answer:
    """Read a column as the status, with a meaning for one of its cells."""
    label = Text(
        "Rows that say {cell} are {status}", cell=quoted(cell, 40), status=_STATUSES[status]
    )
    meaning = path_of("register", "statuses", cell)
    return Answer(label, {"register.columns.status": str(column), meaning: status})


def carry_down(column: str, already: Sequence[str]) -> Answer:
    label = Text("Fill the blanks in column {name} from above", name=titled(column))
    return Answer(label, {"register.carry_down": [*already, str(column)]})


def read_sheets(*names: str) -> Answer:
    if len(names) == 1:
        label = Text("Read only sheet {name}", name=quoted(names[0]))
        return Answer(label, {"register.sheet": names[0]})
    label = Text("Read the sheets {names} as one register", names=all_of(map(quoted, names)))
    return Answer(label, {"register.sheet": list(names)})
