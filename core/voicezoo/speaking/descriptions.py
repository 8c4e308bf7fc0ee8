"""Controls and models as plain data, for listings."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from voicezoo.errors import VoicezooError
from voicezoo.models.catalogue import catalogues
from voicezoo.models.model import read_card
from voicezoo.speaking.options import Options


def describe_controls(prefix: str, options: type[Options]) -> list[dict[str, Any]]:
    """Each control's name, type, default, minimum, maximum, choices and description.

    The type is JSON Schema's, or `model` for a control that names one.
    """
    schema, described = options.model_json_schema(), []
    for name, field in schema.get("properties", {}).items():
        inner = next((each for each in field.get("anyOf", ()) if each.get("type") != "null"), field)
        inner = schema.get("$defs", {}).get(inner.get("$ref", "").rpartition("/")[2], inner)
        is_model = inner.get("format") == "voicezoo-model"
        described.append(
            {
                "name": f"{prefix}.{name}",
                "type": "model" if is_model else inner.get("type", "string"),
                "default": field.get("default"),
                "minimum": inner.get("minimum"),
                "maximum": inner.get("maximum"),
                "choices": inner.get("enum", [inner["const"]] if "const" in inner else None),
                "description": field.get("description", ""),
            }
        )
    return described


def describe_models() -> Iterator[dict[str, Any]]:
    """The name, folder, bytes and card of each model on this machine, or the card's `error`."""
    for catalogue in catalogues():
        for name, folder in catalogue.folders():
            place = {"name": name, "folder": str(folder)}
            try:
                card = read_card(folder)
            except VoicezooError as error:
                yield place | {"error": str(error).replace(str(folder), name)}
            else:
                size = sum(_size(folder / file) for file in card.files)
                yield card.model_dump(mode="json") | place | {"bytes": size, "error": None}


def _size(path: Path) -> int:
    return path.stat().st_size if path.is_file() else 0
