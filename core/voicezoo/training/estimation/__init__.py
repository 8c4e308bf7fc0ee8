"""From statistics to trees, Gaussians and a voice; and measuring that voice."""

from typing import TYPE_CHECKING

from voicezoo.moved import old_names

if not TYPE_CHECKING:
    __getattr__ = old_names(__name__)
