"""The English front end."""

from voicezoo.hooks import Lazy, Offers, hookimpl

API_VERSION = 1


@hookimpl
def voicezoo_front_ends() -> Offers:
    return {"en": Lazy("voicezoo_english.frontend:English", "American English text")}


@hookimpl
def voicezoo_rules() -> Offers:
    home = "voicezoo_english.endings"
    return {
        "question-rise": Lazy(f"{home}:raise_questions", "A rise at the end of a yes/no question"),
        "word-fall": Lazy(f"{home}:lower_lone_words", "A full fall on a word that is said alone"),
    }
