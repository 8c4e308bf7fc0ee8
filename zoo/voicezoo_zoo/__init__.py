"""The bundled models, and the hub."""

from voicezoo.hooks import Lazy, Offers, hookimpl

API_VERSION = 1


@hookimpl
def voicezoo_catalogues() -> Offers:
    return {
        "bundled": Lazy("voicezoo_zoo.catalogues:Bundled", "The models in the wheel"),
        "hub": Lazy("voicezoo_zoo.catalogues:Hub", "Models on the hub, as owner/name[@revision]"),
    }


@hookimpl
def voicezoo_commands() -> Offers:
    return {
        "search": Lazy("voicezoo_zoo.commands:search", "Find models on the hub."),
        "pull": Lazy("voicezoo_zoo.commands:pull", "Download a model from the hub."),
        "push": Lazy("voicezoo_zoo.commands:push", "Publish a model on the hub."),
    }
