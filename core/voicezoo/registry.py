"""The installed plugins, and what each offers. A broken one is set aside with its error."""

import importlib
import sys
from collections.abc import Mapping
from contextlib import redirect_stdout
from dataclasses import dataclass, field
from functools import cache
from importlib.metadata import EntryPoint, distribution, entry_points
from typing import TYPE_CHECKING, Any

import pluggy

from voicezoo import hooks
from voicezoo.errors import VoicezooError, unknown, warn

if TYPE_CHECKING:
    from voicezoo.hsmm.frontend import FrontEnd

KINDS = tuple(
    name.removeprefix("voicezoo_") for name in vars(hooks) if name.startswith("voicezoo_")
)


@dataclass
class Plugin:
    name: str
    entry: EntryPoint | None = None
    offers: dict[str, dict[str, object]] = field(default_factory=dict)
    """By kind, then by name."""
    error: str | None = None

    def distribution(self) -> tuple[str, str]:
        """The name and version of what installed it."""
        found = self.entry.dist if self.entry else distribution("voicezoo")
        return (found.name, found.version) if found else ("unknown", "unknown")


def _manager() -> pluggy.PluginManager:
    """One for all plugins in turn: reading the hooks again for each would slow every command."""
    manager = pluggy.PluginManager("voicezoo")
    manager.add_hookspecs(hooks)
    return manager


def _call_hooks(manager: pluggy.PluginManager, module: Any) -> dict[str, list[object]]:
    try:
        manager.register(module)
        manager.check_pending()
        callers = {kind: getattr(manager.hook, f"voicezoo_{kind}") for kind in KINDS}
        return {kind: call() for kind, call in callers.items() if call.get_hookimpls()}
    finally:
        if manager.is_registered(module):
            manager.unregister(module)


def _offers(
    manager: pluggy.PluginManager, module: Any, earlier: list[Plugin]
) -> dict[str, dict[str, object]]:
    if (version := getattr(module, "API_VERSION", None)) is None:
        raise VoicezooError(f"it does not set API_VERSION, which is {hooks.API_VERSION} here")
    if version != hooks.API_VERSION:
        raise VoicezooError(f"it asks for API version {version!r}, and this is {hooks.API_VERSION}")
    offers: dict[str, dict[str, object]] = {}
    for kind, results in _call_hooks(manager, module).items():
        for named in results:
            if not isinstance(named, Mapping) or not all(isinstance(n, str) for n in named):
                raise VoicezooError(f"voicezoo_{kind} must return a dictionary, by name")
            offers.setdefault(kind, {}).update(named)
        for other in earlier:
            if taken := sorted(other.offers.get(kind, {}).keys() & offers.get(kind, {}).keys()):
                raise VoicezooError(f"{singular(kind)} {taken[0]!r} is taken by {other.name}")
    return offers


def _entries() -> list[EntryPoint]:
    """The built-ins, then the rest, each by name."""
    entries = sorted(entry_points(group="voicezoo"), key=lambda entry: (entry.name, entry.value))
    sources = {id(entry.dist): entry.dist for entry in entries}
    if len(sources) == 1:  # reading a distribution's name parses all of its metadata
        return entries
    ours = {key for key, source in sources.items() if source and source.name == "voicezoo"}
    return sorted(entries, key=lambda entry: id(entry.dist) not in ours)


@cache
def plugins() -> list[Plugin]:
    """The core, the built-ins, then the rest by name: installation order never matters."""
    manager, core = _manager(), importlib.import_module("voicezoo.builtin")
    found = [Plugin("core", None, _offers(manager, core, []))]
    for entry in _entries():
        plugin = Plugin(entry.name, entry)
        try:
            if any(other.name == entry.name and not other.error for other in found):
                raise VoicezooError(f"the plugin name {entry.name!r} is taken")
            with redirect_stdout(sys.stderr):  # standard output may be carrying audio
                plugin.offers = _offers(manager, entry.load(), found)
        except VoicezooError as error:
            plugin.error = str(error)
        except (Exception, SystemExit) as error:
            plugin.error = f"{type(error).__name__}: {error}"
        found.append(plugin)
    return found


def has_plugin(name: str) -> bool:
    return any(plugin.name == name and not plugin.error for plugin in plugins())


def owner(kind: str, name: str) -> str | None:
    """The plugin that registers a thing."""
    return next((plugin.name for plugin in plugins() if name in plugin.offers.get(kind, ())), None)


def offered(kind: str) -> Mapping[str, object]:
    """What is registered, by name, with nothing more imported."""
    return {name: o for plugin in plugins() for name, o in plugin.offers.get(kind, {}).items()}


def get(kind: str, name: str) -> Any:
    """One registered thing, imported if need be. `kind` is its hook, less `voicezoo_`."""
    offers = offered(kind)
    if name not in offers:
        error = unknown(singular(kind), name, offers)
        if broken := next((plugin.name for plugin in plugins() if plugin.error), None):
            raise VoicezooError(f"{error}\nthe plugin {broken!r} is broken: see `voicezoo plugins`")
        raise error
    offer = offers[name]
    if not isinstance(offer, hooks.Lazy):
        return offer
    module, _, attribute = offer.target.partition(":")
    try:
        return getattr(importlib.import_module(module), attribute)
    except VoicezooError:
        raise
    except (Exception, SystemExit) as error:
        raise VoicezooError(
            f"the {singular(kind)} {name!r} failed to load: {type(error).__name__}: {error}"
        ) from error


def working(kind: str) -> dict[str, Any]:
    """All that is registered and imports, with a warning for anything that does not."""
    found = {}
    for name in offered(kind):
        try:
            found[name] = get(kind, name)
        except VoicezooError as error:
            warn(str(error))
    return found


@cache
def front_end(language: str) -> "FrontEnd":
    if language not in offered("front_ends"):
        raise VoicezooError(f"no plugin reads text in the language {language!r}: give labels")
    return get("front_ends", language)()


def singular(kind: str) -> str:
    return kind.removesuffix("s").replace("_", " ")
