"""The format of an index of voices. docs/index.schema.json is made from these classes."""

import json
from collections import Counter
from typing import Annotated, Literal, Self

from pydantic import Field, ValidationError, model_validator

from voicezoo.plugin import Card, Record, VoicezooError, decode_text, printable
from voicezoo_zoo.names import PLAIN_NAME

FORMAT = 1

Name = Annotated[str, Field(pattern=f"^{PLAIN_NAME}$")]


class File(Record):
    """Where a file is: at a `url`, or at a `path` in a commit of a GitHub `repository`."""

    role: Literal["voice", "settings", "card", "weights", "notice"] = Field(
        description="An HTS voice; RHVoice's voice.params; a model's two files; a text to pass on"
    )
    url: str = Field(default="", description="It may be relative to the index")
    repository: str = Field(default="", pattern=r"^([\w-]+/[\w-][\w.-]*)?$")
    commit: str = Field(default="", pattern="^([0-9a-f]{40})?$")
    path: str = ""
    bytes: int = Field(ge=0, le=2**30)
    sha256: str = Field(pattern="^[0-9a-fA-F]{64}$")

    @model_validator(mode="after")
    def _in_one_place(self) -> Self:
        on_github = (self.repository, self.commit, self.path)
        if any(on_github) if self.url else not all(on_github):
            raise ValueError("give either url, or repository, commit and path")
        if ".." in self.path.split("/"):
            raise ValueError("a path cannot leave its commit")
        return self


class Recipe(Record):
    """`voicezoo train` on other entries. No parameter here can name a file of the user's."""

    method: Literal["emotion", "blend"]
    sources: tuple[Name, ...] = Field(
        min_length=2, max_length=32, description="Entries of this index that have files"
    )
    parameters: dict[Literal["styles", "weights", "spectrum", "pitch", "duration"], str] = Field(
        default={}
    )


class Entry(Record):
    """A voice, given by its files or by a recipe."""

    name: Name
    description: str = ""
    language: str = Field(
        pattern="^[a-z]{2,3}(-[A-Za-z0-9]+)*$", description="A language code, such as en"
    )
    rate: int | None = Field(default=None, gt=0, description="The sample rate, for listings")
    licence: str = Field(default="not stated", min_length=1, description="An SPDX expression")
    credit: str = ""
    files: tuple[File, ...] = Field(default=(), max_length=16)
    recipe: Recipe | None = None

    @model_validator(mode="after")
    def _makes_one_voice(self) -> Self:
        roles = sorted(file.role for file in self.files if file.role != "notice")
        whole = [[]] if self.recipe else [["voice"], ["settings", "voice"], ["card", "weights"]]
        if roles not in whole:
            raise ValueError("give one of: a voice file, a card and weights, or a recipe")
        return self

    def card(self) -> Card:
        """As much of the voice's card as is known before it is pulled."""
        about = self.model_dump(include={"name", "description", "language", "licence"})
        return Card(kind="voice", credit=(self.credit,) if self.credit else (), **about)


class Index(Record):
    """Voices that `voicezoo pull` can fetch."""

    schema_: str = Field(default="", alias="$schema", exclude=True)
    format: Literal[1]
    voices: tuple[Entry, ...]

    @model_validator(mode="after")
    def _names_fit(self) -> Self:
        for name, count in Counter(entry.name for entry in self.voices).items():
            if count > 1:
                raise ValueError(f"{name} is there twice")
        plain = {entry.name for entry in self.voices if not entry.recipe}
        for entry in self.voices:
            if entry.recipe and (lacking := set(entry.recipe.sources) - plain):
                raise ValueError(f"{entry.name} needs {min(lacking)}, which has no files here")
        return self

    def sources(self, entry: Entry) -> list[Entry]:
        """The entries that a recipe is made from, in its order."""
        named = {each.name: each for each in self.voices}
        return [named[name] for name in entry.recipe.sources] if entry.recipe else []

    def files(self, entry: Entry) -> list[File]:
        """All that pulling it downloads."""
        return list(dict.fromkeys(f for each in (*self.sources(entry), entry) for f in each.files))


def parse_index(data: bytes, name: str) -> Index:
    try:
        fields = json.loads(decode_text(data, name))
    except (ValueError, RecursionError) as error:
        raise VoicezooError(f"{name} is not an index: it is not JSON ({error})") from error
    if not isinstance(fields, dict):
        raise VoicezooError(f"{name} is not an index: it must be an object with format and voices")
    if isinstance(version := fields.get("format"), int) and version > FORMAT:
        raise VoicezooError(
            f"{name} is in format {version}, and this voicezoo reads {FORMAT}: upgrade voicezoo"
        )
    try:
        return Index.model_validate(fields)
    except ValidationError as error:
        # A mistyped key also leaves the right one missing, and is the more useful thing to say.
        first = min(error.errors(), key=lambda each: each["type"] != "extra_forbidden")
        where = printable(".".join(map(str, first["loc"])) or "voices")
        why = "no such key" if first["type"] == "extra_forbidden" else first["msg"]
        raise VoicezooError(
            f"{name} is not an index: in {where}, {why.removeprefix('Value error, ')}"
        ) from error
