"""`owner/name[@revision]` on the hub, and the plain names of an index."""

import re
from typing import NamedTuple

from voicezoo.plugin import VoicezooError

MAIN = "main"
COUNTED = "config.json"
"""The hub counts requests for this file as downloads, and none for a card or weights."""
PLAIN_NAME = "[a-z0-9][a-z0-9_-]{0,63}"
"""It becomes a file's name, on systems that may not tell cases apart."""
_PART = r"\w(?:[\w.-]{0,94}\w)?"
_NAME = re.compile(rf"({_PART}/{_PART})(?:@((?:\w[\w.+-]*/)*\w[\w.+-]*))?", re.ASCII)


class HubName(NamedTuple):
    repository: str
    revision: str = MAIN
    """A branch, a tag or a commit."""

    def __str__(self) -> str:
        return self.repository if self.revision == MAIN else "@".join(self)

    @property
    def pinned(self) -> bool:
        """Whether it names a commit, which can never change."""
        return bool(re.fullmatch("[0-9a-f]{40}", self.revision))


def parse(text: str) -> HubName | None:
    found = _NAME.fullmatch(text)
    if not found or len(text) > 250 or ".." in text or re.search(r"--|\.git$", found[1]):
        return None
    return HubName(found[1], found[2] or MAIN)


def hub_name(text: str) -> HubName:
    if name := parse(text):
        return name
    raise VoicezooError(f"{text!r} is not a name on the hub: give owner/name[@revision]")
