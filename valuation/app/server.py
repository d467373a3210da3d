"""The routes, and the server that listens on this machine only."""

import errno
import json
import secrets
import socket
import sys
import threading
import traceback
import webbrowser
from collections.abc import AsyncIterator, Callable, Mapping
from contextlib import closing, suppress
from pathlib import Path
from typing import Any
from urllib.parse import quote

import uvicorn
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import HTMLResponse, JSONResponse, PlainTextResponse, Response
from starlette.routing import Route

from valuation.app import actions, starting, talks, views
from valuation.app.given import Given, InvalidRequestError
from valuation.app.guards import LOOPBACK, guarded
from valuation.app.journeys import SCREENS
from valuation.app.page import VIEW, Desk, Page
from valuation.app.shelf import Shelf, safe_name
from valuation.app.workspace import UNEXPECTED
from valuation.base import limits
from valuation.base.errors import InputError
from valuation.base.messages import Language, Text, number, quoted
from valuation.reading.source import read_bytes
from valuation.reports.saving import explained, make_folder, remove_drafts, scratch_folder


class Routes:
    def __init__(self, desk: Desk) -> None:
        self.desk = desk
        self._one_at_a_time = threading.Lock()

    def _page(self, request: Request) -> Page:
        query = request.query_params
        screen = query["screen"] if query.get("screen") in SCREENS else "start"
        view = {key: query[key] for key in VIEW if key in query}
        return Page(self.desk, self.desk.shelf.open(query.get("in", "")), screen, view)

    def _html(self, page: Page, template: str) -> str:
        """A valuation that cannot be shown leaves the others in reach."""
        try:
            return page.html(template)
        except InputError as error:
            why = error.text
        except Exception:
            traceback.print_exc()
            why = Text("One of its files holds something that the app does not expect.")
        name, shelf = quoted(page.workspace.folder.name), self.desk.shelf
        page.go(shelf.open(shelf.free_name()), "shelf")
        page.error = InputError(
            Text("The valuation in {name} cannot be shown. {why}", name=name, why=why)
        )
        return page.html(template)

    def show(self, request: Request) -> Response:
        with self._one_at_a_time:
            page = self._page(request)
            is_a_side = page.screen == "compare" and not page.workspace.is_joint
            if is_a_side and (joint := talks.latest_of(self.desk.shelf, page.workspace)):
                page.go(joint, "compare")
            return HTMLResponse(self._html(page, "app.html"))

    async def act(self, request: Request) -> Response:
        body = bytearray()
        async for chunk in _at_most(request, limits.MAX_TOML_BYTES):
            body += chunk
        return await run_in_threadpool(self._answer, request, _action_in(body))

    async def upload(self, request: Request) -> Response:
        """The body is the file itself, which goes to the disk as it comes."""
        given = Given(request.query_params, action="upload")
        name, shelf = safe_name(given["name"]), self.desk.shelf.folder
        # Beside the valuations, so that no client's file is left anywhere else.
        with explained(shelf / name), scratch_folder(shelf) as folder:
            with (path := folder / name).open("wb") as file:
                async for chunk in _at_most(request, actions.upload_limit(name)):
                    file.write(chunk)
            return await run_in_threadpool(self._answer, request, given, path)

    def _answer(
        self, request: Request, given: Mapping[str, Any], file: Path | None = None
    ) -> Response:
        with self._one_at_a_time:
            page = self._page(request)
            actions.act(page, given, file)
            html = self._html(page, "frame.html")
            return JSONResponse(
                {
                    "html": html,
                    "address": page.address(**page.view),
                    "failed": page.error is not None,
                }
            )

    def download(self, request: Request) -> Response:
        """The file that was just made, or else a new one."""
        job, suffix = (Given(request.query_params)[key] for key in ("job", "suffix"))
        with self._one_at_a_time:
            page = self._page(request)
            starting.refuse_out_of_date(page.workspace, request.query_params.get("revision"))
            run = page.run("file") if "made" in request.query_params else None
            if (
                not run
                or not run.task.file
                or (run.task.job, run.task.file.suffix) != (job, suffix)
            ):
                run = starting.start(page, Given(job=job, suffix=suffix or ".html"))
        run.finished.wait()
        assert run.done and run.task.file
        if run.done.error:
            raise InputError(run.done.error)
        starting.refuse_out_of_date(page.workspace, run.revision)
        name = run.task.file.name
        plain = name.encode("ascii", "replace").decode().replace("?", "_")
        named = f"attachment; filename=\"{plain}\"; filename*=UTF-8''{quote(name)}"
        attachment = {"Content-Disposition": named}
        return Response(
            read_bytes(run.task.file, limits.MAX_DOSSIER_BYTES),
            200,
            attachment,
            "application/octet-stream",
        )


