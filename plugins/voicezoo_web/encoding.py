"""Audio as the bytes of a file."""

import io
from typing import Literal

import soundfile
import soxr

from voicezoo.plugin import Floats, pcm, wav_header
from voicezoo_web.responses import RefusalError

Format = Literal["wav", "flac", "mp3", "opus", "pcm"]

MEDIA_TYPES = {
    "wav": "audio/wav",
    "flac": "audio/flac",
    "mp3": "audio/mpeg",
    "opus": "audio/ogg",
    "pcm": "audio/pcm",
}
_RATES = {
    "mp3": (8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000),
    "opus": (8000, 12000, 16000, 24000, 48000),
    "pcm": (24000,),  # it has no header, and this is what OpenAI's clients assume
}
_CODECS = {"flac": ("FLAC", "PCM_16"), "mp3": ("MP3", "MPEG_LAYER_III"), "opus": ("OGG", "OPUS")}


def encode(samples: Floats, rate: int, form: Format) -> bytes:
    """At the same rate if the format allows it, or else at the next one up."""
    rates = _RATES.get(form, (rate,))
    wanted = next((each for each in rates if each >= rate), rates[-1])
    if wanted != rate:
        samples = soxr.resample(samples, rate, wanted)
    data = pcm(samples)
    if form not in _CODECS:
        return data if form == "pcm" else wav_header(wanted, len(data)) + data
    container, codec = _CODECS[form]
    if codec not in soundfile.available_subtypes(container):
        raise RefusalError(f"this server's libsndfile cannot write {form}: ask for wav")
    file = io.BytesIO()
    with soundfile.SoundFile(file, "w", wanted, 1, codec, format=container) as sound:
        for start in range(0, len(data), 2 * wanted):  # the encoders put a whole block on the stack
            sound.buffer_write(data[start : start + 2 * wanted], "int16")
    return file.getvalue()
