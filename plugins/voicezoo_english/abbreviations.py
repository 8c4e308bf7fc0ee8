"""Abbreviations and initials, whose dots seldom end a sentence."""

from voicezoo_english.capitals import spell
from voicezoo_english.rules import Place, Reading
from voicezoo_english.tables import table

_TITLES = table(
    "mr=mister, mrs=missus, ms=miz, mx=mix, prof=professor, messrs=messers, mme=madame, "
    "sgt=sergeant, capt=captain, lt=lieutenant, cpl=corporal, pvt=private, cmdr=commander, "
    "supt=superintendent, mt=mount, ft=fort"
)
_DOTTED_TITLES = table(
    "rev=reverend, gen=general, col=colonel, maj=major, adm=admiral, gov=governor, sen=senator, "
    "rep=representative, pres=president, hon=honorable, fr=father, det=detective"
)
"""These are words too, so they need a capital, a dot and a name."""
_ANYWHERE = table(
    "etc=et cetera, vs=versus, jr=junior, sr=senior, inc=incorporated, ltd=limited, "
    "corp=corporation, bros=brothers, dept=department, govt=government, approx=approximately, "
    "ave=avenue, blvd=boulevard, rd=road, hwy=highway, pkwy=parkway, ln=lane, bldg=building, "
    "assn=association, misc=miscellaneous, attn=attention, asst=assistant, mgr=manager, "
    "avg=average, qty=quantity, appt=appointment, intl=international, esq=esquire, "
    "tsp=teaspoon, tbsp=tablespoon, lbs=pounds, hrs=hours, mins=minutes, yrs=years, pls=please, "
    "thx=thanks, fwd=forward, phd=P H D, mph=miles per hour, feb=february, aug=august, "
    "sept=september, oct=october, nov=november, dec=december, apr=april, tues=tuesday, "
    "tue=tuesday, thurs=thursday, thu=thursday, fri=friday, kg=kilograms, km=kilometers, "
    "ok=okay, aka=A K A, asap=A S A P, fyi=F Y I, tv=T V, ios=I O S, macos=mac O S, "
    "usa=U S A, uk=U K, url=U R L, api=A P I, ceo=C E O, faq=F A Q, cpu=C P U, usb=U S B"
)
_WEEKDAYS = table("Mon=monday, Wed=wednesday, Sat=saturday, Sun=sunday")
_DOTTED = _WEEKDAYS | table(
    "Co=company, Univ=university, Sq=square, Ct=court, Pl=place, Jan=january, Mar=march, "
    "Jun=june, Jul=july, Sep=september, Calif=california, Fla=florida, cf=compare, viz=namely, "
    "incl=including, excl=excluding, esp=especially, oz=ounces, lb=pound, ft=feet, ibid=ibid, al=al"
)
_BEFORE_NUMBERS = table(
    "no=number, nos=numbers, p=page, pp=pages, pg=page, fig=figure, figs=figures, vol=volume, "
    "ch=chapter, chap=chapter, sec=section, art=article, eq=equation, ext=extension, "
    "apt=apartment, ste=suite, rm=room, tel=telephone, ver=version, v=version, est=established, "
    "c=circa, ca=circa, op=opus, para=paragraph, ref=reference, max=maximum, min=minimum, rte=route"
)
_PLACES_OR_PEOPLE = {"st": ("street", "saint"), "dr": ("drive", "doctor")}
_PHRASES = table(
    "e.g=for example, i.e=that is, ph.d=P H D, w/o=without, w/=with, n/a=N A, c/o=care of, "
    "and/or=and or, b/c=because, i/o=I O, a/c=A C, km/h=kilometers per hour, tl;dr=T L D R"
)

WORDS = frozenset({*_TITLES, *_ANYWHERE, *_PLACES_OR_PEOPLE, *map(str.lower, _WEEKDAYS), "pp"})
"""Those that may be abbreviations without a dot."""
DOTTED_WORDS = WORDS | {*_DOTTED_TITLES, *_BEFORE_NUMBERS, *map(str.lower, _DOTTED)}
"""Those whose dot may not end a sentence, in lower case."""


