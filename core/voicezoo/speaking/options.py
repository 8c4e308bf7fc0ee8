"""Checking `-c` and `-p` values against a plugin's pydantic model."""

from collections.abc import Iterable, Mapping
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError, WithJsonSchema

from voicezoo.errors import VoicezooError, unknown

ModelOption = Annotated[Any, WithJsonSchema({"type": "string", "format": "voicezoo-model"})]
"""An option that names a model, or is one. Give it to `voicezoo.load`."""


class Options(BaseModel):
    """The base of a controller's controls and a trainer's parameters."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)


T = TypeVar("T", bound=Options)


def fields_by_name(options: type[Options]) -> dict[str, str]:
    """The attribute behind each name that users write; they differ where a field has an alias."""
    return {field.alias or name: name for name, field in options.model_fields.items()}


def parse_options(options: type[T], values: Mapping[str, object], what: str, prefix: str = "") -> T:
    """Validate, with an error that gives the nearest known name or the allowed range."""
    known = fields_by_name(options)
    for name in values:
        if name not in known:
            raise unknown(what, prefix + name, (prefix + other for other in known))
    try:
        return options.model_validate(values)
    except ValidationError as error:
        first = error.errors()[0]
        message = first["msg"].removeprefix("Value error, ").replace("Input should", "it must")
        if not first["loc"]:
            raise VoicezooError(message) from error
        name = str(first["loc"][0])
        if first["type"] == "missing":
            raise VoicezooError(f"the {what} {prefix}{name} is required") from error
        if first["type"].startswith(("greater", "less", "float", "finite")):
            low, high = limits(options, name)
            if low is not None and high is not None:
                message = f"it must be a number from {low:g} to {high:g}"
        raise VoicezooError(f"{prefix}{name} cannot be {values.get(name)!r}: {message}") from error


def limits(options: type[Options], name: str) -> tuple[float | None, float | None]:
    rules = options.model_fields[fields_by_name(options)[name]].metadata
    low, high = (
        next((getattr(rule, bound) for rule in rules if hasattr(rule, bound)), None)
        for bound in ("ge", "le")
    )
    return low, high


def parse_pairs(pairs: Iterable[str], flag: str) -> dict[str, str]:
    """`NAME=VALUE` arguments as a dictionary."""
    values = {}
    for pair in pairs:
        name, equals, value = pair.partition("=")
        if not equals:
            raise VoicezooError(f"{flag} takes NAME=VALUE, not {pair!r}")
        values[name.strip()] = value.strip()
    return values