def _action_in(body: bytearray) -> dict[str, Any]:
    """Everything that a page sends is text, but for a field's entry."""
    try:
        given = json.loads(body)
        json.dumps(given, ensure_ascii=False).encode()  # Half a character could not be saved.
    except (ValueError, RecursionError):
        raise InvalidRequestError from None
    if not isinstance(given, dict) or not all(
        isinstance(given[k], str) for k in given.keys() - {"entry"}
    ):
        raise InvalidRequestError
    return given


class TooLargeError(InputError):
    """An upload passes the limit of its reader."""


async def _at_most(request: Request, limit: int) -> AsyncIterator[bytes]:
    refusal = TooLargeError(Text("The limit for this file is {limit} bytes.", limit=number(limit)))
    if int(request.headers.get("content-length", 0)) > limit:
        raise refusal
    size = 0
    async for chunk in request.stream():
        if (size := size + len(chunk)) > limit:
            raise refusal
        yield chunk


def _static(name: str, kind: str) -> Route:
    content = views.static(name)
    return Route(f"/{name}", lambda request: Response(content, media_type=kind))


def application(desk: Desk) -> Starlette:
    routes, language = Routes(desk), desk.shelf.language

    def refuse(request: Request, error: Exception) -> Response:
        words = error.text if isinstance(error, InputError) else Text("This request is not valid.")
        return PlainTextResponse(words.to(language), 413 if type(error) is TooLargeError else 400)

    def fail(request: Request, error: Exception) -> Response:
        return PlainTextResponse(UNEXPECTED.to(language), 500)

    return Starlette(
        routes=[
            Route("/", routes.show),
            Route("/act", routes.act, methods=["POST"]),
            Route("/upload", routes.upload, methods=["POST"]),
            Route("/download", routes.download),
            _static("app.css", "text/css"),
            _static("app.js", "text/javascript"),
        ],
        exception_handlers={
            InputError: refuse,
            InvalidRequestError: refuse,
            ClientDisconnect: refuse,
            Exception: fail,
        },
    )


def listen(port: int) -> socket.socket:
    """Port 0 is any that is free."""
    listener = socket.socket(socket.AF_INET, socket.SOCK_STREAM, socket.IPPROTO_TCP)
    # Either way a restart gets its port back at once, and nobody can share it.
    if sys.platform == "win32":
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_EXCLUSIVEADDRUSE, 1)
    else:
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    try:
        listener.bind((LOOPBACK, port))
        listener.listen()
    except OSError as error:
        listener.close()
        raise InputError(
            Text("Port {port} is in use. Choose another with --port, or leave that out.", port=port)
            if error.errno == errno.EADDRINUSE
            else Text("Port {port} is not allowed here. Choose another with --port.", port=port)
        ) from None
    return listener


def serve(
    folder: Path, port: int, language: Language, *, browser: bool, announce: Callable[[str], None]
) -> None:
    """Runs until it is interrupted. `announce` gets the address, once that takes connections."""
    with listen(port) as listener:
        make_folder(folder)
        remove_drafts(folder)
        port, desk = listener.getsockname()[1], Desk(Shelf(folder, language), secrets.token_hex(16))
        app = guarded(application(desk), port, desk.secret, language)
        announce(address := f"http://{LOOPBACK}:{port}/?key={desk.secret}")
        if browser:
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        config = uvicorn.Config(
            app,
            lifespan="off",
            log_level="error",
            access_log=False,
            proxy_headers=False,
            server_header=False,
            ws="none",
            timeout_graceful_shutdown=2,
        )
        with closing(desk.runs), suppress(KeyboardInterrupt):
            uvicorn.Server(config).run([listener])
