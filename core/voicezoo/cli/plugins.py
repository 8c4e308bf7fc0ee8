"""`voicezoo plugins`. It imports nothing that a plugin has put off, unless asked to."""

from typing import Annotated, Any

from typer import Exit, Option

from voicezoo import registry
from voicezoo.errors import VoicezooError
from voicezoo.formats.terminal import plain, print_json, print_table
from voicezoo.hooks import Lazy


def plugins(
    check: Annotated[
        bool, Option("--check", help="Import all that they register, and fail on any error.")
    ] = False,
    as_json: Annotated[bool, Option("--json", help="Print JSON.")] = False,
) -> None:
    """List the plugins and what they add."""
    found = [_describe(plugin, check) for plugin in registry.plugins()]
    if as_json:
        print_json(found)
    else:
        for plugin in found:
            _print(plugin)
    if check and any(plugin["error"] for plugin in found):
        raise Exit(1)


def _describe(plugin: registry.Plugin, check: bool) -> dict[str, Any]:
    distribution, version = plugin.distribution()
    return {
        "name": plugin.name,
        "distribution": distribution,
        "version": version,
        "error": plugin.error or (_import_error(plugin) if check else None),
        "registers": {
            kind: {name: _summary(offer) for name, offer in offers.items()}
            for kind, offers in plugin.offers.items()
        },
    }


def _import_error(plugin: registry.Plugin) -> str | None:
    try:
        for kind, offers in plugin.offers.items():
            for name in offers:
                registry.get(kind, name)
    except VoicezooError as error:
        return str(error)
    return None


def _summary(offer: object) -> str:
    return offer.summary if isinstance(offer, Lazy) else (offer.__doc__ or "").split("\n")[0]


def _print(plugin: dict[str, Any]) -> None:
    print(plain(f"{plugin['name']} ({plugin['distribution']} {plugin['version']})"))
    if plugin["error"]:
        print(plain(f"  error: {plugin['error']}"))
    rows = [
        (f"  {registry.singular(kind):10}", f"{name:12}", summary)
        for kind, offers in plugin["registers"].items()
        for name, summary in offers.items()
    ]
    print_table((), rows)
