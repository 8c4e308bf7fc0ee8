"""Text that is not Unicode. Nothing in it names its code page, so each is tried for sense."""

import re
import unicodedata

from voicezoo.errors import VoicezooError, warn

_NAMES = {
    "cp1252": "Windows-1252 (Western)",
    "mac_roman": "Mac Roman",
    "cp850": "DOS 850",
    "cp932": "Shift-JIS",
    "euc_jp": "EUC-JP",
}
_UNDECODED = re.compile(r"[\udc80-\udcff]")
_DECODED = re.compile(r"[^\x00-\x7f\udc80-\udcff]")
_HIGH = re.compile(r"[^\x00-\x7f]")
_LETTERS = frozenset("àáâãäåæçèéêëìíîïñòóôõöøùúûüßœ")
_OPENING, _CLOSING, _ANYWHERE = "“‘„«¿¡£€©§•±−", "”“»°®™£€½¼¾²³", "’–—…\xa0\xad×´"


def repair(block: str, code_page: str | None, name: str, line: int) -> tuple[str, str]:
    """Decode the bytes that UTF-8 left as surrogates, in `code_page` or the one that fits.

    `block` starts at `line` of the file. Returns the text and the code page, for the next block.
    """
    lines = block.split("\n")
    legacy = {i: _bytes(text) for i, text in enumerate(lines) if _UNDECODED.search(text)}
    where = f"{name}, line {line + min(legacy)}"
    data = b"\n".join(legacy.values())
    chosen = code_page or _japanese(data)
    if chosen not in ("cp932", "euc_jp"):
        broken = "".join(lines[i] for i in legacy)
        if len(_DECODED.findall(broken)) >= len(_UNDECODED.findall(broken)):
            raise VoicezooError(f"{where}: the UTF-8 text is damaged or cut short")
    chosen = chosen or _western(data)
    try:
        if chosen is None:
            raise UnicodeError
        for i, raw in legacy.items():
            lines[i] = raw.decode(chosen)
    except UnicodeError:
        raise VoicezooError(
            f"{where}: not UTF-8, and its code page cannot be told; save the file as UTF-8"
        ) from None
    if code_page is None:
        _warn_of_guess(data.decode(chosen), chosen, name)
    return "\n".join(lines), chosen


def _bytes(text: str) -> bytes:
    return text.encode("utf-8", "surrogateescape")


def _japanese(data: bytes) -> str | None:
    for encoding in ("cp932", "euc_jp"):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        kana = len(re.findall("[ぁ-ヶ]", text))
        if kana >= max(2, 0.25 * len(_HIGH.findall(text))):
            return encoding
    return None


def _western(data: bytes) -> str | None:
    """The code page in which most characters stand where such characters can, if any."""
    sense = {e: _sense(data.decode(e, "replace")) for e in ("cp1252", "mac_roman", "cp850")}
    # Windows is far the commonest, so another must do clearly better: its ’ is the Mac's í.
    best = max(sense, key=lambda encoding: sense[encoding] + 0.15 * (encoding == "cp1252"))
    return best if sense[best] >= 0.8 else None


def _sense(text: str) -> float:
    text = f"  {text[:20000]}  "
    places = [found.start() for found in _HIGH.finditer(text)]
    return sum(_fits(*text[i - 1 : i + 2]) for i in places) / max(1, len(places))


def _fits(before: str, character: str, after: str) -> float:
    if character.lower() in _LETTERS:
        if all(c.isalpha() and not c.isascii() for c in (before, after)):
            return 0  # a run of accents is another alphabet
        if character.isupper():
            # Mac quotation marks are Windows' capital Os, which seldom start a word.
            return 0 if before.islower() else 0.8 if character in "ÒÓÔÕÑ" else 0.9
        return 1 if before.isalpha() or after.isalpha() or character in "àèé" else 0
    if character in _ANYWHERE:
        return 1
    opens = character in _OPENING and not before.isalpha()
    return opens or (character in _CLOSING and not after.isalpha())


def _warn_of_guess(text: str, code_page: str, name: str) -> None:
    """Windows code pages share their punctuation, so only letters make the guess a risk."""
    for found in _HIGH.finditer(text):
        if code_page != "cp1252" or unicodedata.category(found[0]).startswith("L"):
            around = text[max(0, found.start() - 12) : found.end() + 12]
            sample = next((word for word in around.split() if found[0] in word), found[0])
            warn(
                f"{name} is not UTF-8, so it was read as {_NAMES[code_page]}; "
                f"if {sample!r} is wrong, save it as UTF-8"
            )
            return
