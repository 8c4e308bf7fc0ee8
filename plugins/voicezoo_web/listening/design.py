"""The TOML file that describes a study."""

import difflib
import re
import tomllib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, ValidationError, field_validator, model_validator

from voicezoo.plugin import Record, VoicezooError, printable, read_text

MOST_BYTES = 2**22

Kind = Literal[
    "opinion", "preference", "abx", "identification", "selection", "expressions", "arousal-valence"
]
_ONLY_FOR = {
    "reference": ("abx", "expressions"),
    "choices": ("opinion", "identification"),
    "scales": ("expressions",),
    "stimuli": ("expressions",),
}


def _plain(name: str) -> str:
    if not re.fullmatch(r"\w[\w-]{0,59}", name):
        raise ValueError("this name may have only letters, digits, _ and -")
    return name


def _distinct(names: tuple[str, ...]) -> tuple[str, ...]:
    if len(set(names)) < len(names):
        raise ValueError("a name is there twice")
    return names


Name = Annotated[str, AfterValidator(_plain)]
Names = Annotated[tuple[str, ...], AfterValidator(_distinct)]
Sentences = str | tuple[str, ...] | dict[str, str]
"""A file of `id|text` lines, a list of texts, or texts by id."""


class System(Record):
    """One way of making speech: a voice with controls, or a folder of recordings."""

    voice: str | None = None
    controls: dict[str, Any] = Field(default={})
    models: tuple[str, ...] = Field(default=(), alias="with")
    ssml: bool = False
    folder: str | None = None
    label: str | None = None
    speaker: str | None = None
    stream: str | None = None

    @field_validator("controls")
    @classmethod
    def _flat(cls, controls: dict[str, Any]) -> dict[str, Any]:
        """To TOML, `emotion.sad = 1` is a table inside a table."""
        return dict(_flattened(controls))

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.folder is not None and (self.voice or self.controls or self.models):
            raise ValueError("a folder of recordings takes no voice, controls or models")
        return self


class Test(Record):
    kind: Kind
    question: str | None = None
    systems: Names = ()
    voices: Names = ()
    sentences: Sentences = ()
    reference: str | None = None
    choices: Names = ()
    scales: dict[Name, tuple[str, str]] = Field(default={})
    stimuli: str | None = None
    layout: Literal["square", "all"] = "square"
    trials: int | None = Field(default=None, ge=1)

    @field_validator("kind", mode="before")
    @classmethod
    def _in_any_case(cls, kind: object) -> object:
        return kind.lower() if isinstance(kind, str) else kind

    @model_validator(mode="after")
    def _fits_its_kind(self) -> Self:
        for key, kinds in _ONLY_FOR.items():
            if getattr(self, key) and self.kind not in kinds:
                raise ValueError(f"{key} is only for {' and '.join(kinds)} tests")
        if self.kind == "expressions" and not (self.reference or self.stimuli):
            raise ValueError("expressions are scored against a reference: name its system")
        if self.kind == "selection" and self.layout != "square":
            raise ValueError("a selection test is always laid out by a square")
        if len(self.choices) == 1:
            raise ValueError("give at least two choices")
        if taken := {"speaker", "stream"} & {name.lower() for name in self.scales}:
            raise ValueError(f"a scale cannot be called {taken.pop()}")
        return self


class Design(Record):
    title: str = "Listening test"
    instructions: str = ""
    simulated: bool = False
    seed: int = 0
    sentences: Sentences = ()
    systems: dict[str, System] = Field(default={})
    tests: dict[Name, Test] = Field(min_length=1)


def read_design(path: Path) -> Design:
    if path.is_file() and path.stat().st_size > MOST_BYTES:
        raise VoicezooError(f"{path} is over {MOST_BYTES >> 20} MB: is it the study's TOML file?")
    text = read_text(path)
    try:
        return Design.model_validate(tomllib.loads(text))
    except tomllib.TOMLDecodeError as error:
        raise VoicezooError(f"{path} is not valid TOML: {error}{_hint(text, error)}") from error
    except RecursionError:
        raise VoicezooError(f"{path} is nested too deeply") from None
    except ValidationError as error:
        raise VoicezooError(f"{path}: {_explained(error)}") from error


def _hint(text: str, error: Exception) -> str:
    found = re.search(r"line (\d+)", str(error))
    line = text.split("\n")[int(found[1]) - 1] if found else ""
    if re.search(r"(^|[=,\[])\s*[“”‘’]", line):
        return "; use straight quotes"
    if "\xa0" in line:
        return "; the line has a no-break space"
    return "; write paths with /" if "\\" in line else ""


def _explained(error: ValidationError) -> str:
    # A mistyped key also leaves the right one missing, and is the more useful thing to say.
    first = min(error.errors(), key=lambda each: each["type"] != "extra_forbidden")
    keys = [printable(key) for key in first["loc"] if key != "[key]"]
    message = first["msg"].removeprefix("Value error, ").replace("Input should", "it must")
    if first["type"] == "extra_forbidden":
        table = Design if len(keys) == 1 else System if keys[0] == "systems" else Test
        known = [field.alias or name for name, field in table.model_fields.items()]
        nearest = difflib.get_close_matches(keys[-1].lower(), known, n=1)
        hint = f"did you mean {nearest[0]}?" if nearest else f"known: {', '.join(known)}"
        message = f"no such key; {hint}"
    elif keys[0] == "tests" and not keys[1:]:
        message = "give each test a table of its own, such as [tests.naturalness]"
    elif keys[-2:-1] == ["sentences"]:
        keys, message = keys[:-1], "give a file's name, a list of texts, or a table of texts by id"
    return f"{'.'.join(keys)}: {message}"


def _flattened(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value
