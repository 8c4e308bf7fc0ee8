"""A design with its names looked up, its files found and its voices loaded."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import soxr

from voicezoo.plugin import Floats, VoicezooError, read_pairs, unknown
from voicezoo_web.listening.design import Design, Sentences, System, Test, read_design
from voicezoo_web.listening.records import Sound
from voicezoo_web.listening.sources import Recorded, Spoken

_COMPARING = ("preference", "abx", "selection")


@dataclass(frozen=True)
class Part:
    """One test, ready to run."""

    name: str
    test: Test
    systems: Mapping[str, System]
    """Those under test, and then any reference."""
    reference: str | None
    sentences: Mapping[str, str]
    sources: Mapping[tuple[str, str], Spoken | Recorded]
    """By system and voice. The voice is empty in a test that has no list of them."""

    @property
    def tested(self) -> list[str]:
        return [
            name for name in self.systems if name != self.reference or name in self.test.systems
        ]

    @property
    def columns(self) -> int:
        """How many sentences there are."""
        return len(self.sentences) or max(len(source.names) for source in self.sources.values())

    def label(self, system: str) -> str:
        return self.systems[system].label or system

    def sound(self, role: str, name: str, voice: str, column: int) -> Sound:
        system, names = self.systems[name], self.sources[name, voice].names
        return Sound(
            role=role,
            system=name,
            label=self.label(name),
            voice=voice,
            sentence=names[column % len(names)],
            speaker=system.speaker or voice or name,
            stream=system.stream or "",
        )


class Study:
    def __init__(self, path: Path) -> None:
        self.design = read_design(path)
        self.parts: dict[str, Part] = {}
        for name, test in self.design.tests.items():
            try:
                self.parts[name] = _part(name, test, self.design, path.parent)
            except VoicezooError as error:
                raise VoicezooError(f"{path}: tests.{name}: {error}") from error
        self.rate = max(each.rate for part in self.parts.values() for each in part.sources.values())
        """Every sound is sent at this one, so that a file's header gives nothing away."""

    def audio(self, test: str, sound: Sound) -> Floats:
        samples, rate = self.parts[test].sources[sound.system, sound.voice].audio(sound.sentence)
        return samples if rate == self.rate else soxr.resample(samples, rate, self.rate)

    def outline(self) -> str:
        """All that must stay the same for answers to be pooled."""
        tests = {
            name: {
                "test": part.test.model_dump(mode="json", exclude_defaults=True),
                "systems": {
                    name: system.model_dump(mode="json", exclude_defaults=True)
                    for name, system in part.systems.items()
                },
                "sentences": part.sentences,
                "sounds": [[*key, *source.names] for key, source in part.sources.items()],
            }
            for name, part in self.parts.items()
        }
        return json.dumps({"seed": self.design.seed, "tests": tests})


def _part(name: str, test: Test, design: Design, home: Path) -> Part:
    known, reference = design.systems, test.reference
    if test.stimuli:
        known, reference = _stimuli(test.stimuli, home), f"{reference or 'average'}/all"
    chosen = test.systems or [each for each in known if each != reference]
    if len(chosen) < (least := 2 if test.kind in _COMPARING else 1):
        raise VoicezooError(f"it needs at least {least} system{'s' * (least > 1)}")
    systems = {}
    for each in filter(None, (*chosen, reference)):
        if each not in known:
            raise unknown("system", each, known)
        systems[each] = known[each]
    sentences = _sentences(test.sentences or (() if test.stimuli else design.sentences), home)
    sources = {
        (each, voice): _source(each, system, voice, sentences, home)
        for each, system in systems.items()
        for voice in test.voices or ("",)
    }
    part = Part(name, test, systems, reference, sentences, sources)
    labels = set(map(part.label, chosen))
    if test.kind == "selection" and len(labels) < len(chosen):
        raise VoicezooError("each system of a selection test needs a label of its own")
    if test.kind == "identification" and len(test.choices or labels) < 2:
        raise VoicezooError("it needs two systems with different labels, or a list of choices")
    return part


def _source(
    name: str, system: System, voice: str, sentences: Mapping[str, str], home: Path
) -> Spoken | Recorded:
    try:
        if system.folder is None:
            return Spoken(system, voice, sentences, home)
        folder = system.folder.replace("{voice}", Path(voice).name)
        return Recorded(home / Path(folder).expanduser(), sentences)
    except VoicezooError as error:
        raise VoicezooError(f"system {name!r}: {error}") from error


def _sentences(given: Sentences, home: Path) -> dict[str, str]:
    if isinstance(given, str):
        return read_pairs(home / given)
    if isinstance(given, dict):
        return given
    return {str(number): text for number, text in enumerate(given, 1)}


def _stimuli(folder: str, home: Path) -> dict[str, System]:
    """A system for each `<speaker>/<stream>` folder that `voicezoo stimuli` wrote."""
    found = [path for path in sorted((home / folder).glob("[!.]*/[!.]*")) if path.is_dir()]
    if not found:
        raise VoicezooError(f"{home / folder} has no <speaker>/<stream> folders")
    return {
        f"{speaker}/{stream}": System(
            folder=f"{folder}/{speaker}/{stream}", speaker=speaker, stream=stream
        )
        for speaker, stream in (path.parts[-2:] for path in found)
    }
