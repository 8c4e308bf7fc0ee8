"""What eSpeak NG does not know about reading some languages."""

import re

TONAL = frozenset({"cmn", "yue", "hak", "vi", "th", "shn", "my"})
DOTTED_ORDINALS = frozenset(
    {"de", "da", "nb", "no", "fi", "et", "hu", "cs", "sk", "sl", "lv", "is"}
)
"""Languages in which `3.` is "third"."""

_ABBREVIATIONS = {
    "de": "dr=Doktor, prof=Professor, nr=Nummer, str=Straße, st=Sankt, hr=Herr, fr=Frau, "
    "z.b=zum Beispiel, d.h=das heißt, u.a=unter anderem, bzw=beziehungsweise, ca=zirka, "
    "usw=und so weiter, evtl=eventuell, ggf=gegebenenfalls, vgl=vergleiche, inkl=inklusive, "
    "mio=Millionen, mrd=Milliarden, jh=Jahrhundert, etc=et cetera, tel=Telefon",
    "nl": "dr=doctor, prof=professor, dhr=de heer, mevr=mevrouw, nr=nummer, bijv=bijvoorbeeld, "
    "bv=bijvoorbeeld, o.a=onder andere, d.w.z=dat wil zeggen, m.b.t=met betrekking tot, "
    "enz=enzovoort, ca=circa, blz=bladzijde, st=sint, i.p.v=in plaats van",
}
_TITLES = "dr prof mr mrs st sr sra nr mme"
_QUESTION_WORDS = {
    "de": "wer wen wem wessen was wann wo wohin woher warum wieso weshalb wie wozu womit wofür "
    "welche welcher welches welchen welchem",
    "nl": "wie wat wanneer waar waarom waarheen waarmee hoe hoeveel welk welke",
    "pl": "kto kogo komu co czego kiedy gdzie dokąd skąd dlaczego czemu jak ile jaki jaka jakie "
    "który która które",
    "es": "quién quiénes qué cuándo dónde adónde cómo cuál cuáles cuánto cuánta cuántos cuántas",
    "fr": "qui que quand où pourquoi comment combien quel quelle quels quelles",
    "it": "chi che cosa quando dove perché come quale quali quanto quanta quanti quante",
    "pt": "quem que quando onde como qual quais quanto quanta quantos quantas",
    "ru": "кто что когда где куда откуда почему зачем как сколько какой какая какое какие",
}
_OPENERS = {
    "de": "ich du er sie es wir man der die das ein eine dann da so und aber doch im in am was wie",
    "nl": "ik jij je hij zij ze wij we het een dan dat dit er en maar in wat hoe",
}
_MINUS = {"es": "menos ", "fr": "moins ", "it": "meno ", "pl": "minus ", "pt": "menos "}
_DATE = re.compile(r"([0-3]?[0-9])[.-](1[0-2]|0?[1-9])[.-]([0-9]{4})")
_MONTHS = {
    "de": "januar februar märz april mai juni juli august september oktober november dezember",
    "nl": "januari februari maart april mei juni juli augustus september oktober november december",
}
_HUNDRED = {"de": "hundert", "nl": "honderd"}


def abbreviations(language: str) -> dict[str, str]:
    """How to read each, without its last full stop; or nothing, to leave that to eSpeak NG."""
    pairs = (pair.split("=") for pair in _ABBREVIATIONS.get(language, "").split(", ") if pair)
    return dict.fromkeys(_TITLES.split(), "") | dict(pairs)


def question_words(language: str) -> list[str]:
    return _QUESTION_WORDS.get(language, "").split()


def opens_sentence(word: str, language: str) -> bool:
    """Whether only a sentence's start would give the word its capital."""
    return word.istitle() and word.lower() in _OPENERS.get(language, "").split()


def as_number(word: str, language: str) -> str:
    """Dates, and 1984 as nineteen hundred and eighty-four, which is right for an amount too."""
    if language in _MONTHS and (date := _DATE.fullmatch(word)):
        day, month = int(date[1]), _MONTHS[language].split()[int(date[2]) - 1]
        return f"{day}{'.' * (language in DOTTED_ORDINALS)} {month} {as_number(date[3], language)}"
    if language in _HUNDRED and re.fullmatch(r"1[1-9][0-9][0-9]", word):
        return f"{word[:2]} {_HUNDRED[language]} {word[2:].lstrip('0')}"
    return re.sub(r"^[-−](?=[0-9])", _MINUS.get(language, "−"), word)  # it often drops a hyphen


def with_times(words: list[str]) -> list[str]:
    """12:30 Uhr is said as 12 Uhr 30."""
    for at, word in enumerate(words[1:]):
        if word in ("Uhr", "uur") and (time := re.fullmatch(r"(\d\d?)[:.]([0-5]\d)", words[at])):
            words[at : at + 2] = str(int(time[1])), f"{word} {time[2].lstrip('0')}"
    return words


def corrected(word: str, pieces: list[str], language: str) -> list[str]:
    """eSpeak NG gives the Polish preposition w, where it is voiced, as the glide of ł."""
    if language == "pl" and word.lower() == "w":
        return ["v" if piece == "w" else piece for piece in pieces]
    return pieces
