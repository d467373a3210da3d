"""The options of the commands that can also write an HTML page."""

from collections.abc import Iterable
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from valuation.messages import printable

if TYPE_CHECKING:
    from valuation.reading.source import SourceFile


class Lang(StrEnum):
    nl = "nl"
    en = "en"


LangOption = Annotated[Lang, typer.Option("--lang", help="The file's language.")]
PageOption = Annotated[
    Path | None, typer.Option("--output", "-o", help="Also write a page with charts (.html).")
]


def check_page(path: Path | None) -> None:
    """Refuse a path that cannot be written before the slow work starts."""
    if path is not None:
        from valuation.reports.saving import check_target

        check_target(path, (".html",))


def write_page(path: Path, html: str, sources: Iterable["SourceFile"]) -> None:
    from valuation.reports.saving import save

    save(path, html.encode(), sources)
    # Standard output may hold JSON.
    typer.echo(f"Wrote {printable(str(path))}", err=True)
