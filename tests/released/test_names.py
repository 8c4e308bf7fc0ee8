"""Whatever a release offered is still where it was."""

import importlib
import pickle
import subprocess
import sys
from pathlib import Path

import pytest

import voicezoo
from outside_plugins import registered
from voicezoo import moved, registry
from voicezoo.hooks import Lazy
from voicezoo.training.run import Run

LISTS = sorted(Path(__file__).parent.glob("*/names.txt"))
NAMES = [line.split(":") for path in LISTS for line in path.read_text().split()]


@pytest.mark.parametrize(
    "form",
    [
        "from {module} import {name}",
        "import {module}; {module}.{name}",
        "import voicezoo; {module}.{name}",
    ],
)
@pytest.mark.parametrize("order", [1, -1])
def test_every_name_imports_in_a_new_process(form, order):
    assert len(NAMES) > 200
    script = "\n".join(form.format(module=module, name=name) for module, name in NAMES[::order])
    subprocess.run([sys.executable, "-W", "error", "-c", script], check=True)


def test_an_old_name_is_the_same_object_as_its_new_one():
    for module, name in NAMES:
        found = getattr(importlib.import_module(module), name)
        if (home := getattr(found, "__module__", "")).startswith("voicezoo"):
            assert sys.modules[home].__name__ == home
            assert getattr(sys.modules[home], found.__name__) is found
    assert voicezoo.labels is voicezoo.hsmm.labels


def test_every_home_in_the_table_exists():
    for old in moved.MOVED:
        exec(f"from voicezoo{old} import *", {})


@pytest.mark.parametrize("module", ["voicezoo", "voicezoo.voice", "voicezoo.models"])
def test_an_unknown_name_is_still_an_error(module):
    assert not hasattr(importlib.import_module(module), "nonesuch")
    with pytest.raises(ModuleNotFoundError):
        importlib.import_module(f"{module}.nonesuch")


def test_hooks_and_pickles_may_name_an_old_place():
    with registered("card_kinds", "old", Lazy("voicezoo.voice:Voice")):
        assert registry.get("card_kinds", "old") is voicezoo.Voice
    assert pickle.loads(b"cvoicezoo.voice\nVoice\n.") is voicezoo.Voice
    corpus = pickle.loads(b"cvoicezoo.training.corpus\nCorpus\n.")
    assert corpus is voicezoo.training.corpus.reading.Corpus


@pytest.mark.parametrize("stale", [b"cvoicezoo.gone\nThing\n.", b"cvoicezoo.voice\nGone\n."])
def test_a_checkpoint_of_code_that_has_gone_is_made_again(stale, tmp_path):
    (tmp_path / "1").write_bytes(stale)
    assert Run(checkpoints=tmp_path).stage("Stage", lambda: "new") == "new"
