"""The contract of controllers."""

import copy
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from voicezoo.errors import VoicezooError
from voicezoo.hsmm.text import Span
from voicezoo.models.catalogue import load, load_voice
from voicezoo.models.model import ModelName
from voicezoo.speaking.controls import Controls, Ramp
from voicezoo.speaking.descriptions import describe_controls
from voicezoo.speaking.steering import controller_for
from voicezoo.testing.expectations import expect, expect_described, fingerprint
from voicezoo.testing.voice import tiny_voice

_START, _END = "She saw", " my big cat."


def check_controller(
    name: str,
    voice: ModelName | None = None,
    models: Iterable[ModelName] = (),
    controls: Mapping[str, object] | None = None,
) -> None:
    """Try each control at its limits, on the tiny voice by default. Raises AssertionError.

    The controller must describe and bound its controls, have some effect, follow spans and ramps,
    repeat itself, and edit copies. It may refuse a setting with VoicezooError. `controls` holds
    any that must be set for the rest to work; one that names a model gets a second tiny voice.
    """
    speaker = tiny_voice() if voice is None else copy.copy(load_voice(voice))
    loaded = [load(model) for model in models]
    controller = controller_for(speaker, name, loaded)  # the copy's own, so ours to watch
    for stage in ("states", "frames", "tracks"):
        setattr(controller, stage, _watched(getattr(controller, stage), f"{name}.{stage}"))
    expect_described(controller.options, name)
    for key, field in controller.options.model_fields.items():
        expect(not field.is_required(), f"{name}.{key} needs a default, which does nothing")
    described = describe_controls(name, controller.options)
    base = {c["name"]: tiny_voice(210, 1.15) for c in described if c["type"] == "model"}
    behind = [each for each in (speaker, controller.model) if each is not None]
    before = [each.packed() for each in behind]

    def speak(setting: Mapping[str, object], text: str | list[str | Span] = _START + _END) -> Any:
        given = {**base, **(controls or {}), **setting}
        samples = speaker.say(text, given, models=loaded).samples
        expect(np.abs(samples).max() > 0, f"{name}: {setting} gives silence")
        return samples

    plain, effective, refusal = speaker.say(_START + _END).samples, [], ""
    for setting in _settings(described):
        try:
            samples = speak(setting)
        except VoicezooError as error:
            expect("is unstable" not in str(error), f"{name}: {setting} gives NaN or infinity")
            refusal = f" (one was refused: {error})"
        else:
            if not np.array_equal(samples, plain):
                effective.append((setting, samples))
    expect(effective, f"{name}: no setting of its controls changes the speech{refusal}")
    for setting, _ in effective[-2:]:
        speak({}, [_START, Span(_END, controls=setting)])
        for control in described:
            if isinstance(value := setting.get(control["name"]), float):
                speak({control["name"]: Ramp(_start(control), value)})
    setting, samples = effective[0]
    expect(np.array_equal(speak(setting), samples), f"{name}: the same input gave other samples")
    expect([each.packed() for each in behind] == before, f"{name}: it changed a voice or a model")


def _settings(described: Iterable[Mapping[str, Any]]) -> Iterator[dict[str, object]]:
    yield {}
    for control in described:
        name, values = control["name"], control["choices"] or []
        if control["type"] in ("number", "integer") and not values:
            values = [control["minimum"], control["maximum"]]
            expect(None not in values, f"{name} needs a range: give its Field ge and le")
            values = list(map(float, values)) if control["type"] == "number" else values
        elif control["type"] == "boolean":
            values = [False, True]
        yield from ({name: value} for value in values if value != control["default"])


def _watched(stage: Callable[[Any, Controls], Any], name: str) -> Callable[[Any, Controls], Any]:
    def watched(value: Any, controls: Controls) -> Any:
        before, result = fingerprint(value), stage(value, controls)
        expect(fingerprint(value) == before, f"{name} changed its input: it must edit a copy")
        expect(isinstance(result, type(value)), f"{name} must return {type(value).__name__}")
        return result

    return watched


def _start(control: Mapping[str, Any]) -> float:
    return float(control["minimum" if control["default"] is None else "default"])
