"""`voicezoo serve`."""

from typing import Annotated

from typer import Option

from voicezoo_web.hosting import LOOPBACK, AllowHost, Host, Port, bind, require_web, run


def serve(
    voices: Annotated[
        list[str] | None,
        Option("--voice", "-v", help="A voice to serve, in place of those at hand."),
    ] = None,
    models: Annotated[
        list[str] | None, Option("--with", help="The model behind a controller.")
    ] = None,
    port: Port = 8000,
    host: Host = LOOPBACK,
    allow_host: AllowHost = None,
) -> None:
    """Serve a page to play the voices on, and an HTTP API."""
    require_web()
    from voicezoo_web.api import make_app
    from voicezoo_web.library import Library

    with bind(host, port) as listener:
        run(make_app(Library(voices or (), models or ())), listener, host, allow_host or ())
