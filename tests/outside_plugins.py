"""Installs a plugin for the length of a test, by a real entry point."""

import importlib
import sys
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from voicezoo import registry

HEADER = "from voicezoo.hooks import Lazy, hookimpl\nAPI_VERSION = 1\n"


def offering(kind, things):
    """The source of a hook; `things` is the source of its result."""
    return f"@hookimpl\ndef voicezoo_{kind}():\n    return {things}\n"


@contextmanager
def installed(source, name="outside"):
    with TemporaryDirectory() as folder:
        record = Path(folder, "an_outsider-2.5.dist-info")
        record.mkdir()
        (record / "METADATA").write_text("Metadata-Version: 2.1\nName: an-outsider\nVersion: 2.5\n")
        (record / "entry_points.txt").write_text(f"[voicezoo]\n{name} = an_outsider\n")
        Path(folder, "an_outsider.py").write_text(HEADER + source)
        sys.path.insert(0, folder)
        importlib.invalidate_caches()
        registry.plugins.cache_clear()
        try:
            yield
        finally:
            sys.path.remove(folder)
            sys.modules.pop("an_outsider", None)
            registry.plugins.cache_clear()


@contextmanager
def registered(kind, name, thing):
    with installed("THINGS = {}\n" + offering(kind, "THINGS")):
        importlib.import_module("an_outsider").THINGS[name] = thing
        yield
