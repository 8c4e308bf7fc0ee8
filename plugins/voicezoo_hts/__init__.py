"""HTS voices in and out: `.htsvoice` files, hts_engine's command line, and Japanese text."""

from voicezoo.hooks import Lazy, Offers, hookimpl

API_VERSION = 1


@hookimpl
def voicezoo_catalogues() -> Offers:
    return {
        "htsvoice": Lazy("voicezoo_hts.catalogue:HtsFiles", "HTS voice files, by path"),
        "system": Lazy("voicezoo_hts.catalogue:SystemVoices", "The system's HTS voices, by name"),
    }


@hookimpl
def voicezoo_front_ends() -> Offers:
    return {"ja": Lazy("voicezoo_hts.japanese:Japanese", "Japanese text, through Open JTalk")}


@hookimpl
def voicezoo_commands() -> Offers:
    return {
        "export": Lazy("voicezoo_hts.export:export", "Write a voice as an .htsvoice file."),
        "hts-engine": Lazy("voicezoo_hts.command:hts_engine", "Stand in for hts_engine."),
    }