def phrase(place: Place) -> Reading | None:
    ahead = place.text[place.start : place.start + 8].lower()
    for written, said in _PHRASES.items():
        if ahead.startswith(written) and not ahead[len(written) :][:1].isalnum():
            end = place.start + len(written)
            if written in ("e.g", "i.e"):
                return Reading(said, end + place.text.startswith(".", end))
            return place.past_dot(said, end) if "." in written else Reading(said, end)
    return None


def initials(place: Place) -> Reading | None:
    """U.S.A.; J. R. R. Tolkien; Maria K. Ortiz; Roe v. Wade."""
    if found := place.match(r"[A-Za-z](?:\.[A-Za-z]){1,9}(?!\w)"):
        return place.past_dot(spell(found[0].replace(".", "")), found.end())
    letter, end = place.text[place.start], place.start + 1
    after = place.word_after(end + 1)
    if letter == "v" and after.istitle():
        return Reading("versus", end + 1)
    if not (letter.isupper() and letter.isascii() and after) or place.behind().isdigit():
        return None
    if letter == "I" and place.before.islower() and len(after) > 1:
        return None
    named = ("plan", "vitamin", "option", "grade", "type", "appendix", "war", "part", "chapter")
    return None if place.before.lower() in named else place.past_dot(letter, end)


def abbreviation(place: Place, word: str, end: int) -> Reading | None:
    lower = word.lower()
    dot = place.text.startswith(".", end)
    after = place.word_after(end + dot)
    if lower in _BEFORE_NUMBERS and after[:1].isdigit() and (dot or lower == "pp"):
        refusal = word == "no" and place.before.lower() in ("said", "say", "says", "is", "was")
        if not refusal and not (len(word) == 1 and word.isupper()):
            return Reading(_BEFORE_NUMBERS[lower], end + dot)
    # MS, DR and ST in capitals are as likely to be initialisms.
    shouted = word.isupper() and not (dot and after) and not after.isupper()
    if lower in _PLACES_OR_PEOPLE and not shouted:
        road, title = _PLACES_OR_PEOPLE[lower]
        if _names_a_person(place, after, end + dot) or (lower == "dr" and not _on_road(place)):
            return Reading(title, end + (dot and bool(after)))
        return place.past_dot(road, end)
    before_name = after[:1].isupper() and not shouted and word != "ft"
    if lower in _TITLES and (before_name or lower in ("mr", "mrs")):
        return Reading(_TITLES[lower], end + (dot and bool(after)))
    if lower in _DOTTED_TITLES and dot and word[0].isupper() and after[:1].isupper():
        return Reading(_DOTTED_TITLES[lower], end + 1)
    if lower in _ANYWHERE and not (
        word.isupper() and len(word) == 2 and lower not in ("vs", "jr", "ok")
    ):
        said = _ANYWHERE[lower]
        # After an initialism or "etc", a dot and a capital are a sentence's end.
        if said[-1].isupper() or lower == "ok" or (lower == "etc" and after[:1].isupper()):
            return Reading(said, end) if after[:1].isupper() else place.past_dot(said, end)
        return place.past_dot(said, end)
    if word in _WEEKDAYS:
        dated = r"\.?(?:,? (?:\d|[A-Z][a-z]{2,8}\.? \d)| ?[-–/] ?(?:Tue|Wed|Thu|Fri|Sat|Sun))"
        if place.match(dated, end) or place.follows(r"(?:Mon|Fri|Sat)\.? ?[-–/] ?$"):
            return place.past_dot(_WEEKDAYS[word], end)
        if word == "Sun":
            return None
    if dot and word in _DOTTED and (word != "al" or place.before == "et"):
        name = word in ("Jan", "Jun") and not after.islower()
        return None if name else place.past_dot(_DOTTED[word], end)
    return None


def _on_road(place: Place) -> bool:
    return place.before[:1].isupper() or place.behind(3)[:2] in ("th", "st", "nd", "rd")


def _names_a_person(place: Place, after: str, end: int) -> bool:
    if not after[:1].isupper() or (_on_road(place) and place.opens_sentence(end)):
        return False
    numbered = place.follows(r"\d(?:st|nd|rd|th|[A-Z]? [A-Z][\w.]*(?: [A-Z]\w+)?) $")
    return not numbered
