"""Putting an application on a port. Nothing here needs the `web` extra until it runs."""

import ipaddress
import socket
from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated

from typer import Option

from voicezoo.plugin import VoicezooError, require, tell

if TYPE_CHECKING:
    from fastapi import FastAPI

LOOPBACK = "127.0.0.1"

Port = Annotated[int, Option(min=0, max=65535, help="The port; 0 takes a free one.")]
Host = Annotated[str, Option(help="The address; 0.0.0.0 lets other machines in.")]
AllowHost = Annotated[
    list[str] | None, Option(help="Another name that browsers may call this server by.")
]


def require_web() -> None:
    for module in ("fastapi", "uvicorn"):
        require(module, "web")


def bind(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family)
    except (OSError, TypeError) as error:
        reason = str(getattr(error, "strerror", None) or error).partition(" (")[0]
        raise VoicezooError(
            f"cannot listen on {host}, port {port}: {reason}; choose with --host and --port"
        ) from error
    # Connections inherit this. Without it each small answer waits 40 ms for an acknowledgement.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def run(app: "FastAPI", listener: socket.socket, host: str, names: Iterable[str]) -> None:
    """Serve until interrupted."""
    import uvicorn

    from voicezoo_web.guard import Guard

    bound, port = listener.getsockname()[:2]
    address = ipaddress.ip_address(bound)
    if address.is_loopback:
        names = [host, bound, *names]
    else:
        names = [host, socket.gethostname(), f"{socket.gethostname()}.local", *names]
        tell("warning: anyone who can reach this machine can use the server")
    shown = "localhost" if address.is_unspecified else f"[{host}]" if ":" in host else host
    tell(f"serving on http://{shown}:{port}/ (Ctrl-C stops it)")
    guarded = Guard(app, names, any_address=not address.is_loopback)
    config = uvicorn.Config(
        guarded,
        log_level="warning",
        lifespan="off",
        ws="none",
        server_header=False,
        # Longer than clients keep a connection, so that none is closed just as it is reused.
        timeout_keep_alive=75,
        timeout_graceful_shutdown=5,
    )
    uvicorn.Server(config).run([listener])
