from pathlib import Path
from typing import Annotated

import typer

from valuation.base.errors import InputError
from valuation.base.messages import Text, joined
from valuation.cli import language
from valuation.settings.starter import SCENARIO, starter_files


def command(folder: Annotated[Path, typer.Argument(help="Where to write the files.")]) -> None:
    """Write a commented scenario, a register and a maintenance plan to start from."""
    files = starter_files(language.for_files())
    try:
        if taken := [name for name in files if (folder / name).exists()]:
            raise InputError(
                Text("{path} already exists. Choose another folder.", path=folder / taken[0])
            )
        folder.mkdir(parents=True, exist_ok=True)
        for name, text in files.items():
            (folder / name).write_text(text, encoding="utf-8")
    except OSError:
        raise InputError(
            Text("cannot write there. Choose a folder in which you may save files."), file=folder
        ) from None
    next_step = f'valuation value "{folder / SCENARIO}"'
    done = joined([Text("Wrote an invented example. Value it with:"), next_step], "\n  ")
    print(done.to(language.for_terminal()))
