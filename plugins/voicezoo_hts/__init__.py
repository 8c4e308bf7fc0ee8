"""HTS voices in and out: `.htsvoice` files, hts_engine's command line, and Japanese text."""

from voicezoo.hooks import Lazy, Offers, hookimpl

API_VERSION = 1


@hookimpl
def voicezoo_catalogues() -> Offers:
    return {"htsvoice": Lazy("voicezoo_hts.catalogue:HtsFiles", "HTS voice files, by path")}
