"""Which controllers a call uses, with which models and values."""

from collections.abc import Iterable, Mapping
from typing import Any

from voicezoo import registry
from voicezoo.errors import VoicezooError, unknown
from voicezoo.hsmm.utterance import Utterance
from voicezoo.models.catalogue import load
from voicezoo.models.model import Model, ModelName
from voicezoo.models.voice import Voice
from voicezoo.speaking.controller import Controller
from voicezoo.speaking.controls import Controls, checked, default_values

_MOST_KEPT = 32


def controller_for(voice: Voice, name: str, models: Iterable[Model] = ()) -> Controller:
    """The named controller, set up for a voice. The voice keeps it for later calls."""
    kind: type[Controller] = registry.get("controllers", name)
    model = next((each for each in (*models, voice) if each.card.kind in kind.kinds), None)
    kept = voice.controllers
    if (controller := kept.get((name, model and id(model)))) is None:
        default = None if model else kind.default_model(voice)
        if kind.kinds and kind.needs_model and not (model or default):
            raise VoicezooError(
                f"the {name} controls need a model of kind {kind.kinds[0]!r}: give one with --with"
            )
        controller = kind(voice, load(default) if default else model)
        if len(kept) >= _MOST_KEPT:
            kept.clear()
        kept[name, model and id(model)] = controller
    return controller


def usable_controllers(voice: Voice, models: Iterable[Model] = ()) -> dict[str, Controller | str]:
    """Every controller in the order of use, or the reason why this voice cannot use it."""
    found: dict[str, Controller | str] = {}
    models = tuple(models)
    kinds = registry.working("controllers")
    for name in sorted(kinds, key=lambda name: (kinds[name].order, name)):
        try:
            found[name] = controller_for(voice, name, models)
        except VoicezooError as error:
            found[name] = str(error)
    return found


class Steering:
    """One call's controls, checked before any speech is made."""

    def __init__(
        self, voice: Voice, controls: Mapping[str, object], models: Iterable[ModelName] = ()
    ) -> None:
        self.voice = voice
        self.models: list[Model] = [load(model) for model in models]
        self.given = self._grouped(controls)
        self.base = {name: self._checked(name, given) for name, given in self.given.items()}
        for model in self.models:
            if not any(
                model.card.kind in k.kinds for k in registry.working("controllers").values()
            ):
                raise VoicezooError(
                    f"no controller uses {model.card.name!r}, a model of kind {model.card.kind!r}"
                )

    def _grouped(self, controls: Mapping[str, object]) -> dict[str, dict[str, object]]:
        groups: dict[str, dict[str, object]] = {}
        for full_name, value in controls.items():
            prefix, _, name = full_name.partition(".")
            if not name or prefix not in registry.offered("controllers"):
                raise self._unknown(full_name)
            groups.setdefault(prefix, {})[name] = value
        return groups

    def _unknown(self, name: str) -> VoicezooError:
        known = [
            f"{prefix}.{field.alias or control}"
            for prefix, controller in usable_controllers(self.voice, self.models).items()
            if isinstance(controller, Controller)
            for control, field in controller.options.model_fields.items()
        ]
        if exact := [full for full in known if full.endswith(f".{name}")]:
            return VoicezooError(f"unknown control {name!r}; did you mean {exact[0]!r}?")
        return unknown("control", name, known)

    def controller(self, name: str) -> Controller:
        return controller_for(self.voice, name, self.models)

    def _checked(self, name: str, given: Mapping[str, object]) -> dict[str, Any]:
        return checked(self.controller(name).options, given, f"{name}.")

    def active(self, utterance: Utterance) -> list[tuple[Controller, Controls]]:
        """The controllers that have something to do in a sentence, in order."""
        spans = {word.span: self._grouped(word.span.controls) for word in utterance.words}
        names = set(self.base).union(self.voice.always_on, *spans.values())
        active = []
        for name in sorted(names, key=lambda name: (self.controller(name).order, name)):
            defaults = default_values(self.controller(name).options, f"{name}.")
            base, given = self.base.get(name, defaults), self.given.get(name, {})
            of_span = {
                span: self._checked(name, given | own[name]) if name in own else base
                for span, own in spans.items()
            }
            controls = Controls.over(utterance, base, [of_span[w.span] for w in utterance.words])
            moved = (track.count(defaults[n]) < len(track) for n, track in controls.values.items())
            if name in self.voice.always_on or any(moved):
                active.append((self.controller(name), controls))
        return active
