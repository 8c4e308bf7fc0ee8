"""The base class of everything that steers a voice."""

from typing import TYPE_CHECKING, Any, ClassVar

from voicezoo.hsmm.states import Frames, States, Tracks
from voicezoo.speaking.controls import Controls
from voicezoo.speaking.options import Options

if TYPE_CHECKING:
    from matplotlib.figure import SubFigure

    from voicezoo.models.voice import Voice
    from voicezoo.speaking.speech import Speech


class Controller:
    """Edits a sentence at one or more stages. Override the stages that you need.

    One is made for each voice and model, and is kept and shared between threads: work out what
    depends on those alone in the constructor, and keep nothing from one sentence to the next. It is
    not called for a sentence in which all its controls have their defaults, unless the voice has
    it in `always_on`.
    """

    order: ClassVar[int] = 50
    """At each stage, lower goes first; ties go by name."""
    before_rules: ClassVar[bool] = False
    """Whether its `tracks` are part of the voice, like a refiner's, for the rules to work on."""
    kinds: ClassVar[tuple[str, ...]] = ()
    """The kinds of model that it can use. It gets one from `--with`, or else the voice itself if
    that is of such a kind, or else the one that `default_model` names."""
    needs_model: ClassVar[bool] = True
    """Whether it is an error that no model of its `kinds` is found. If not, it is given None."""
    options: type[Options]
    """Its controls. Set this on the class, or in the constructor if the model decides them."""

    def __init_subclass__(cls, **options: Any) -> None:
        """Plugins written for 0.1.0 ask to be given None by overriding `default_model`."""
        super().__init_subclass__(**options)
        own = {name for base in cls.__mro__ if base is not Controller for name in vars(base)}
        if "default_model" in own and "needs_model" not in own:
            cls.needs_model = False

    def __init__(self, voice: "Voice", model: Any) -> None:
        """Raise VoicezooError here if the voice and the model do not go together."""
        self.voice = voice
        self.model = model

    @classmethod
    def default_model(cls, voice: "Voice") -> str | None:
        return None

    def states(self, states: States, controls: Controls) -> States:
        return states

    def frames(self, frames: Frames, controls: Controls) -> Frames:
        """Edits made here are not undone by global variance."""
        return frames

    def tracks(self, tracks: Tracks, controls: Controls) -> Tracks:
        return tracks

    def plot(self, figure: "SubFigure", speech: "Speech") -> None:
        """Override this to add a panel to `say --plot`."""
