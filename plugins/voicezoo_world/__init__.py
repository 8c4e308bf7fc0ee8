"""Speech analysis built on WORLD, and the vocoders that turn its streams back into sound."""

from voicezoo.hooks import Lazy, Offers, hookimpl

API_VERSION = 1


@hookimpl
def voicezoo_analysers() -> Offers:
    return {
        "world": Lazy(
            "voicezoo_world.analysis:WorldAnalyser", "Mel-cepstrum, log F0 and band aperiodicity"
        )
    }


@hookimpl
def voicezoo_vocoders() -> Offers:
    return {
        "fast": Lazy("voicezoo_world.fast:vocode", "Mixed excitation, filtered by FFT"),
        "world": Lazy("voicezoo_world.reference:vocode", "WORLD's own synthesis, as a reference"),
    }
