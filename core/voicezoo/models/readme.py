"""A model's README.md, in the hub's model-card form. The card's text stays text."""

import json
import re
import shlex
from collections.abc import Iterable, Iterator

from voicezoo.formats.terminal import plain
from voicezoo.hsmm.labels import OTHER, PHONES
from voicezoo.models.cards import Card, VoiceCard

HUB_TAG = "voicezoo"
"""Marks our models on the hub; `voicezoo-KIND` gives the kind."""

# The hub refuses a card whose licence is not on its list, so any other is given as "other".
_HUB_LICENCES = re.compile(
    r"unknown|other|mit|isc|unlicense|apache-2\.0|bsd(-[23]-clause)?|mpl-2\.0|gpl-2\.0"
    r"|[al]?gpl-3\.0|cc0-1\.0|cc-by(-nc)?(-sa)?-[34]\.0|cc-by(-nc)?-nd-4\.0|odbl|odc-by|pddl"
)
_GREETINGS = {"de": "Hallo.", "ja": "こんにちは。", "nl": "Hallo.", "zh": "你好。"}
_MARKUP = re.compile(r"[\\`*_\[\]<>|#&~$]|^[-+=]|(?<=\d)[.)](?= )")


def readme(card: Card, hub_name: str | None = None) -> str:
    """`hub_name` is the model's `owner/name`, once it has one."""
    header = [f"{key}:{_yaml(value)}" for key, value in _metadata(card).items()]
    blocks = filter(None, _blocks(card, hub_name))
    return "\n".join(["---", *header, "---", "", "\n\n".join(blocks), ""])


def control_values(values: tuple[float, float] | tuple[str, ...]) -> str:
    """A card's range or choices, in words."""
    if values and not isinstance(values[0], str):
        return f"{values[0]:g} to {values[1]:g}"
    return ", ".join(map(str, values))


def _metadata(card: Card) -> dict[str, object]:
    licence = _slug(card.licence).removeprefix("licenseref-") or "unknown"
    licence = {"odbl-1.0": "odbl", "cc0": "cc0-1.0"}.get(licence, licence)
    fields: dict[str, object] = {"license": licence}
    if not _HUB_LICENCES.fullmatch(licence):
        fields = {"license": "other", "license_name": licence}
    language = re.split("[-_]", card.language)[0].lower()
    if re.fullmatch("[a-z]{2,3}", language) and language != "und":
        fields["language"] = [language]
    tags = [HUB_TAG, f"{HUB_TAG}-{_slug(card.kind)}", "hsmm"]
    return fields | {"library_name": HUB_TAG, "pipeline_tag": "text-to-speech", "tags": tags}


def _yaml(value: object) -> str:
    if isinstance(value, list):
        return "".join(f"\n-{_yaml(each)}" for each in value)
    # Bare, Norwegian's `no` would be false, and a licence called `2.0` a number.
    bare = re.fullmatch(r"(?!(no?|y|yes|on|off|true|false|null)$)[a-z][a-z0-9.-]*", str(value))
    return f" {value if bare else json.dumps(value)}"


def _blocks(card: Card, hub_name: str | None) -> Iterator[str]:
    yield f"# {_text(card.name or hub_name or card.kind)}"
    yield _text(card.description)
    yield "To use it with voicezoo" + (":" if hub_name else ", where MODEL is this folder:")
    yield _code(_usage(card, hub_name or "MODEL"))
    facts = {
        "Kind": card.kind,
        "Language": card.language,
        "Sample rate": f"{card.space.rate} Hz" if card.space else "",
        "Plugins needed": ", ".join(card.plugins),
        "Licence": card.licence,
        "Notices to pass on": "in LICENSE" if card.notices else "",
    }
    yield "\n".join(f"- {name}: {_text(value)}" for name, value in facts.items() if value)
    if card.controls:
        yield "## Controls"
        yield _table(
            "Control", "Values", [(n, control_values(v)) for n, v in card.controls.items()]
        )
    if card.figures:
        yield "## Figures"
        yield _table("Measure", "Value", [(n, f"{v:g}") for n, v in card.figures.items()])
    if card.credit or card.recipe:
        yield "## Training"
        yield from map(_text, card.credit)
        yield _code(card.recipe)


def _usage(card: Card, name: str) -> str:
    reads_text = card.labels not in (OTHER, PHONES)
    if isinstance(card, VoiceCard):
        greeting = _GREETINGS.get(card.language.partition("-")[0], "Hello.")
        words = [f'"{greeting}"' if reads_text else "--labels sentence.lab", "-v", name]
    else:
        words = ['"Hello."', "--with", name]
    for control, values in card.controls.items():
        if values:
            low, high = values[0], values[-1]
            value = low if isinstance(low, str) else f"{max(low, min(float(high), 1)):g}"
            words += ["-c", shlex.quote(f"{control}={value}")]
            break
    return " ".join(["voicezoo say", *words, "-o hello.wav"])


def _slug(text: str) -> str:
    return re.sub("[^a-z0-9.]+", "-", text.lower())[:60].strip("-.")


def _line(text: str) -> str:
    return plain(" ".join(text.split()))


def _text(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", _line(text))


def _code(command: str) -> str:
    """Indented, because a fence could be closed from inside."""
    return f"    {_line(command)}" if command.strip() else ""


def _table(left: str, right: str, rows: Iterable[tuple[str, str]]) -> str:
    cells = (f"| {_text(first)} | {_text(second)} |" for first, second in rows)
    return "\n".join([f"| {left} | {right} |", "|---|---|", *cells])
