"""The options of the commands that can also write a page."""

from pathlib import Path
from typing import Annotated

import typer

from valuation.reports.jobs import STUDY_FILES
from valuation.reports.saving import check_target

PageOption = Annotated[
    Path | None,
    typer.Option(
        "--output", "-o", help="Also write a page (.html or .docx), or a workbook (.xlsx)."
    ),
]


def check_page(path: Path | None) -> None:
    """Refuse a path that cannot be written before the slow work starts."""
    if path is not None:
        check_target(path, STUDY_FILES)
