"""A small, fast speech synthesiser that you can steer.

>>> import voicezoo
>>> speech = voicezoo.load("slt").say("We won!", {"prosody.pitch": 2})
"""

from typing import TYPE_CHECKING

from voicezoo.exports import lazily
from voicezoo.moved import serve_old_modules

if TYPE_CHECKING:
    from voicezoo.errors import VoicezooError as VoicezooError
    from voicezoo.errors import VoicezooWarning as VoicezooWarning
    from voicezoo.hsmm.text import Span as Span
    from voicezoo.models.catalogue import load as load
    from voicezoo.models.voice import Voice as Voice
    from voicezoo.speaking.controls import Ramp as Ramp
    from voicezoo.speaking.speech import Speech as Speech
else:
    __getattr__, __dir__ = lazily(__name__)

serve_old_modules()
