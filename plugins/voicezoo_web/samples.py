"""What each voice says in the page's gallery."""

from voicezoo.plugin import OTHER, PHONES, VoiceCard

_SENTENCES = {
    "de": "Ich hätte nie gedacht, dich ausgerechnet hier zu finden.",
    "en": "I never expected to find you here, of all places.",
    "es": "Nunca pensé que te encontraría precisamente aquí.",
    "fr": "Je ne pensais vraiment pas te trouver ici.",
    "it": "Non avrei mai pensato di trovarti proprio qui.",
    "ja": "こんなところで会えるとは、思いませんでした。",
    "nl": "Ik had nooit gedacht dat ik je juist hier zou vinden.",
    "pl": "Kto by pomyślał, że spotkamy się właśnie tutaj.",
    "pt": "Nunca pensei que te encontraria logo aqui.",
    "ru": "Кто бы мог подумать, что мы встретимся именно здесь.",
    "zh": "真没想到会在这里遇见你。",
}
_IN_ANY_LANGUAGE = "1, 2, 3, 4, 5."


def sample_text(card: VoiceCard) -> str:
    """A sentence in its own language; nothing, for a voice that speaks only from labels."""
    if card.labels in (OTHER, PHONES):
        return ""
    return _SENTENCES.get(card.language.lower().partition("-")[0], _IN_ANY_LANGUAGE)
