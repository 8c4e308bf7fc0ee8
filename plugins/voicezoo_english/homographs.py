"""Words whose sound depends on their part of speech: read, live, record."""

from collections.abc import Sequence
from functools import lru_cache

from voicezoo_english.dictionary import entries
from voicezoo_english.phones import Sounds, sounds
from voicezoo_english.pronounce import with_s
from voicezoo_english.tables import table, word_list, word_set

_FROM_DICTIONARY = word_set(
    "abstract abuse addict address advocate affiliate aggregate ally alternate appropriate "
    "approximate articulate associate attribute close combine compact compound compress conduct "
    "conflict console construct contest contrast converse convert convict coordinate decrease "
    "defect degenerate delegate deliberate desert diffuse digest discharge duplicate elaborate "
    "escort estimate excuse exploit export extract graduate house implant import incline increase "
    "insert insult intimate invite live misprint moderate object overflow overlap permit pervert "
    "predicate prefix present produce progress project protest rebel recall record refill refund "
    "refuse reject remake reprint rerun rewrite separate subject subordinate survey suspect "
    "syndicate torment transfer transplant transport upgrade upset use wind"
)
"""Those whose noun or adjective, and whose verb, the dictionary marks rightly."""
_OWN = table(
    "contract=k aa1 n t r ae2 k t/k ax0 n t r ae1 k t, perfect=p er1 f ih0 k t/p er0 f eh1 k t, "
    "resume=r eh1 z ax0 m ey2/r ih0 z uw1 m, tear=t ih1 r/t eh1 r, dove=d ah1 v/d ow1 v, "
    "wound=w uw1 n d/w aw1 n d, bow=b ow1/b aw1, sow=s aw1/s ow1, lives=l ay1 v z/l ih1 v z, "
    "houses=hh aw1 z ih0 z/hh aw1 z ih0 z, closes=k l ow1 z ih0 z/k l ow1 z ih0 z, "
    "wounds=w uw1 n d z/w uw1 n d z, doves=d ah1 v z/d ah1 v z, "
    "proceeds=p r ow1 s iy0 d z/p r ax0 s iy1 d z, read=r iy1 d/r eh1 d, "
    "misread=m ih0 s r iy1 d/m ih0 s r eh1 d, reread=r iy2 r iy1 d/r iy2 r eh1 d, "
    "lead=l iy1 d/l eh1 d, used=y uw1 z d/y uw1 s t, minute=m ih1 n ih0 t/m ay0 n uw1 t, "
    "content=k aa1 n t eh0 n t/k ax0 n t eh1 n t, polish=p aa1 l ih0 sh/p ow1 l ih0 sh, "
    "bass=b ey1 s/b ae1 s"
)
"""The usual form, then the verb, or else the form that a rule below picks out."""

_NO_PAIR_WITH_S = word_set("read misread reread lead minute bass content polish used")
_NO_PLURAL = word_set(
    "produce refuse progress conduct perfect appropriate approximate articulate deliberate "
    "elaborate diffuse converse separate resume"
)
_DETERMINERS = word_set(
    "a an the my your his its our their no every each another any some whose of in on at by for "
    "with from into without about very too so quite more most new first many several"
)
_BASE_FORM = word_set(
    "to will would can could shall should may might must cannot do does did don't doesn't didn't "
    "won't can't wouldn't couldn't shouldn't please let's i'll you'll he'll she'll we'll they'll "
    "let lets"
)
_SUBJECTS = word_set("i you we they he she who")
_BE = word_set("is am are was were be been being isn't wasn't aren't it's i'm we're")
_HAVE = word_set("has have had having hasn't haven't hadn't i've you've we've they've")
_ADVERBS = word_set("not never always often also just already ever still then now once only even")
_OBJECTS = word_set("the a an my your his her its our their me him us them it this these")
_PAST = word_set("yesterday ago last was were had said did once earlier when")
_NOUN_PHRASES = word_set(
    "go:live went:live goes:live going:live gone:live broadcast:live "
    "streamed:live performed:live a:close:call close:to close:by close:friend close:friends "
    "close:enough close:together live:music live:stream live:show live:concert "
    "shed:tears"
)
_SHOWN = word_list("play perform stream broadcast air report record show sing sang")
_PRAISE = word_set("good great easy quick long short fun interesting")
_REACH = 5
_CUES = {
    "lead": "pipe pipes paint poisoning pencil acid levels exposure weight bullet shot heavy "
    "contains contain contained toxic molten mercury zinc copper metal",
    "minute": "amount amounts detail details particle particles quantity quantities trace traces "
    "differences changes",
    "bass": "fish fishing caught catch sea striped lake largemouth grilled",
}


@lru_cache(maxsize=1024)
def forms(word: str) -> tuple[Sounds, Sounds] | None:
    if word in _OWN:
        usual, other = _OWN[word].split("/")
        return sounds(usual), sounds(other)
    if word in _FROM_DICTIONARY:
        by_verb = {entry.role == "VB": entry.sounds for entry in entries(word)}
        return by_verb[False], by_verb[True]
    stem = word[:-2] if word.endswith("sses") else word.removesuffix("s")
    if stem != word and stem not in _NO_PAIR_WITH_S and (pair := forms(stem)):
        return with_s(pair[stem in _NO_PLURAL]), with_s(pair[1])
    return None


