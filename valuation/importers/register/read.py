"""Reading a register from a file or a DataFrame."""

from dataclasses import replace
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from valuation.base import limits
from valuation.base.messages import Text
from valuation.importers.register.context import Context
from valuation.importers.register.headers import header_score
from valuation.reading.progress import progress
from valuation.reading.table import open_tables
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

    Raises InputError for a bad cell, and where no reading is possible or safe. What else could
    change the value is a question among the register's findings.
    """
    settings = settings or RegisterSettings()
    score = partial(header_score, chosen=settings.columns)
    with progress(Text("Reading the register")):
        if isinstance(source, str | PathLike):
            path, encoding, separator = Path(source), settings.encoding, settings.separator
            tables = open_tables(path, score, encoding=encoding, separator=separator)
        else:
            from valuation.reading.frame import frame_table

            tables = [frame_table(source, score)]
        # Only now, so that pandas can load while a large file is split: see head_start.py.
        from valuation.importers.register.workbook import read_tables

        register = read_tables(tables, settings, context or Context())
    size, cells = sum(map(len, tables)), sum(len(table) * len(table.columns) for table in tables)
    keeps_frame = not isinstance(source, str | PathLike) and size <= limits.MAX_ROWS_READ_AGAIN
    return replace(register, size=size, cells=cells, frame=source if keeps_frame else None)  # type: ignore[arg-type]
