"""Web and e-mail addresses, and file names."""

from voicezoo_english import numerals
from voicezoo_english.capitals import spell
from voicezoo_english.dictionary import entries
from voicezoo_english.rules import Place, Reading, compiled
from voicezoo_english.tables import table, word_set

_ENDINGS = word_set(
    "com org net edu gov mil int io co ai app dev info biz me tv uk us ca de fr au nz jp cn ru eu "
    "nl ch ly xyz txt pdf doc docx xls xlsx ppt csv tsv json yaml yml toml xml html htm css js ts "
    "py md rs sh exe zip gz tar png jpg jpeg gif svg wav mp3 mp4 log cfg ini"
)
_SAID_AS_WORDS = word_set("a co go to me my of on in is up no by we do be at")
_SPELT = word_set("edu api www url faq usr")
_MARKS = table(
    ".=dot, @=at, /=slash, -=dash, _=underscore, :=colon, ?=question mark, &=and, #=hash, "
    "%=percent, +=plus, ~=tilde"
) | {"=": "equals"}
_ADDRESS = (
    r"(?i:(https?://|ftp://|mailto:))?([\w.+%-]{1,64}@)?([\w-]{1,63}(?:\.[\w-]{1,63}){0,8})"
    r"((?::\d{1,5})?(?:/[\w./?=&#%+~:@-]{0,2000})?)"
)


def address(place: Place) -> Reading | None:
    if not (found := place.match(_ADDRESS)) or not found[0].isascii():
        return None
    host = found[3].split(".")
    # A capital after the dot is more often a missing space: "I saw him.In the park".
    ending = host[-1] if host[-1].istitle() and len(host[-1]) < 3 else host[-1].lower()
    named = len(host) > 1 and (ending in _ENDINGS or host[0].lower() == "www" or found[2])
    if not (found[1] or named):
        return None
    written = found[0].rstrip(".?:")
    return Reading(
        say_address(written[len(found[1] or "") :].rstrip("/")), place.start + len(written)
    )


def say_address(text: str) -> str:
    return " ".join(map(_part, compiled(r"[A-Z]?[a-z]{1,30}|[A-Z]{1,30}|\d{1,30}|.").findall(text)))


def _part(part: str) -> str:
    if part.isdigit():
        short = len(part) <= 2 or (len(part) == 4 and part[:2] in ("19", "20"))
        return numerals.year(int(part)) if short and part[0] != "0" else numerals.digits(part)
    if not part.isalpha():
        return _MARKS.get(part, "")
    word = part.lower()
    if len(word) <= 2:
        return word if word in _SAID_AS_WORDS else spell(word)
    return spell(word) if word in _SPELT or (len(word) == 3 and not entries(word)) else word
