"""OpenAI's request for speech, in our terms."""

from typing import Literal

from pydantic import BaseModel, Field

from voicezoo_web.encoding import Format
from voicezoo_web.library import Library, Served
from voicezoo_web.speaking import Order, Value

_LOW = ("ash", "ballad", "cedar", "echo", "fable", "onyx", "verse")
_HIGH = ("alloy", "coral", "marin", "nova", "sage", "shimmer")
_BETWEEN_HERTZ = 155


class CustomVoice(BaseModel):
    id: str


class SpeechRequest(BaseModel):
    """Other fields are ignored, since clients send whatever OpenAI has added lately."""

    input: str
    model: str = "voicezoo"
    voice: str | CustomVoice = "alloy"
    response_format: Format = "mp3"
    speed: float = Field(default=1, ge=0.25, le=4)
    instructions: str | None = None
    stream_format: Literal["audio"] = "audio"
    controls: dict[str, Value] = {}
    ssml: bool = False
    seed: int = 0

    def order(self, library: Library) -> Order:
        rate = {"prosody.rate": self.speed} if self.speed != 1 else {}
        served = self._served(library)
        return Order.of(self.input, served, {**rate, **self.controls}, self.ssml, self.seed)

    def _served(self, library: Library) -> Served:
        name = self.voice if isinstance(self.voice, str) else self.voice.id
        if name in library.voices or name.lower() not in (*_LOW, *_HIGH):
            return library.voice(name)
        if self.model in library.voices:
            return library.voice(self.model)
        default = library.voice(None)
        alike = (
            served
            for served in library.voices.values()
            if served.voice.card.language == default.voice.card.language
            and (served.voice.usual_pitch < _BETWEEN_HERTZ) == (name.lower() in _LOW)
        )
        return next(alike, default)
