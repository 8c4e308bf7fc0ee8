"""The voice that a command speaks with."""

import os
from typing import Annotated

from typer import Option

from voicezoo.errors import VoicezooError
from voicezoo.models.catalogue import load_voice
from voicezoo.models.voice import Voice

_VARIABLE = "VOICEZOO_VOICE"

VoiceName = Annotated[
    str, Option("--voice", "-v", envvar=_VARIABLE, help="A name, path or hub model.")
]


def chosen_voice(name: str) -> Voice:
    try:
        return load_voice(name)
    except VoicezooError as error:
        if name != os.environ.get(_VARIABLE):
            raise
        raise VoicezooError(f"{_VARIABLE} is {name!r}: {error}") from error
