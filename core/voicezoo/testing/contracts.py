"""The contracts of cards, trainers and vocoders. Each check raises AssertionError."""

import os
import pickle
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from voicezoo import registry
from voicezoo.errors import VoicezooError
from voicezoo.hsmm.acoustics import APERIODICITY, PITCH, SPECTRUM
from voicezoo.hsmm.arrays import Floats
from voicezoo.models.model import Model, read_model
from voicezoo.testing.corpus import tiny_corpus
from voicezoo.testing.expectations import expect, expect_described, fingerprint
from voicezoo.testing.voice import tiny_voice


def check_card(model: Model) -> None:
    """The model's kind is registered, and it is stored and read back unchanged."""
    kind = model.card.kind
    expect(kind in registry.offered("card_kinds"), f"the card kind {kind!r} is not registered")
    opener: type[Model] = registry.get("card_kinds", kind)
    expect(isinstance(model, opener), f"the kind {kind!r} is opened by {opener.__name__}")
    expect(type(model.card) is opener.card_type, f"{kind}: the card is not of its card_type")
    opener.card_type.model_json_schema()
    for control in model.card.controls:
        prefix, _, name = control.partition(".")
        known = name and prefix in registry.offered("controllers")
        expect(known, f"{kind}: the card's control {control!r} must be CONTROLLER.NAME")
    with TemporaryDirectory() as folder:
        model.save(folder)
        stored = read_model(Path(folder))
    filled_in = {"format", "files", "plugins"}
    same = stored.card.model_dump(exclude=filled_in) == model.card.model_dump(exclude=filled_in)
    expect(same, f"{kind}: the card changes when it is stored")
    expect(stored.packed() == model.packed(), f"{kind}: from_tensors does not undo tensors")
    sent = pickle.loads(pickle.dumps(stored))  # as it is to reach a worker process
    expect(sent.packed() == model.packed(), f"{kind}: it changes when it is pickled")
    tensors = stored.tensors()
    for lost in list(tensors)[:: 1 + len(tensors) // 60]:  # a sample, if it has very many
        try:
            with suppress(KeyError, ValueError, IndexError, TypeError, VoicezooError):
                opener.from_tensors(stored.card, {n: t for n, t in tensors.items() if n != lost})
        except Exception as error:
            raise AssertionError(
                f"{kind}: without {lost!r}, raise KeyError or ValueError"
            ) from error


def check_trainer(
    method: str,
    sources: Sequence[str | os.PathLike[str]] = (),
    parameters: Mapping[str, object] | None = None,
) -> Any:
    """Train, by default on the tiny corpus, and return the model, which has passed `check_card`.

    The trainer must describe its parameters, leave its sources alone, and explain an empty one.
    """
    from voicezoo.training.trainer import TrainerOptions, train

    options = registry.get("trainers", method).options
    expect(issubclass(options, TrainerOptions), f"{method}: its options must be TrainerOptions")
    expect_described(options, method)
    with TemporaryDirectory() as name:
        folder = Path(name)
        sources = sources or [tiny_corpus(folder / "corpus")]
        before = _files(sources)
        model = train(method, sources, folder / "model", parameters, jobs=1)
        expect(_files(sources) == before, f"{method}: it changed the files of its sources")
        (folder / "empty").mkdir()
        try:
            with suppress(VoicezooError):
                train(method, [folder / "empty"], folder / "nothing", parameters, jobs=1)
        except Exception as error:
            raise AssertionError(f"{method}: an empty source needs a VoicezooError") from error
        expect(not (folder / "nothing").exists(), f"{method}: it made a model from nothing")
    check_card(model)
    return model


def _files(sources: Iterable[str | os.PathLike[str]]) -> dict[Path, int]:
    found = (file for source in map(Path, sources) for file in (source, *source.rglob("*")))
    return {file: file.stat().st_mtime_ns for file in found if file.is_file()}


def check_vocoder(name: str) -> None:
    """It gives the right samples for the frames, at the pitch and level asked, repeatably."""
    vocoder, voice = registry.get("vocoders", name), tiny_voice()
    space, spoken = voice.card.space, voice.say("Ah.").streams
    vowel = int(np.median(np.flatnonzero(~np.isnan(spoken[PITCH]))))

    def held(hertz: float, gain: float = 1.0, frames: int = 100, without: str = "") -> Floats:
        streams = {n: np.tile(s[vowel], (frames, 1)) for n, s in spoken.items() if n != without}
        streams[PITCH][:] = np.log(hertz)
        streams[SPECTRUM][:, 0] += np.log(gain)
        before, samples = fingerprint(streams), vocoder(streams, space, 1)
        expect(fingerprint(streams) == before, f"{name}: it changed the streams that it was given")
        expect(samples.dtype == np.float32, f"{name}: the samples must be float32")
        expect(samples.shape == (frames * space.frame_shift,), f"{name}: the length is wrong")
        expect(np.isfinite(samples).all(), f"{name}: the samples are not finite")
        return samples

    held(100, frames=1)
    for hertz, without in ((100, ""), (200, APERIODICITY)):
        samples, period = held(hertz, without=without), space.rate // hertz
        periodic = _likeness(samples, period) > 0.7 > _likeness(samples, period // 2)
        expect(periodic, f"{name}: the pitch is not the {hertz} Hz asked for")
    noise = held(np.nan)
    expect(noise.std() > 1e-3, f"{name}: unvoiced frames must be noise, not silence")
    expect(np.array_equal(noise, held(np.nan)), f"{name}: the same seed gave other samples")
    level = held(100).std()
    expect(0.04 < level < 0.15, f"{name}: the level is {level:.3g} of full scale, not about 0.08")
    expect(abs(held(100, 0.5).std() / level - 0.5) < 0.05, f"{name}: the level must follow c0")


def _likeness(samples: Floats, lag: int) -> float:
    return float(samples[lag:] @ samples[:-lag] / (samples @ samples + 1e-20))
