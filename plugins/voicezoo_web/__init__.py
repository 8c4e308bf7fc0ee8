"""The page, the HTTP API and listening tests."""

from voicezoo.hooks import Lazy, Offers, hookimpl

API_VERSION = 1


@hookimpl
def voicezoo_commands() -> Offers:
    return {
        "serve": Lazy("voicezoo_web.command:serve", "Serve the page and the HTTP API."),
        "listen": Lazy("voicezoo_web.listening.commands:listen", "Run listening tests."),
    }
