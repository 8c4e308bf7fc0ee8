"""What each element does to the text inside it."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace

from voicezoo.plugin import (
    Ramp,
    Span,
    Voice,
    VoicezooError,
    front_end_for,
    main_language,
    printable,
    unknown,
    voice_for,
    warn,
)
from voicezoo_ssml import prosody
from voicezoo_ssml.breaks import break_seconds
from voicezoo_ssml.markup import MOST_UNBROKEN, Event, Start

_ATTRIBUTES = {
    "speak": ("version",),
    "p": (),
    "s": (),
    "break": ("time", "strength"),
    "prosody": tuple(prosody.WORDS),
    "emphasis": ("level",),
    "say-as": ("interpret-as", "format", "detail"),
    "sub": ("alias",),
    "phoneme": ("ph", "alphabet"),
    "voice": ("name",),
    "lang": ("onlangfailure",),
}
_UNSPOKEN = ("desc", "meta", "metadata")
_WHOLE = ("say-as", "sub", "phoneme", *_UNSPOKEN)
"""Their text is read as one piece, and any elements inside them count for nothing."""
_EMPHASIS = {
    "strong": {"rate": 0.78, "pitch": 2.5, "volume": 4.0},
    "moderate": {"rate": 0.88, "pitch": 1.5, "volume": 2.0},
    "none": {},
    "reduced": {"rate": 1.15, "pitch": -1.0, "volume": -3.0},
}
_ALPHABETS = ("ipa", "arpabet", "cmu-arpabet", "x-arpabet", "cmu", "x-cmu", "pinyin", "x-pinyin")
_NUMBER = r"([-+]?(?:[0-9]{1,9}(?:\.[0-9]{1,20})?|\.[0-9]{1,20}))"
_RAMP = re.compile(rf"{_NUMBER} ?\.\. ?{_NUMBER}")
_SPACE = re.compile(r"[ \t\r\n]+")
_LONGEST_WORD = 4000
_MOST_WARNINGS, _MOST_LANGUAGES = 10, 50


class Elements:
    """Keeps a style, which is a span with no text, for each open element."""

    def __init__(
        self, controls: Mapping[str, object], voices: Callable[[str | None], Voice] | None
    ) -> None:
        self._controls, self._voices = controls, voices
        self._open = [("", Span())]
        self._warned: set[str] = set()
        self._speakers: dict[str, str | None] = {}

    def spans(self, events: Iterator[Event]) -> Iterator[Span]:
        held = ""
        for event in events:
            style = self._open[-1][1]
            if isinstance(event, str):
                # The end of a word may be yet to come, and two spans never share one.
                held += _SPACE.sub(" ", event)
                if cut := len(held) if len(held) > _LONGEST_WORD else held.rfind(" ") + 1:
                    yield replace(style, text=held[:cut])
                    held = held[cut:]
                continue
            if held:
                yield replace(style, text=held)
                held = ""
            if event is None:
                yield from self._boundary(self._open.pop()[0])
                continue
            name = event.name.removeprefix("ssml:").removeprefix("voicezoo:")
            text = _text_inside(events, event) if name in _WHOLE else ""
            try:
                yield from self._start(event._replace(name=name), style, text)
            except VoicezooError as error:
                raise VoicezooError(f"SSML {event.place}: {error}") from None

    def _boundary(self, name: str) -> Iterator[Span]:
        if name in ("p", "s"):
            yield Span(ends_sentence=True)

    def _start(self, tag: Start, style: Span, text: str) -> Iterator[Span]:
        given = {
            name: value.strip()
            for name, value in tag.attributes.items()
            if not name.startswith(("xml:", "xmlns", "xsi:"))
        }
        for name in given:
            if name not in _ATTRIBUTES.get(tag.name, given):
                self._warn(tag, f"the attribute {printable(name)} of <{tag.name}> is ignored")
        if (language := tag.attributes.get("xml:lang", "").strip()) and not given.get("name"):
            style = replace(style, voice=self._speaker(tag, language, style.voice))
        if tag.name in _WHOLE:
            yield from self._whole(tag, given, style, text)
            return
        if tag.name == "break":
            yield Span(pause=break_seconds(given))
        yield from self._boundary(tag.name)
        self._open.append((tag.name, self._styled(tag, given, style)))

    def _speaker(self, tag: Start, language: str, current: str | None) -> str | None:
        """The voice that is speaking, or the call's own, if it has the language; else another."""
        if self._voices is None:
            return current
        for name in (current, None):
            if main_language(self._voices(name).card.language) in (main_language(language), "und"):
                return name
        if tag.name == "speak" and main_language(self._voices(None).card.language) == "ja":
            return current  # released programs give Japanese voices a boilerplate en-US
        if language not in self._speakers and len(self._speakers) < _MOST_LANGUAGES:
            self._speakers[language] = None
            try:
                self._speakers[language] = _ready_voice(language, self._voices)
            except VoicezooError as error:
                self._warn(tag, f"the present voice goes on: {error}")
        return self._speakers.get(language) or current

    def _styled(self, tag: Start, given: Mapping[str, str], style: Span) -> Span:
        match tag.name:
            case "prosody":
                return self._with_prosody(tag, style, self._prosody(given, style))
            case "emphasis":
                if (level := given.get("level", "moderate")) not in _EMPHASIS:
                    raise unknown("level", printable(level), _EMPHASIS)
                values = {
                    name: prosody.stacked(name, self._value(name, style), change)
                    for name, change in _EMPHASIS[level].items()
                }
                accented = replace(style, accent=level in ("strong", "moderate"))
                return self._with_prosody(tag, accented, values)
            case "voice":
                return replace(style, voice=given.get("name") or style.voice)
            case "controls":
                controls = {name: _control(value) for name, value in given.items()}
                return replace(style, controls={**style.controls, **controls})
        if tag.name not in _ATTRIBUTES:
            self._warn(tag, f"<{printable(tag.name)}> is unknown, so only its text is spoken")
        return style

    def _whole(
        self, tag: Start, given: Mapping[str, str], style: Span, text: str
    ) -> Iterator[Span]:
        if tag.name in _UNSPOKEN:
            return
        if not (value := given.get(needed := _ATTRIBUTES[tag.name][0], "")):
            if tag.name == "sub" and needed in given:
                return
            raise VoicezooError(f"<{tag.name}> needs the attribute {needed}")
        if tag.name == "sub":
            yield replace(style, text=value)
        elif tag.name == "say-as":
            form = given.get("format")
            yield replace(style, text=text, read_as=f"{value}:{form}" if form else value)
        elif (alphabet := given.get("alphabet", "").lower()) not in ("", *_ALPHABETS):
            self._warn(tag, f"the alphabet {printable(alphabet)} is unknown, so the text is spoken")
            yield replace(style, text=text)
        else:
            phones = f"/{value.strip('/')}/" if alphabet == "ipa" else value
            yield replace(style, text=text, phones=phones)

    def _value(self, name: str, style: Span) -> prosody.Value:
        control = f"prosody.{name}"
        return prosody.value_of(name, style.controls.get(control, self._controls.get(control)))

    def _prosody(self, given: Mapping[str, str], style: Span) -> dict[str, prosody.Value]:
        def hertz() -> float:
            if self._voices is None:
                raise VoicezooError("a pitch in hertz needs a voice: write it like +2st")
            return self._voices(style.voice).usual_pitch

        return {
            name: prosody.changed(
                name, text, self._value(name, style), self._value(name, Span()), hertz
            )
            for name, text in given.items()
            if name in prosody.WORDS
        }

    def _with_prosody(self, tag: Start, style: Span, values: Mapping[str, prosody.Value]) -> Span:
        controls = dict(style.controls)
        for name, value in values.items():
            allowed = controls[f"prosody.{name}"] = prosody.within_range(name, value)
            if allowed is not value and name != "volume":  # silence is meant to be out of range
                self._warn(tag, f"the {name} is out of range, so the nearest allowed is used")
        return replace(style, controls=controls)

    def _warn(self, tag: Start, message: str) -> None:
        """Each thing is said once, or a book would bury the terminal."""
        if message not in self._warned and len(self._warned) < _MOST_WARNINGS:
            self._warned.add(message)
            warn(f"SSML {tag.place}: {message}")


def _ready_voice(language: str, voices: Callable[[str | None], Voice]) -> str:
    """A server offers only some of the machine's voices, and a voice may need an extra."""
    if not (name := voice_for(language)):
        raise VoicezooError(f"no voice here speaks {printable(language)}")
    front_end_for(voices(name).card.language)
    return name


def _control(value: str) -> object:
    found = _RAMP.fullmatch(value)
    return Ramp(float(found[1]), float(found[2])) if found else value


def _text_inside(events: Iterable[Event], tag: Start) -> str:
    """Read on to the end of the element that has just opened."""
    texts, depth, size = [], 1, 0
    for event in events:
        if isinstance(event, str):
            texts.append(event)
            if (size := size + len(event)) > MOST_UNBROKEN:
                raise VoicezooError(
                    f"SSML {tag.place}: <{tag.name}> holds over {MOST_UNBROKEN:,} characters"
                )
        elif not (depth := depth + (1 if event else -1)):
            break
    return _SPACE.sub(" ", "".join(texts))
