import gc
from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

import typer

from valuation.base.errors import InputError
from valuation.base.messages import Text
from valuation.cli import language

_NO_BROWSER = Text("If no browser opens, copy the whole address above into one.")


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
    single: Annotated[
        bool,
        typer.Option("--single", help="If it was started like this on that folder, open that app."),
    ] = False,
) -> None:
    """Work in your browser, from an export to a dossier."""
    if not 0 <= port <= 65535:
        raise InputError(Text("expected a port from 0 to 65535."), key="--port", found=port)
    from valuation.cli.single import Claim, claim

    kept = (folder or Path.home() / "Waarderingen").absolute()
    with claim(kept) if single else nullcontext(Claim()) as first:

        def announce(address: str) -> None:
            first.publish(address)
            print(address, flush=True)
            if not no_browser:
                language.tell(_NO_BROWSER)
            language.tell(Text("Your work is kept in {folder}.", folder=kept))
            language.tell(Text("Leave this window open while you work. Closing it stops the app."))

        if first.running:
            return _open_again(first.running, browser=not no_browser)
        from valuation.app.server import serve

        # Unlike the other commands this one lasts, so it collects its garbage as usual.
        gc.freeze()
        gc.set_threshold(10_000)
        return serve(kept, port, language.for_files(), browser=not no_browser, announce=announce)


def _open_again(address: str, *, browser: bool) -> None:
    import webbrowser

    print(address, flush=True)
    language.tell(Text("The app is already running, in another window."))
    if browser and not webbrowser.open(address):
        language.tell(_NO_BROWSER)
        raise typer.Exit(1)
