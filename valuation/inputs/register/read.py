"""Reading a register from a file or a DataFrame."""

from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from valuation.errors import InputError
from valuation.inputs.register.headers import header_score
from valuation.inputs.register.settings import RegisterSettings
from valuation.reading.progress import progress
from valuation.reading.table import Table, open_table

if TYPE_CHECKING:
    import pandas as pd

    from valuation.inputs.register.model import Register


def read_register(
    source: "str | PathLike[str] | pd.DataFrame", settings: RegisterSettings | None = None
) -> "Register":
    """Read a CSV, TSV, xlsx, xls or ods file, or a DataFrame, which is left as it is.

    Raises InputError for a bad cell, and wherever the register has two readings.
    """
    settings = settings or RegisterSettings()
    with progress("Reading the register"):
        if isinstance(source, str | PathLike):
            table = _file_table(Path(source), settings)
        else:
            table = _frame_table(source, settings)
        from valuation.inputs.register.interpret import interpret

        return interpret(table, settings)


def _file_table(path: Path, settings: RegisterSettings) -> Table:
    return open_table(
        path,
        partial(header_score, chosen=settings.columns),
        sheet=settings.sheet,
        encoding=settings.encoding,
        separator=settings.separator,
    )


def _frame_table(frame: "pd.DataFrame", settings: RegisterSettings) -> Table:
    import pandas as pd

    from valuation.reading.frame import frame_table

    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"A register is a path or a DataFrame, not a {type(frame).__name__}.")
    return frame_table(frame, partial(header_score, chosen=settings.columns))
