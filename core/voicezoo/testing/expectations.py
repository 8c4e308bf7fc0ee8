"""What the contract checks share."""

import hashlib
from collections.abc import Mapping
from dataclasses import fields, is_dataclass

import numpy as np

from voicezoo.speaking.options import Options


def expect(condition: object, complaint: str) -> None:
    """Unlike `assert`, this still works under `python -O`."""
    if not condition:
        raise AssertionError(complaint)


def expect_described(options: type[Options], owner: str) -> None:
    for name, field in options.model_fields.items():
        expect(field.description, f"{owner}: {name} needs a description, for its listing")


def fingerprint(value: object) -> object:
    """Something that changes whenever an array inside `value` does."""
    if isinstance(value, np.ndarray):
        return value.shape, hashlib.sha256(value.tobytes()).digest()
    if isinstance(value, Mapping):
        return {name: fingerprint(each) for name, each in value.items()}
    if is_dataclass(value):
        return [fingerprint(getattr(value, field.name)) for field in fields(value)]
    return None
