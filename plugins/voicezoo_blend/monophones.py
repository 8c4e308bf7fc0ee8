"""A voice's context-free models, in the form that blending takes."""

from voicezoo.plugin import Monophones, States, Utterance


def as_states(monophones: Monophones, phones: tuple[str, ...] | None = None) -> States:
    """Some of the phones, as if they were a sentence."""
    phones = monophones.phones if phones is None else phones
    rows = [monophones.phones.index(phone) for phone in phones]
    return States(Utterance(phones), {n: s[rows] for n, s in monophones.streams.items()})
