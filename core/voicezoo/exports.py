"""Names that are imported when first used, so that `--help` and hooks do not wait for numpy."""

import importlib
import importlib.util
import re
import sys
from collections.abc import Callable
from functools import cache
from typing import Any

# `ast` would do, but starting it adds milliseconds to every command.
_EXPORT = re.compile(r"\n    from ([\w.]+) import \(?\s*(\w+) as ")
_EAGER = ("typing", "voicezoo.exports", "voicezoo.moved")
"""What those modules import for their own use."""


def lazily(module: str) -> tuple[Callable[[str], Any], Callable[[], list[str]]]:
    """The `__getattr__` and `__dir__` of a module that imports its names under `TYPE_CHECKING`.

    Those imports, each `from HOME import NAME as NAME`, are the only list of its names, so type
    checkers and programs see the same ones.
    """

    def names() -> list[str]:
        return sorted(_homes(module))

    def find(name: str) -> Any:
        if name == "__all__":
            return names()
        if name.isidentifier() and not name.startswith("_"):
            if home := _homes(module).get(name):
                return getattr(importlib.import_module(home), name)
            if hasattr(sys.modules[module], "__path__") and importlib.util.find_spec(
                inner := f"{module}.{name}"
            ):
                return importlib.import_module(inner)
        raise AttributeError(f"module {module!r} has no attribute {name!r}")

    return find, names


@cache
def _homes(module: str) -> dict[str, str]:
    loader: Any = sys.modules[module].__loader__
    if source := loader.get_source(module):
        return {name: home for home, name in _EXPORT.findall(source)}
    import dis  # a frozen application has only the bytecode

    homes, home = {}, ""
    for step in dis.get_instructions(loader.get_code(module)):
        if step.opname == "IMPORT_NAME":
            home = step.argval
        elif step.opname == "IMPORT_FROM" and home not in _EAGER:
            homes[step.argval] = home
    return homes
