"""Reading a register from a file or a DataFrame."""

from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from valuation.base.errors import InputError
from valuation.base.messages import Text
from valuation.importers.register.context import Context
from valuation.importers.register.headers import header_score
from valuation.reading.progress import progress
from valuation.reading.table import HeaderScore, Table, open_tables
from valuation.settings.register import RegisterSettings

if TYPE_CHECKING:
    import pandas as pd

    from valuation.importers.register.model import Register


def read_register(
    source: "str | PathLike[str] | pd.DataFrame",
    settings: RegisterSettings | None = None,
    context: Context | None = None,
) -> "Register":
    """Read any file of tables, or a DataFrame, which is left as it is.

    Raises InputError for a bad cell, and where no reading is possible or safe. Other doubts are
    questions among the register's warnings.
    """
    settings = settings or RegisterSettings()
    score = partial(header_score, chosen=settings.columns)
    with progress(Text("Reading the register")):
        if isinstance(source, str | PathLike):
            path, encoding, separator = Path(source), settings.encoding, settings.separator
            tables = open_tables(path, score, encoding=encoding, separator=separator)
        else:
            tables = [_frame_table(source, score)]
        # Only now, so that pandas can load while a large file is split: see head_start.py.
        from valuation.importers.register.workbook import read_tables

        return read_tables(tables, settings, context or Context())


def _frame_table(frame: object, score: HeaderScore) -> Table:
    import pandas as pd

    from valuation.reading.frame import frame_table

    if not isinstance(frame, pd.DataFrame):
        raise InputError(
            Text("A register is a path or a DataFrame, not a {name}.", name=type(frame).__name__)
        )
    return frame_table(frame, score)
