"""A small, fast speech synthesiser that you can steer.

>>> import voicezoo
>>> speech = voicezoo.load("slt").say("We won!", {"prosody.pitch": 2})
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from voicezoo.catalogue import load
    from voicezoo.controls import Ramp
    from voicezoo.errors import VoicezooError, VoicezooWarning
    from voicezoo.speech import Speech
    from voicezoo.text import Span
    from voicezoo.voice import Voice

__all__ = ["Ramp", "Span", "Speech", "Voice", "VoicezooError", "VoicezooWarning", "load"]

# Imported when first used, so that a plugin's hooks and `--help` do not wait for numpy.
_HOMES = {
    "Ramp": "controls",
    "Span": "text",
    "Speech": "speech",
    "Voice": "voice",
    "VoicezooError": "errors",
    "VoicezooWarning": "errors",
    "load": "catalogue",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'voicezoo' has no attribute {name!r}")
    return getattr(importlib.import_module(f"voicezoo.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
