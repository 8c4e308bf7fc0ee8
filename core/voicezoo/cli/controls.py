"""`voicezoo controls`."""

from typing import Annotated, Any

from typer import Option

from voicezoo.cli.voices import VoiceName, chosen_voice
from voicezoo.formats.terminal import print_json, print_table, tell
from voicezoo.speaking.controller import Controller
from voicezoo.speaking.descriptions import describe_controls
from voicezoo.speaking.steering import Steering, usable_controllers


def controls(
    voice: VoiceName = "slt",
    models: Annotated[
        list[str] | None, Option("--with", help="The model behind a controller.")
    ] = None,
    as_json: Annotated[bool, Option("--json", help="Print JSON.")] = False,
) -> None:
    """List the controls that a voice can take with -c."""
    steering = Steering(chosen_voice(voice), {}, models or ())
    found, unusable = [], {}
    for prefix, controller in usable_controllers(steering.voice, steering.models).items():
        if isinstance(controller, Controller):
            found += describe_controls(prefix, controller.options)
        else:
            unusable[prefix] = controller
    if as_json:
        print_json(found)
    else:
        rows = [(c["name"], _values(c), _shown(c["default"]), c["description"]) for c in found]
        print_table(("CONTROL", "VALUES", "DEFAULT", "MEANING"), rows)
    for prefix, reason in unusable.items():
        tell(f"no {prefix} controls: {reason}")


def _values(control: dict[str, Any]) -> str:
    if control["choices"]:
        return ", ".join(map(_shown, control["choices"]))
    if control["minimum"] is not None and control["maximum"] is not None:
        return f"{control['minimum']:g} to {control['maximum']:g}"
    return control["type"]


def _shown(value: object) -> str:
    return f"{value:g}" if isinstance(value, float) else "" if value in (None, []) else str(value)
