"""The models that a server was started with. A request can name these and no others."""

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from pathlib import Path
from typing import Any

from voicezoo import registry
from voicezoo.hooks import Lazy
from voicezoo.plugin import (
    Controller,
    Model,
    Synthesiser,
    Voice,
    VoicezooError,
    describe_controls,
    load,
    load_voice,
    printable,
    unknown,
    warn,
)
from voicezoo_web.responses import RefusalError
from voicezoo_web.samples import sample_text

_FIRST = ("slt", "bdl")
"""Programs that name no voice, or one of OpenAI's, rely on getting these."""
_FEATURED = "lark"
_VARIABLE = "VOICEZOO_VOICE"
_PATH_FORMATS = {"path", "file-path", "directory-path"}
_DRAWN = {"anchors", "mouth"}
"""The parts of a model's card that the page can draw."""


@dataclass(frozen=True, eq=False)
class Served:
    name: str
    source: str
    """What `voicezoo say` would be given for it."""
    voice: Voice
    controllers: Mapping[str, Controller | str]

    @cached_property
    def formats(self) -> dict[str, set[str]]:
        """The JSON Schema formats of each control, which tell a model or a path from plain text."""
        return {
            f"{prefix}.{name}": set(_formats(field, schema.get("$defs", {})))
            for prefix, controller in self.controllers.items()
            if isinstance(controller, Controller)
            for schema in [controller.options.model_json_schema()]
            for name, field in schema.get("properties", {}).items()
        }

    def names_a_model(self, control: str) -> bool:
        return "voicezoo-model" in self.formats.get(control, ())

    def names_a_file(self, control: str) -> bool:
        return bool(_PATH_FORMATS & self.formats.get(control, set()))

    def describe(self) -> dict[str, Any]:
        card = self.voice.card
        described = (self._describe(*each) for each in self.controllers.items())
        return {
            "name": self.name,
            "description": card.description,
            "language": card.language,
            "rate": card.space.rate,
            "licence": card.licence,
            "sample": sample_text(card),
            "controllers": [
                each for each in described if each["controls"] or "unavailable" in each
            ],
        }

    def _describe(self, name: str, controller: Controller | str) -> dict[str, Any]:
        offer = registry.offered("controllers")[name]
        about = {"name": name, "summary": offer.summary if isinstance(offer, Lazy) else ""}
        if isinstance(controller, str):
            return about | {"controls": [], "unavailable": controller}
        model, controls = controller.model, describe_controls(name, controller.options)
        drawn = model.card.model_dump(mode="json", include=_DRAWN) if model else {}
        settable = [control for control in controls if not self.names_a_file(control["name"])]
        return about | drawn | {"controls": settable}


class Library:
    def __init__(self, voices: Sequence[str] = (), models: Sequence[str] = ()) -> None:
        catalogue = registry.get("catalogues", "bundled")()
        folders = dict(catalogue.folders())
        bundled: dict[str, Model] = {name: catalogue.open(name) for name in folders}
        self.models: dict[str, Model] = {source: load(source) for source in models}
        """Those of `--with`, by their sources."""
        given = {source: load_voice(source) for source in voices} or _users_default()
        chosen = given if voices else given | _at_hand(bundled)
        self.voices: dict[str, Served] = {}
        for source, voice in chosen.items():
            # Setting controllers up now lets them load their own default models, and
            # refuses a model that nothing uses.
            controllers = Synthesiser(voice, {}, models=self.models.values()).controllers()
            name = self._free_name(source, voice, reserved=set(chosen) - {source})
            self.voices[name] = Served(name, source, voice, controllers)
        self.featured = next(iter(self.voices)) if given or _FEATURED not in chosen else _FEATURED
        """The voice that the page opens with: the user's choice, or else the best."""
        by_folder = {str(folder): bundled[name] for name, folder in folders.items()}
        self.loadable = bundled | by_folder | {n: each.voice for n, each in self.voices.items()}
        """All that a plugin may load while it serves a request: some put off loading their own."""

    def voice(self, name: str | None) -> Served:
        if name is None:
            return next(iter(self.voices.values()))
        if name not in self.voices:
            raise RefusalError(str(unknown("voice", printable(name), self.voices)), field="voice")
        return self.voices[name]

    def handed_over(self, served: Served, controls: Mapping[str, object]) -> dict[str, object]:
        """The controls, with the loaded model wherever they name one."""
        handed = dict(controls)
        for name, value in controls.items():
            if served.names_a_file(name):
                raise RefusalError(f"{name} names a file, so it cannot be set over HTTP")
            if served.names_a_model(name):
                handed[name] = self.voice(str(value)).voice
        return handed

    def _free_name(self, source: str, voice: Voice, reserved: set[str]) -> str:
        name = Path(source).name.removesuffix(".htsvoice").partition("@")[0]
        name = name if re.match(r"\w", name) else voice.card.name or "voice"
        names = (name if number == 1 else f"{name}-{number}" for number in count(1))
        return next(each for each in names if each not in self.voices and each not in reserved)


def _users_default() -> dict[str, Voice]:
    name = os.environ.get(_VARIABLE)
    try:
        return {name: load_voice(name)} if name else {}
    except VoicezooError as error:
        raise VoicezooError(f"{_VARIABLE} is {name!r}: {error}") from error


def _at_hand(bundled: Mapping[str, Model]) -> dict[str, Voice]:
    """The bundled voices, and then those that were pulled from an index."""
    found = {name: bundled[name] for name in (*_FIRST, *bundled) if name in bundled}
    pulled = registry.get("catalogues", "pulled")()
    for name, _ in pulled.folders():
        try:
            found.setdefault(name, pulled.open(name))
        except VoicezooError as error:
            warn(str(error))
    return {name: model for name, model in found.items() if isinstance(model, Voice)}


def _formats(schema: object, definitions: Mapping[str, object]) -> Iterator[str]:
    if isinstance(schema, dict):
        if isinstance(found := schema.get("format"), str):
            yield found
        others = dict(definitions)  # each is followed once, as it may refer to itself
        yield from _formats(others.pop(str(schema.get("$ref")).rpartition("/")[2], None), others)
        schema = list(schema.values())
    for part in schema if isinstance(schema, list) else ():
        yield from _formats(part, definitions)
