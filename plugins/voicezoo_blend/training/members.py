"""Which speaker and emotion each source of a pool is."""

import os
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from voicezoo.plugin import ModelFolder, Voice, VoicezooError, load_voice, printable, warn
from voicezoo_blend.pool import EMOTION_NAME, NEUTRAL, Member


def listed(names: str) -> list[str]:
    return [name.strip() for name in names.split(",") if name.strip()]


def emotion_name(written: str, neutral: str = "") -> str:
    def tidy(name: str) -> str:
        return "_".join(unicodedata.normalize("NFKC", name).lower().split())

    plain = (tidy(neutral),) if neutral else (NEUTRAL, "normal")
    return NEUTRAL if tidy(written) in plain else tidy(written)


def voices_at(source: str) -> list[Voice]:
    """The voice that a source names, or a folder's voices; none if it is a corpus."""
    if not os.path.exists(source):  # noqa: PTH110 - false, not an error, for any odd name
        return [load_voice(source)]
    path = Path(source).absolute()
    if path.suffix.lower() == ".htsvoice" or ModelFolder(path).has_card():
        return [load_voice(path)]
    inside = [*path.glob("[!.]*.htsvoice"), *ModelFolder.inside(path)]
    if inside and not any(path.glob("*.[ct]sv")):
        return [load_voice(each) for each in sorted(inside)]
    with suppress(VoicezooError):
        return [load_voice(path)]
    return []


def members_of(voices: Sequence[Voice], given: Sequence[str], neutral: str) -> list[Member]:
    """From names such as `mei_sad`, which are the voices' own unless others are given."""
    if given and len(given) != len(voices):
        raise VoicezooError(f"members names {len(given)} voices, and there are {len(voices)}")
    members = []
    for name in given or [voice.card.name for voice in voices]:
        if not (found := re.fullmatch(r"(.+):(.+)", name) or re.fullmatch(r"(.+)[-_. ](.+)", name)):
            raise VoicezooError(
                f"cannot tell the speaker and emotion of {name!r}: name them all, in order, "
                "with -p members=SPEAKER:EMOTION,…"
            )
        members.append((found[1].strip(), emotion_name(found[2], neutral)))
    if twice := [member for member, count in Counter(members).items() if count > 1]:
        raise VoicezooError(
            f"two voices are {':'.join(twice[0])!r}: name them with -p members=SPEAKER:EMOTION,…"
        )
    return members


def roster(members: Collection[Member]) -> dict[str, tuple[str, ...]]:
    """Each speaker's emotions, less those that cannot be used, of which it warns."""
    found = defaultdict(set)
    for speaker, emotion in members:
        if not re.fullmatch(EMOTION_NAME, emotion):
            raise VoicezooError(
                f"an emotion cannot be called {emotion!r}: use up to 40 letters, digits, - and _"
            )
        found[speaker].add(emotion)
    if len(found) == 1:
        raise VoicezooError(
            f"a pool needs at least two speakers, and there is only {_names(found)}: the method "
            "takes a voice from one and a weight from another"
        )
    whole = {speaker: own for speaker, own in found.items() if NEUTRAL in own}
    if not whole:
        raise VoicezooError(
            f"no speaker has a neutral style, only {_names({e for _, e in members})}: "
            "if it has another name, give -p neutral=NAME"
        )
    counts = Counter(emotion for own in whole.values() for emotion in own - {NEUTRAL})
    shared = {emotion for emotion, count in counts.items() if count > 1}
    if not shared:
        raise VoicezooError(
            "a pool needs at least two speakers who have both neutral and the same other emotion"
        )
    if rare := counts.keys() - shared:
        warn(f"left out {_names(rare)}: an emotion needs two speakers")
    kept = {s: (NEUTRAL, *sorted(own & shared)) for s, own in sorted(whole.items()) if own & shared}
    if lost := found.keys() - kept.keys():
        warn(f"left out {_names(lost)}: a speaker needs neutral and an emotion")
    return kept


def _names(names: Iterable[str]) -> str:
    return ", ".join(f"'{printable(name)}'" for name in sorted(names)[:8])
