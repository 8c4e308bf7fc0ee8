"""Everything a plugin can register.

A plugin is a module in the `voicezoo` entry-point group. It sets `API_VERSION = 1` and implements
any of these hooks. Each returns things by name; wrap a thing in `Lazy` to put off its import.
"""

from collections.abc import Mapping
from typing import NamedTuple

import pluggy

API_VERSION = 1

hookimpl = pluggy.HookimplMarker("voicezoo")
hookspec = pluggy.HookspecMarker("voicezoo")


class Lazy(NamedTuple):
    """A `"module:name"` that is imported when first used, and the line that describes it."""

    target: str
    summary: str = ""


Offers = Mapping[str, object]


@hookspec
def voicezoo_readers() -> Offers | None:
    """`Reader` classes, by the file suffix of their format, without its dot."""


@hookspec
def voicezoo_front_ends() -> Offers | None:
    """`FrontEnd` classes, by language code.

    A pattern, such as `zh*`, serves languages that have none of their own, and is given the code.
    """


@hookspec
def voicezoo_analysers() -> Offers | None:
    """`Analyser` classes."""


@hookspec
def voicezoo_vocoders() -> Offers | None:
    """`Vocoder` functions."""


@hookspec
def voicezoo_trainers() -> Offers | None:
    """`Trainer` classes, by the METHOD of `voicezoo train`."""


@hookspec
def voicezoo_controllers() -> Offers | None:
    """`Controller` classes, by the prefix of their controls."""


@hookspec
def voicezoo_rules() -> Offers | None:
    """Functions `(tracks, voice) -> tracks` that make up for what voices have not learnt."""


@hookspec
def voicezoo_card_kinds() -> Offers | None:
    """`Model` classes, by their card's `kind`."""


@hookspec
def voicezoo_catalogues() -> Offers | None:
    """`Catalogue` classes, which turn names into models."""


@hookspec
def voicezoo_commands() -> Offers | None:
    """Typer command functions or `typer.Typer` groups, by command name."""
