"""Cards, stored models, voices, and the catalogues that find them by name."""

from typing import TYPE_CHECKING

from voicezoo.moved import old_names

if not TYPE_CHECKING:
    __getattr__ = old_names(__name__)
