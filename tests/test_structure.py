"""What import-linter's contracts, in pyproject.toml, cannot say."""

import importlib
import py_compile
import re
import subprocess
import sys
import tomllib
from graphlib import TopologicalSorter
from pathlib import Path

import grimp
import pytest

from voicezoo.moved import MOVED

ROOT = Path(__file__).parents[1]
SURFACES = ["voicezoo.plugin", "voicezoo.training"]
DOORS = {"voicezoo", "voicezoo.hooks", "voicezoo.testing", *SURFACES}


def test_the_core_has_few_loose_modules():
    assert len(list((ROOT / "core" / "voicezoo").glob("*.py"))) <= 10


def test_the_only_cycle_is_a_voice_calling_the_synthesiser():
    """Imports inside functions and under TYPE_CHECKING count."""
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["importlinter"]
    graph = grimp.build_graph(*settings["root_packages"], cache_dir=None)
    graph.remove_import(importer="voicezoo.models.voice", imported="voicezoo.speaking.synthesiser")
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    TopologicalSorter(imports).prepare()


@pytest.mark.parametrize("surface", SURFACES)
def test_the_reference_lists_exactly_the_public_names(surface):
    page = (ROOT / "docs" / "reference.md").read_text("utf-8")
    section = page.split(f"\n## {surface}\n")[1].split("\n## ")[0]
    listed = re.findall(r"`(\w+)`", "".join(re.findall(r"(?m)^\|[^|]*", section)))
    module = importlib.import_module(surface)
    assert sorted(listed) == module.__all__ == dir(module)
    for name in listed:
        getattr(module, name)
        # Importing an old module of the same name would put that in its place.
        assert f"{surface.removeprefix('voicezoo')}.{name}" not in MOVED


def test_the_surfaces_import_nothing_until_a_name_is_used():
    script = "import sys, voicezoo.plugin, voicezoo.training; sys.exit('numpy' in sys.modules)"
    subprocess.run([sys.executable, "-c", script], check=True)


def test_the_surfaces_are_the_same_with_bytecode_alone(tmp_path):
    """As in a frozen application."""
    for file in ("__init__", "exports", "moved", "errors", "plugin", "training/__init__"):
        source = ROOT / "core" / "voicezoo" / f"{file}.py"
        py_compile.compile(source, tmp_path / "voicezoo" / f"{file}.pyc", doraise=True)
    modules = ["voicezoo", *SURFACES]
    script = f"import {', '.join(modules)}; voicezoo.plugin.warn; print(voicezoo.__file__)"
    script += "".join(f"; print(*{module}.__all__)" for module in modules)
    command = [sys.executable, "-S", "-c", script]
    file, *names = subprocess.check_output(command, cwd=tmp_path, text=True).splitlines()
    assert file.endswith(".pyc")
    assert names == [" ".join(importlib.import_module(module).__all__) for module in modules]


def test_what_plugin_authors_copy_from_uses_only_public_names():
    """import-linter sees neither scripts, templates and pages, nor the modules that have moved."""
    patterns = ("plugins/**/*.py", "zoo/**/*.py", "core/**/*.py.in", "docs/*.md")
    statement = re.compile(r"(?m)^ *(?:from|import) (voicezoo\b[\w.]*)(?: import (\([^)]*|.*))?")
    for path in (path for pattern in patterns for path in ROOT.glob(pattern)):
        for module, names in statement.findall(path.read_text("utf-8")):
            assert module in DOORS, path
            if module != "voicezoo.hooks":
                public = {"registry", *importlib.import_module(module).__all__}
                assert set(re.findall(r"\w+", re.sub(r" as \w+", "", names))) <= public, path
