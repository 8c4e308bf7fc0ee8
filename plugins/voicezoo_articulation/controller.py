"""The articulation controller.

From the frames it generates the articulators' tracks Y*, modifies them, and solves (28) and (31).
The step between those two is then applied to the spectrum that the voice, the earlier controllers
and global variance have made.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from pydantic import Field
from pydantic.json_schema import SkipJsonSchema

from voicezoo.plugin import (
    ENGLISH,
    SPECTRUM,
    Controller,
    Controls,
    Floats,
    Frames,
    Options,
    Tracks,
    Voice,
    VoicezooError,
    family,
    generate,
    lay_out,
    warn,
)
from voicezoo_articulation.formants import HIGH_VOICE_HERTZ
from voicezoo_articulation.line_spectra import Reshaper
from voicezoo_articulation.model import BESIDE, VOICE, JointModel
from voicezoo_articulation.modification import modified
from voicezoo_articulation.mouth import PLAIN_TRACKS, TRACKS

if TYPE_CHECKING:
    from matplotlib.figure import SubFigure

    from voicezoo.plugin import Speech

_BEFORE, _AFTER = "line_spectra_plain", "line_spectra"


class ArticulationOptions(Options):
    tongue_height: float = Field(0.0, ge=-2, le=2, description="Raise the tongue, in cm")
    tongue_front: float = Field(0.0, ge=-2, le=2, description="Move the tongue forward, in cm")
    jaw: float = Field(0.0, ge=-1.5, le=1.5, description="Open the jaw, in cm")
    lips: float = Field(0.0, ge=-1.5, le=1.5, description="Push the lips forward, in cm")
    scale_x: float = Field(1.0, ge=0.5, le=2, description="Stretch front to back, as a factor")
    scale_y: float = Field(1.0, ge=0.5, le=2, description="Stretch top to bottom, as a factor")
    phones: str = Field("", description="The phones to touch, comma-separated; empty for all")
    joint: bool = Field(
        False, description="Speak the joint model's own spectrum, not the voice's plus the change"
    )
    function: SkipJsonSchema[Callable[[Any], Any] | None] = Field(
        None, description="In Python: any function of the tracks, frames × channels in cm"
    )


class Articulation(Controller):
    order = 60
    kinds = (BESIDE, VOICE)
    needs_model = False  # so that the constructor can say why the bundled ones do not fit
    options = ArticulationOptions
    model: JointModel

    @classmethod
    def default_model(cls, voice: Voice) -> str | None:
        """The bundled model that is nearer in pitch, and so probably in its formants."""
        if family(voice.card.labels) != ENGLISH:
            return None
        return "slt-articulation" if voice.usual_pitch > HIGH_VOICE_HERTZ else "bdl-articulation"

    def __init__(self, voice: Voice, model: JointModel | None) -> None:
        if model is None:
            raise VoicezooError(
                f"the bundled articulation models are for English, and {voice.card.name!r} is not: "
                "make one with `voicezoo train articulation`, and give it with --with"
            )
        if family(model.card.labels) != family(voice.card.labels):
            raise VoicezooError(
                f"{model.card.name!r} is for {model.card.labels} labels, "
                f"and {voice.card.name!r} has {voice.card.labels} labels"
            )
        super().__init__(voice, model)
        self._reshaper = Reshaper(voice.card.space)

    def frames(self, frames: Frames, controls: Controls) -> Frames:
        card, voice = self.model.card, self.voice.card
        if not frames.durations.any():
            return frames
        if voice.name not in (card.name, card.voice):
            warn(f"{voice.name!r} borrows the articulation of {card.name!r}, another speaker's")
        system = self.model.joint.system(frames.utterance, frames.durations)
        generated = system.articulation()
        plain = generated + card.mouth.centre
        steered = modified(plain, card, frames, controls, voice.space.frame_seconds)
        tracks = {**frames.tracks, TRACKS: steered, PLAIN_TRACKS: plain}
        if controls.value("joint") or (steered != plain).any():
            tracks[_BEFORE] = system.spectrum(generated)
            tracks[_AFTER] = system.spectrum(steered - card.mouth.centre)
        return replace(frames, tracks=tracks)

    def tracks(self, tracks: Tracks, controls: Controls) -> Tracks:
        """The peaks that must slide are those that are heard, so this follows global variance."""
        if _AFTER not in tracks.streams:
            return tracks
        streams = dict(tracks.streams)
        spectrum, before, after = streams[SPECTRUM], streams.pop(_BEFORE), streams.pop(_AFTER)
        if controls.value("joint"):
            change = self._reshaper.replacement(self._unedited(tracks), after)
        else:
            change = self._reshaper.change(spectrum, before, after)
        return replace(tracks, streams={**streams, SPECTRUM: spectrum + change})

    def _unedited(self, tracks: Tracks) -> Floats:
        """The voice's spectrum without the other controllers' edits, which must outlast ours."""
        card, states = self.voice.card, self.voice.states(tracks.utterance)
        frames = lay_out(states, tracks.durations, card.space.frame_seconds)
        return generate(frames, card).streams[SPECTRUM]

    def plot(self, figure: "SubFigure", speech: "Speech") -> None:
        from voicezoo_articulation.plots import draw_tracks

        draw_tracks(figure, self.model.card.mouth, speech)
