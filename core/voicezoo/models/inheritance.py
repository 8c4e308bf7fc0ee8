"""What a voice passes on to one that is made from it."""

from typing import Any

from voicezoo.models.cards import Card, VoiceCard
from voicezoo.models.voice import Voice

_SPEAKING = VoiceCard.model_fields.keys() - Card.model_fields.keys()
_SPEAKING |= {"language", "labels", "phonemiser", "space"}


def speaking_fields(card: VoiceCard) -> dict[str, Any]:
    """The fields that its trees need to speak: not its name, its provenance or its kind's own."""
    return card.model_dump(include=_SPEAKING)


def plain_voice(voice: Voice, **fields: Any) -> Voice:
    """Its trees alone, whatever else its kind holds, with these fields on the card."""
    card = VoiceCard(**speaking_fields(voice.card) | {"name": voice.card.name} | fields)
    return Voice(card, voice.questions, voice.streams, voice.gv, voice.monophones)
