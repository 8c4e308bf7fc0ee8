"""The English front end."""

from voicezoo.hooks import Lazy, Offers, hookimpl

API_VERSION = 1


@hookimpl
def voicezoo_front_ends() -> Offers:
    return {"en": Lazy("voicezoo_english.frontend:English", "American English text")}


@hookimpl
def voicezoo_rules() -> Offers:
    target = "voicezoo_english.question_rise:raise_questions"
    return {"question-rise": Lazy(target, "A rise at the end of a yes/no question")}
