"""What import-linter's contracts, in pyproject.toml, cannot say."""

import tomllib
from graphlib import TopologicalSorter
from pathlib import Path

import grimp

ROOT = Path(__file__).parents[1]


def test_the_core_has_few_loose_modules():
    assert len(list((ROOT / "core" / "voicezoo").glob("*.py"))) <= 10


def test_the_only_cycle_is_a_voice_calling_the_synthesiser():
    """Imports inside functions and under TYPE_CHECKING count."""
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["importlinter"]
    graph = grimp.build_graph(*settings["root_packages"], cache_dir=None)
    graph.remove_import(importer="voicezoo.models.voice", imported="voicezoo.speaking.synthesiser")
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    TopologicalSorter(imports).prepare()
