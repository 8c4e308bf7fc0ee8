"""`owner/name[@revision]`."""

import re
from typing import NamedTuple

from voicezoo.plugin import VoicezooError

MAIN = "main"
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
