"""Names that are imported when first used, so that `--help` and hooks do not wait for numpy."""

import ast
import importlib
import importlib.util
import sys
from collections.abc import Callable
from functools import cache
from typing import Any


def lazily(module: str) -> tuple[Callable[[str], Any], Callable[[], list[str]]]:
    """The `__getattr__` and `__dir__` of a module that imports its names under `TYPE_CHECKING`.

    Those imports are the only list of its names, so type checkers and programs see the same ones.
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
    block = next(node for node in ast.parse(loader.get_source(module)).body if type(node) is ast.If)
    imports = (node for node in block.body if isinstance(node, ast.ImportFrom))
    return {alias.name: str(node.module) for node in imports for alias in node.names}
