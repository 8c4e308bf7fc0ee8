"""What the tests need to try whatever the built-in plugins register."""

import runpy
from pathlib import Path

from voicezoo import registry
from voicezoo.models.cards import FORMAT
from voicezoo.testing import check_trainer, tiny_corpus

FORMATS = Path(__file__).parent / "formats"


def built_in(kind):
    own = [plugin for plugin in registry.plugins() if plugin.distribution()[0] == "voicezoo"]
    return sorted(name for plugin in own for name in plugin.offers.get(kind, ()))


def stored_models(version="*"):
    return sorted(card.parent for card in FORMATS.glob(f"{version}/*/card.json"))


def tiny_model(method, scratch):
    """Train under the contract, on what `inputs(scratch)` in formats/inputs/METHOD.py returns."""
    if (script := FORMATS / "inputs" / f"{method}.py").is_file():
        return check_trainer(method, *runpy.run_path(str(script))["inputs"](scratch))
    corpus = tiny_corpus(scratch / "corpus", 4, speakers=2, emotions=["neutral", "happy"])
    return check_trainer(method, [corpus])


def place_for(kind):
    return next(iter(sorted(FORMATS.glob(f"*/{kind}"))), FORMATS / str(FORMAT) / kind)
