"""A trial as it is stored. It says all that a report needs, so the TOML file may be long gone."""

from voicezoo.plugin import Record
from voicezoo_web.listening.design import Kind


class Sound(Record):
    role: str
    """What the listener sees on its button."""
    system: str
    label: str
    voice: str
    sentence: str
    speaker: str
    stream: str


class Question(Record):
    name: str
    values: tuple[int | str, ...]
    """What each choice means. These never reach the listener."""
    texts: tuple[str, ...]
    ends: tuple[str, str] | None = None
    """The words at the ends of a scale."""


class Trial(Record):
    test: str
    kind: Kind
    prompt: str
    sounds: tuple[Sound, ...]
    questions: tuple[Question, ...]
    expected: str | None = None
    """The right answer, where there is one."""

    @property
    def subject(self) -> Sound:
        """The sound that is judged, where there is only one: it follows any reference."""
        return self.sounds[-1]


class Answered(Record):
    listener: int
    name: str
    number: int
    trial: Trial
    answers: dict[str, int | str]
    """By question."""
    time: str