def choose(written: Sequence[str], index: int) -> Sounds | None:
    """The sound of `written[index]` if it is a homograph, given the words and marks around it."""
    word = written[index].lower()
    if not (pair := forms(word)):
        return None
    before = [text.lower() for text in reversed(written[max(index - 8, 0) : index])]
    before = [text for text in before if text not in _ADVERBS and not _is_adverb(text)] + [""] * 3
    after = [text.lower() for text in written[index + 1 : index + 9]] + [""] * 2
    match word:
        case "read" | "misread" | "reread":
            other = _is_past(before, after)
        case "used":
            other = after[0] == "to" and (before[0] not in _BE or _is_accustomed(before, after))
        case "content":
            other = before[0] in _BE | {"feel", "felt", "seem", "seems", "seemed", "quite", "very"}
        case "polish":
            other = written[index] == "Polish" and (index > 0 or after[0] not in _OBJECTS)
        case "lead" | "minute" | "bass":
            near = {after[0]} if word == "minute" else {*before[:2], *after[:2]}
            other = not near.isdisjoint(_CUES[word].split()) and before[0] not in _BASE_FORM
            other |= word == "lead" and before[:2] == ["of", "made"]
        case "wound":
            particle = after[0] in ("up", "down", "around", "round", "through", "its", "their")
            other = before[0] in _HAVE | _BE | _SUBJECTS or (
                particle and before[0] not in _DETERMINERS
            )
        case "tear" if after[0] == "in" and after[1] in ("the", "my", "your", "a"):
            other = after[2:3] != ["eye"]
        case "bow" if before[:2] in (["a", "take"], ["a", "took"]) or after[0] == "of":
            other = True
        case _:
            other = _is_verb(written, index, before, after)
    return pair[other]


def _is_adverb(word: str) -> bool:
    return len(word) > 5 and word.endswith("ly") and word not in ("family", "monthly", "weekly")


def _is_accustomed(before: list[str], after: list[str]) -> bool:
    """Tell "is used to the cold" from "is used to cut"."""
    person = before[1] in _SUBJECTS or before[0] in ("i'm", "we're")
    return person or after[1] in _OBJECTS or after[1].endswith("ing")


def _is_past(before: list[str], after: list[str]) -> bool:
    if before[0] in _BASE_FORM or before[0] in _DETERMINERS or before[0] in _PRAISE:
        return False
    if before[0] in _HAVE | _BE | {"well", "widely"}:
        return True
    if before[0] in _SUBJECTS | {"me", "him", "her", "them", "us"} and before[1] in _BASE_FORM:
        return False
    if before[1] in _HAVE or before[0] in ("he", "she", "it"):
        return True
    if not before[0][:1].isalpha():
        return False
    if before[0] in ("and", "or"):
        past = any(text.endswith("ed") or text in ("sat", "took", "went") for text in before)
        return past and _BASE_FORM.isdisjoint(before)
    if before[0] in _SUBJECTS or before[0].endswith("s") or before[0] in ("people", "children"):
        return not _PAST.isdisjoint([*before, *after]) or after[0] == "that"
    # A singular subject would take "reads" in the present.
    return _BASE_FORM.isdisjoint(before[:3])


def _is_verb(written: Sequence[str], index: int, before: list[str], after: list[str]) -> bool:
    word = written[index].lower()
    if before[0] in _SUBJECTS or (before[0] in _BASE_FORM and before[0] != "to"):
        return True
    if before[0] in _DETERMINERS or before[0] in _BE:
        return False
    if not _NOUN_PHRASES.isdisjoint((f"{before[0]}:{word}", f"{word}:{after[0]}")):
        return False
    if before[0] == "to":
        return not (word.endswith("s") and word[-2] != "s") and after[0] != "of"
    if before[0].endswith("'s") or after[0] == "of" or after[0] in _BE | _HAVE:
        return False
    opens = not before[0][:1].isalpha() or before[0] in ("and", "or", "it")
    if after[0] in _OBJECTS and (opens or after[0] not in ("this", "the", "a")):
        return True
    if word == "live" and before[0].startswith(_SHOWN):
        return False
    return _is_tagged_verb(written, index)


def _is_tagged_verb(written: Sequence[str], index: int) -> bool:
    from voicezoo_english.tagger import tags

    start, end = max(index - _REACH, 0), index + _REACH + 1
    found = tags(written[start:end])
    if found[index - start].startswith("VB"):
        return True
    # The tagger leans towards nouns, but a whole sentence needs a verb: "Metals contract fast."
    whole = start == 0 and end >= len(written) > index + 2 and written[-1] == "."
    subject = index > 0 and written[index - 1].lower().endswith(("s", "police", "fish", "men"))
    agrees = subject != written[index].endswith("s")
    return whole and agrees and not any(tag.startswith(("VB", "MD")) for tag in found)
