"""Finding the column that a setting names."""

from valuation.base.errors import InputError, Place
from valuation.base.messages import Text, quoted, suggestion
from valuation.base.words import folded
from valuation.importers.columns.profile import Profile
from valuation.reading.cells.column import by_letter, column_letters
from valuation.reading.table import Table
from valuation.settings.index import setting


def find_column(table: Table, name: str) -> list[int]:
    """List the columns with this header, or else the one that "column F" stands for."""
    header = table.header
    for same in (str.strip, folded):
        if matches := [at for at, own in enumerate(header) if same(own) == same(name) != ""]:
            return matches
    letters = (
        f"column{column_letters(table.places.get(at, at)).lower()}" for at in range(len(header))
    )
    return [at for at, own in enumerate(letters) if own == folded(name)]


def no_such_column(table: Table, name: str, key: str) -> InputError:
    """Refuse the setting with the path `key`, for a name that no column has."""
    return InputError(
        Text(
            "there is no column {name}, which the setting {key} names. {hint}",
            name=quoted(name),
            key=setting(key),
            hint=suggestion(name, filter(None, table.header)),
        ),
        **table.where | Place(key=setting(key)),
    )


def name_of(column: Profile, table: Table) -> str:
    return name_at(column.at, table)


def name_at(at: int, table: Table) -> str:
    """Give the name by which a setting finds this column and no other."""
    is_alone = find_column(table, table.label(at)) == [at]
    return table.label(at) if is_alone else by_letter(table.places.get(at, at))
