"""Where released names have gone. Importing one from its old place gives the same object."""

import importlib
import sys
from collections.abc import Callable
from functools import partial
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

Home = str | dict[str, str]
"""A module that holds names of an old one, or the `module:name` of each name that has changed."""

MOVED: dict[str, tuple[Home, ...]] = {
    ".acoustics": (".hsmm.acoustics", ".models.space"),
    ".arrays": (".hsmm.arrays",),
    ".banded": (".hsmm.banded",),
    ".cards": (".models.cards",),
    ".catalogue": (".models.catalogue",),
    ".codepages": (".formats.codepages",),
    ".controller": (".speaking.controller",),
    ".controls": (".speaking.controls",),
    ".conversion": (".edits.conversion",),
    ".descriptions": (".speaking.descriptions", ".models.listing"),
    ".durations": (".hsmm.durations",),
    ".files": (".formats.files",),
    ".generation": (".hsmm.generation",),
    ".intonation": ("voicezoo_english.endings",),
    ".labelfiles": (".formats.labelfiles",),
    ".labels": (".hsmm.labels",),
    ".limiter": (".speaking.limiter",),
    ".mlpg": (".hsmm.mlpg",),
    ".models": (".models.model",),
    ".modulation": (".hsmm.modulation",),
    ".offsets": (".edits.offsets",),
    ".options": (".speaking.options",),
    ".pairs": (".formats.pairs",),
    ".parallel": (".speaking.parallel",),
    ".phonelabels": (".hsmm.phonelabels",),
    ".plots": (".speaking.plots",),
    ".progress": (".formats.progress",),
    ".questions": (".hsmm.questions",),
    ".readme": (".models.readme", {"TAG": ".models.readme:HUB_TAG"}),
    ".scaling": (".edits.scaling",),
    ".speech": (".speaking.speech",),
    ".ssml": ("voicezoo_ssml.reader",),
    ".states": (".hsmm.states",),
    ".steering": (".speaking.steering",),
    ".synthesiser": (".speaking.synthesiser",),
    ".tables": (".formats.tables",),
    ".terminal": (".formats.terminal",),
    ".text": (".hsmm.text", ".hsmm.frontend"),
    ".textfiles": (".formats.textfiles", {"decode": ".formats.textfiles:decode_text"}),
    ".timings": (".formats.timings",),
    ".training.adaptation": (
        ".training.adaptation.adapting",
        {"Settings": ".training.adaptation.adapting:AdaptationSettings"},
    ),
    ".training.alignment": (".training.alignment.flat_start",),
    ".training.audio": (".training.corpus.audio",),
    ".training.audio_check": (".training.corpus.audio_check",),
    ".training.bases": (".training.adaptation.bases",),
    ".training.building": (".training.estimation.building",),
    ".training.check": (".training.corpus.check",),
    ".training.clustering": (".training.estimation.clustering",),
    ".training.compiled": ({"compiled": ".training.loops:compiled_loop"},),
    ".training.corpus": (".training.corpus.reading",),
    ".training.corpus_files": (".training.corpus.files",),
    ".training.dataset": (".training.alignment.dataset",),
    ".training.estimation": (
        ".training.estimation.maximisation",
        {"LEAST": ".training.estimation.maximisation:LEAST_OCCUPANCY"},
    ),
    ".training.evaluation": (
        ".training.estimation.evaluation",
        {"errors": ".training.estimation.evaluation:sentence_errors"},
    ),
    ".training.examples": (".training.corpus.examples",),
    ".training.features": (".training.corpus.features",),
    ".training.forward_backward": (".training.alignment.forward_backward",),
    ".training.label_questions": (".training.estimation.label_questions",),
    ".training.layouts": (".training.corpus.layouts",),
    ".training.linear_regression": (".training.adaptation.linear_regression",),
    ".training.map_estimation": (".training.adaptation.map_estimation",),
    ".training.normalisation": (".training.adaptation.normalisation",),
    ".training.offsets": (".training.estimation.offsets",),
    ".training.recipe": (".training.estimation.recipe",),
    ".training.regression_classes": (".training.adaptation.regression_classes",),
    ".training.shared_clustering": (".training.estimation.shared_clustering",),
    ".training.speaker_adaptive": (
        ".training.adaptation.speaker_adaptive",
        {"SHARE": ".training.adaptation.speaker_adaptive:SPEAKER_SHARE"},
    ),
    ".training.statistics": (".training.alignment.statistics",),
    ".training.textgrids": (".training.alignment.textgrids",),
    ".training.viterbi": (".training.alignment.viterbi",),
    ".transforms": (".edits.transforms",),
    ".trees": (".hsmm.trees", {"asked": ".hsmm.trees:asked_questions"}),
    ".utterance": (".hsmm.utterance",),
    ".variance": (".hsmm.variance",),
    ".voice": (".models.voice", ".models.monophones"),
    ".wav": (".formats.wav", {"header": ".formats.wav:wav_header"}),
}
"""Each old module's homes. Names that begin with a dot are inside `voicezoo`."""


def homes(module: str) -> tuple[Home, ...]:
    return MOVED.get(module.removeprefix("voicezoo"), ()) if module.startswith("voicezoo.") else ()


def old_names(module: str) -> Callable[[str], Any]:
    """The `__getattr__` of an old module, or of the package that has taken its name."""
    return partial(_find, module)


def _find(module: str, name: str) -> Any:
    if name == "__all__":
        return [each for home in homes(module) for each in _names(home) if each[0] != "_"]
    # The import system asks every module for `__path__` and the like, which no home may answer.
    for home in () if name.startswith("__") else homes(module):
        if name in _names(home):
            place, _, new = (home if isinstance(home, str) else home[name]).partition(":")
            return getattr(_import(place), new or name)
    raise AttributeError(f"module {module!r} has no attribute {name!r}")


def _names(home: Home) -> dict[str, Any]:
    return vars(_import(home)) if isinstance(home, str) else home


def _import(module: str) -> ModuleType:
    return importlib.import_module(module, "voicezoo")


class _OldModules:
    """The finder and loader of the modules that no longer have a file."""

    def find_spec(self, name: str, path: Any, target: Any = None) -> ModuleSpec | None:
        if not (found := homes(name)):  # every import in the process is offered here first
            return None
        inside = f"{name.removeprefix('voicezoo')}."
        is_package = any(str(home).startswith(inside) for home in found)
        return None if is_package else ModuleSpec(name, self)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        match homes(module.__name__):
            case (str(home),):
                sys.modules[module.__name__] = _import(home)
            case _:
                vars(module)["__getattr__"] = old_names(module.__name__)


def serve_old_modules() -> None:
    # First, or a folder of stale bytecode in an old checkout would be taken for a package.
    sys.meta_path.insert(0, _OldModules())
