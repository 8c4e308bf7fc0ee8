"""Full-context labels made from plain phones, for any language."""

import re
from collections.abc import Sequence
from itertools import groupby

from voicezoo.hsmm.labels import PAUSES

_NONE = "xx"
_ESCAPED = re.compile(r"0x((?:[0-9a-f]{2})+)")


def phone_contexts(phones: Sequence[str]) -> tuple[str, ...]:
    """Labels of the `PHONES` dialect: `ll^l-c+r=rr/P:a_b/Q:c/R:d&e/U:f!g`.

    A phrase is the phones between two pauses. a and b are the phone's place in its phrase, from
    the start and the end; c is the phrase's length; d and e are the phrase's place in the
    utterance; f and g are the phone's. `xx` stands where there is no value. No two fields share
    both delimiters, so a pattern can ask about each alone.
    """
    names = [_NONE, _NONE, *map(escape_phone, phones), _NONE, _NONE]
    runs = [(pause, len(list(run))) for pause, run in groupby(phones, PAUSES.__contains__)]
    phrases = sum(not pause for pause, _ in runs)
    places, phrase = [], 0
    for pause, length in runs:
        phrase += not pause
        for i in range(length):
            places.append(
                f"/P:{_NONE}_{_NONE}/Q:{_NONE}/R:{_NONE}&{_NONE}"
                if pause
                else f"/P:{i + 1}_{length - i}/Q:{length}/R:{phrase}&{phrases - phrase + 1}"
            )
    return tuple(
        "{}^{}-{}+{}={}".format(*names[i : i + 5]) + f"{place}/U:{i + 1}!{len(places) - i}"
        for i, place in enumerate(places)
    )


def escape_phone(phone: str) -> str:
    """A name of letters and digits, which no delimiter or wildcard is: `a:` is `0x613a`."""
    plain = phone.isascii() and phone.isalnum() and phone != _NONE and not _ESCAPED.fullmatch(phone)
    return phone if plain or phone in PAUSES else "0x" + phone.encode().hex()


def phone_name(escaped: str) -> str:
    """The phone as its label file wrote it."""
    found = _ESCAPED.fullmatch(escaped)
    return bytes.fromhex(found[1]).decode(errors="replace") if found else escaped
