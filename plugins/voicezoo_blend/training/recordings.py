"""A pool's members from recordings."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from voicezoo.plugin import SPECTRUM, Transforms, Voice, plain_voice
from voicezoo.training import STANDARD_LEVEL, AdaptationSettings, Example, Run, transforms_by_group
from voicezoo_blend.pool import NEUTRAL, Member

Groups = Mapping[Member, Sequence[Example]]

_SPEAKER = AdaptationSettings(classes=4, passes=2)
_STYLE = AdaptationSettings(classes=4, prior=3000.0, passes=2)
"""A style has only seconds of speech, and noise in its matrices would roughen other voices."""
_MOST_LEVEL = 4 / 20 * np.log(10)
"""4 dB. A shout is often 15 dB over neutral speech, which a voice has no headroom for."""


def levelled(run: Run, groups: Groups) -> Groups:
    """Bring neutral speech to the standard level, and keep each emotion near it."""
    found = run.map(_level, None, list(groups.values()), "Levels", 1)
    levels = dict(zip(groups, found, strict=True))
    result = {}
    for (speaker, emotion), examples in groups.items():
        own = levels[speaker, emotion]
        change = np.clip(own - levels[speaker, NEUTRAL], -_MOST_LEVEL, _MOST_LEVEL)
        gain = float(STANDARD_LEVEL + change - own)
        result[speaker, emotion] = [replace(example, gain=gain) for example in examples]
    return result


def _level(_: None, examples: Sequence[Example]) -> float:
    return float(np.median([e.features.level() for e in examples]))


def compact(base: Voice) -> Voice:
    """The pool's own copy of its base, with the means of the spectrum in half precision."""
    tied = base.streams[SPECTRUM]
    leaves = replace(tied.leaves, mean=tied.leaves.mean.astype(np.float16).astype(np.float32))
    streams = {**base.streams, SPECTRUM: replace(tied, leaves=leaves)}
    return replace(plain_voice(base), streams=streams).trimmed()


def adapt_members(
    run: Run, base: Voice, groups: Groups
) -> tuple[dict[str, Transforms], dict[Member, Transforms], list[Example]]:
    """Adapt to each speaker with all their speech, and from there to each of their styles.

    Neutral is one of the styles. So what the first step leaves of the speaker and the room is taken
    up by both sides of an emotional-minus-neutral difference, and cancels.
    """
    everything: dict[str, list[Example]] = defaultdict(list)
    for (speaker, _), examples in groups.items():
        everything[speaker] += examples
    speakers = transforms_by_group(run, base, everything, _SPEAKER)
    styles: dict[Member, Transforms] = {}
    aligned: list[Example] = []
    for speaker, adapted in speakers.items():
        latest = {example.recording.id: example for example in adapted.examples}
        own = {
            member: [latest[example.recording.id] for example in examples]
            for member, examples in groups.items()
            if member[0] == speaker
        }
        found = transforms_by_group(run, adapted.transforms.apply(base), own, _STYLE)
        styles |= {member: each.transforms for member, each in found.items()}
        aligned += (example for each in found.values() for example in each.examples)
    return {speaker: each.transforms for speaker, each in speakers.items()}, styles, aligned
