"""The bundled models, the index of public voices, and the hub."""

from voicezoo.hooks import Lazy, Offers, hookimpl

API_VERSION = 1


@hookimpl
def voicezoo_catalogues() -> Offers:
    return {
        "bundled": Lazy("voicezoo_zoo.catalogues:Bundled", "The models in the wheel"),
        "pulled": Lazy("voicezoo_zoo.catalogues:Pulled", "Voices pulled from an index"),
        "index": Lazy("voicezoo_zoo.catalogues:Indexed", "Voices that can be pulled by name"),
        "hub": Lazy("voicezoo_zoo.catalogues:Hub", "Models on the hub, as owner/name[@revision]"),
    }


@hookimpl
def voicezoo_commands() -> Offers:
    return {
        "search": Lazy("voicezoo_zoo.commands:search", "Find voices and other models."),
        "pull": Lazy("voicezoo_zoo.commands:pull", "Download a voice or another model."),
        "remove": Lazy("voicezoo_zoo.commands:remove", "Delete a model that was pulled."),
        "index": Lazy("voicezoo_zoo.commands:index", "Add and remove indexes of voices."),
        "push": Lazy("voicezoo_zoo.commands:push", "Publish a model on the hub."),
        "publish": Lazy("voicezoo_zoo.commands:publish", "Push all the bundled models."),
    }
