import shutil
from pathlib import Path
from typing import Annotated

import typer

from valuation.cli import console
from valuation.errors import InputError
from valuation.messages import Text, printable

_STARTER = Path(__file__).parents[1] / "data" / "starter"
_FILES = ("scenario.toml", "register.csv")


def command(folder: Annotated[Path, typer.Argument(help="Where to write the two files.")]) -> None:
    """Write a commented scenario and a register to start from."""
    try:
        if taken := [name for name in _FILES if (folder / name).exists()]:
            raise InputError(
                Text("{folder} already exists. Choose another folder.", folder=folder / taken[0])
            )
        folder.mkdir(parents=True, exist_ok=True)
        for name in _FILES:
            shutil.copyfile(_STARTER / name, folder / name)
    except OSError as error:
        raise InputError(f"{folder}: cannot write there: {error.strerror}.") from None
    scenario = printable(str(folder / _FILES[0]))
    console.show(f'Wrote an invented example. Value it with:\n  valuation value "{scenario}"')
