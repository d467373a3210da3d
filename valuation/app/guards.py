"""Letting in only the browser that was given the address."""

import secrets

from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from valuation.base.messages import Language, Text

LOOPBACK = "127.0.0.1"
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self';"
    " connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none';"
    " frame-ancestors 'none'",
    "Cache-Control": "no-store",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}
_REFUSAL = Text("No entry. Open the whole address that `valuation app` printed when it started.")


def guarded(app: ASGIApp, port: int, secret: str, language: Language) -> ASGIApp:
    """Every request carries the secret itself. A cookie would also go to every other port."""
    # A browser leaves the default port out.
    hosts = {name + f":{port}" * (port != 80) for name in (LOOPBACK, "localhost")}

    def may_enter(request: HTTPConnection) -> bool:
        host = request.headers.get("host", "").lower()
        return (
            host in hosts
            and request.headers.get("origin", f"http://{host}") == f"http://{host}"
            and secrets.compare_digest(
                request.query_params.get("key", "").encode(), secret.encode()
            )
        )

    async def door(scope: Scope, receive: Receive, send: Send) -> None:
        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        refusal = PlainTextResponse(_REFUSAL.to(language), 403)
        await (app if may_enter(HTTPConnection(scope)) else refusal)(scope, receive, with_headers)

    return door
