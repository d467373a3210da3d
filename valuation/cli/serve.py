import gc
from pathlib import Path
from typing import Annotated

import typer

from valuation.base.errors import InputError
from valuation.base.messages import Text
from valuation.cli import language


def command(
    folder: Annotated[
        Path | None,
        typer.Argument(
            help="Where your work is kept. By default: Waarderingen, in your home folder.",
            show_default=False,
        ),
    ] = None,
    port: Annotated[int, typer.Option(help="The port to listen on; 0 takes a free one.")] = 0,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Only print the address to open.")
    ] = False,
) -> None:
    """Work in your browser, from an export to a dossier."""
    if not 0 <= port <= 65535:
        raise InputError(Text("expected a port from 0 to 65535."), key="--port", found=port)
    from valuation.app.server import serve

    kept = (folder or Path.home() / "Waarderingen").absolute()

    def announce(address: str) -> None:
        print(address, flush=True)
        language.tell(Text("Your work is kept in {folder}.", folder=kept))
        language.tell(Text("Leave this window open. Ctrl+C stops the app."))

    # Unlike the other commands this one lasts, so it collects its garbage as usual.
    gc.freeze()
    gc.set_threshold(10_000)
    serve(kept, port, language.for_files(), browser=not no_browser, announce=announce)
