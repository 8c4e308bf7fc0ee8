"""What every request passes first: its Host, where it came from, and its size."""

import asyncio
import ipaddress
import re
from collections.abc import Iterable

from starlette.datastructures import Headers
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from voicezoo.plugin import printable
from voicezoo_web.responses import RefusalError, error_response

MOST_BODY_BYTES = 2**18
_BODY_SECONDS = 30
_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([\w.-]+?)\.?)(?::[0-9]{1,5})?")
_HEADERS = [
    (
        b"content-security-policy",
        b"default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
        b"media-src 'self' blob:; connect-src 'self'; base-uri 'none'; form-action 'none'; "
        b"frame-ancestors 'none'",
    ),
    (b"cross-origin-resource-policy", b"same-origin"),
    (b"referrer-policy", b"same-origin"),
    (b"x-content-type-options", b"nosniff"),
    (b"cache-control", b"no-cache"),
]


class Guard:
    def __init__(
        self, app: ASGIApp, names: Iterable[str] = (), *, any_address: bool = False
    ) -> None:
        """`any_address` lets in a Host that is a number: DNS rebinding needs a name."""
        self._app, self._any_address = app, any_address
        self._names = {"localhost", "127.0.0.1", "::1", *(_name(name) or name for name in names)}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                message["headers"] = [*message.get("headers", ()), *_HEADERS]
            await send(message)

        async def receive_again() -> Message:
            return waiting.pop() if waiting else await receive()

        headers = Headers(scope=scope)
        try:
            self._check_host(headers.get("host", ""))
            if scope["method"] not in ("GET", "HEAD"):
                self._check_origin(headers)
            waiting = [await _whole_body(headers, receive)]
        except RefusalError as refusal:
            await error_response(refusal)(scope, receive, send_with_headers)
        else:
            await self._app(scope, receive_again, send_with_headers)

    def _check_host(self, host: str) -> None:
        name = _name(host)
        if name not in self._names and not (self._any_address and _is_address(name)):
            raise RefusalError(
                f"this server is not called '{printable(host)}': start it with --allow-host", 403
            )

    def _check_origin(self, headers: Headers) -> None:
        """Any page that the user has open can make their browser post to loopback."""
        site = headers.get("sec-fetch-site")
        origin = headers.get("origin", headers["host"]).rpartition("://")[2]
        # The browser's own word holds behind a proxy too, which may have changed the Host.
        if site != "same-origin" and (site not in (None, "none") or origin != headers["host"]):
            raise RefusalError("requests from other sites' pages are refused", 403)


async def _whole_body(headers: Headers, receive: Receive) -> Message:
    too_large = RefusalError(f"a request can be {MOST_BODY_BYTES >> 10} kB at most", 413)
    if int(headers.get("content-length", 0)) > MOST_BODY_BYTES:
        raise too_large
    body = bytearray()
    try:
        async with asyncio.timeout(_BODY_SECONDS):
            while (message := await receive())["type"] == "http.request":
                body += message.get("body", b"")
                if len(body) > MOST_BODY_BYTES:  # a chunked body declares no length
                    raise too_large
                if not message.get("more_body"):
                    break
            else:
                raise RefusalError("the request was cut short")
    except TimeoutError:
        raise RefusalError(f"the request took over {_BODY_SECONDS} s to arrive", 408) from None
    if body and not headers.get("content-type", "").lower().startswith("application/json"):
        raise RefusalError("send JSON, with the header Content-Type: application/json", 415)
    return {"type": "http.request", "body": bytes(body)}


def _name(host: str) -> str:
    found = _HOST.fullmatch(host.lower())
    return found[1] or found[2] if found else ""


def _is_address(name: str) -> bool:
    try:
        ipaddress.ip_address(name)
    except ValueError:
        return False
    return True
