"""Which frames belong to which states, and the statistics that follow from that."""

from typing import TYPE_CHECKING

from voicezoo.moved import old_names

if not TYPE_CHECKING:
    __getattr__ = old_names(__name__)
