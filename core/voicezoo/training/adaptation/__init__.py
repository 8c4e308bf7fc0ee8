"""Moving a voice towards other speakers, and averaging over many of them."""

from typing import TYPE_CHECKING

from voicezoo.moved import old_names

if not TYPE_CHECKING:
    __getattr__ = old_names(__name__)
