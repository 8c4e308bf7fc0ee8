"""What eSpeak NG does not know about reading some languages."""

import re
from itertools import pairwise

TONAL = frozenset({"cmn", "yue", "hak", "vi", "th", "shn", "my"})

_ABBREVIATIONS = {
    "de": "dr=Doktor, prof=Professor, nr=Nummer, str=Straße, st=Sankt, hr=Herr, fr=Frau, "
    "z.b=zum Beispiel, d.h=das heißt, u.a=unter anderem, bzw=beziehungsweise, ca=zirka, "
    "usw=und so weiter, evtl=eventuell, ggf=gegebenenfalls, vgl=vergleiche, inkl=inklusive, "
    "mio=Millionen, mrd=Milliarden, jh=Jahrhundert, etc=et cetera, tel=Telefon, "
    "abs=Absatz, bspw=beispielsweise, zzgl=zuzüglich, z.t=zum Teil, u.u=unter Umständen",
    "nl": "dr=doctor, prof=professor, dhr=de heer, mevr=mevrouw, nr=nummer, bijv=bijvoorbeeld, "
    "bv=bijvoorbeeld, o.a=onder andere, d.w.z=dat wil zeggen, m.b.t=met betrekking tot, "
    "enz=enzovoort, ca=circa, blz=bladzijde, st=sint, i.p.v=in plaats van",
    # Where the word that is meant would be declined, eSpeak NG is left to say the letters.
    "pl": "np=, tzn=, tj=to jest, m.in=między innymi, tzw=, ul=, al=, św=, godz=, inż=, mgr=",
    "ru": "т.е=то есть, т.к=так как, т.д=так далее, т.п=тому подобное, напр=например, ул=, стр=",
    "es": "ee.uu=Estados Unidos, p.ej=por ejemplo, srta=señorita, dra=doctora",
    "sv": "t.ex=till exempel, bl.a=bland annat, dvs=det vill säga",
    "hi": "डॉ=डॉक्टर, प्रो=प्रोफ़ेसर",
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
_DECLINING = ("am", "im", "vom", "zum", "beim", "dem", "den", "des", "zur", "seinem", "ihrem")
"""After these, a German ordinal ends in -en."""


def abbreviations(language: str) -> dict[str, str]:
    """How to read each, without its last full stop; or nothing, to leave that to eSpeak NG."""
    pairs = (pair.split("=") for pair in _ABBREVIATIONS.get(language, "").split(", ") if pair)
    return dict.fromkeys(_TITLES.split(), "") | dict(pairs)


def question_words(language: str) -> list[str]:
    return _QUESTION_WORDS.get(language, "").split()


def opens_sentence(word: str, language: str) -> bool:
    """Whether only a sentence's start would give the word its capital."""
    return word.istitle() and word.lower() in _OPENERS.get(language, "").split()


def spelt_out(word: str, language: str) -> str:
    """What no list can hold: Goethestr., and M., which without its stop is a letter."""
    if language == "de":
        return re.sub(r"(?<=\w{3})str\.?$", "straße", word)
    return "monsieur" if (word, language) == ("M.", "fr") else word


def corrected(before: str, word: str, pieces: list[str], language: str) -> list[str]:
    """The phones of a word, as it was given to eSpeak NG, mended by the word `before` it."""
    if language == "pl" and word.lower() == "w":  # where it is voiced, it gets the glide of ł
        return ["v" if piece == "w" else piece for piece in pieces]
    if language == "nl" and re.fullmatch("[0-9]+e", word) and "ə" in pieces:
        return pieces[: len(pieces) - pieces[::-1].index("ə")]  # it says the e again, as a letter
    if language == "de" and before.lower() in _DECLINING and re.match(r"[0-9]+\.( |$)", word):
        ends = (at for at, pair in enumerate(pairwise(pieces), 2) if pair == ("t", "ə"))
        if end := next(ends, 0):
            return [*pieces[:end], "n", *pieces[end:]]
    return pieces
