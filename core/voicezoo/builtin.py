"""What the core itself registers, through the same hooks as any plugin."""

from voicezoo.hooks import Lazy, Offers, hookimpl

API_VERSION = 1


@hookimpl
def voicezoo_card_kinds() -> Offers:
    return {"voice": Lazy("voicezoo.models.voice:Voice", "An HSMM voice")}


@hookimpl
def voicezoo_commands() -> Offers:
    return {
        "say": Lazy("voicezoo.cli.say:say", "Speak text or labels."),
        "text": Lazy("voicezoo.cli.text:text", "Show how text is read."),
        "train": Lazy("voicezoo.cli.train:train", "Train a voice or another model."),
        "check": Lazy("voicezoo.cli.check:check", "Find what would hurt training in a corpus."),
        "eval": Lazy("voicezoo.cli.evaluate:evaluate", "Measure a voice against recordings."),
        "plugins": Lazy("voicezoo.cli.plugins:plugins", "List the plugins and what they add."),
        "controls": Lazy("voicezoo.cli.controls:controls", "List a voice's controls."),
        "list": Lazy("voicezoo.cli.models:list_models", "List the bundled and cached models."),
        "show": Lazy("voicezoo.cli.models:show", "Describe a model."),
        "scaffold": Lazy("voicezoo.cli.scaffold:scaffold", "Start a plugin package."),
    }
