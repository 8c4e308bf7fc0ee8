"""Controls as plain data, for listings."""

from typing import Any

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
