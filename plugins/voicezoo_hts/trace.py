"""hts_engine's `-ot` report, to the letter: scripts read state lengths and leaves from it."""

from collections.abc import Iterator, Sequence

import numpy as np

from voicezoo.plugin import DURATION, PITCH, Forest, Ints, Tracks, Voice, VoiceCard
from voicezoo_hts.flags import Flags


def trace(voices: Sequence[Voice], card: VoiceCard, flags: Flags, tracks: Tracks) -> str:
    lines = (
        *_settings(card, flags),
        *_streams(voices[0], card, flags),
        *_sequence(voices, card, tracks),
    )
    return "\n".join(lines) + "\n"


def _row(indent: int, name: str, value: object, unit: str = "") -> str:
    shown = f"{value:8.5f}" if isinstance(value, float) else f"{value!s:>8}"
    return f"{' ' * indent + name:39}-> {shown}{unit and f'({unit})'}"


def _truth(value: object) -> str:
    return "TRUE" if value else "FALSE"


def _weights(indent: int, name: str, weights: Sequence[float]) -> Iterator[str]:
    yield _row(indent, f"{name} size", len(weights))
    for number, weight in enumerate(weights):
        yield _row(indent, f"{name} weight[{number:2}]", round(100 * weight), "%")


def _settings(card: VoiceCard, flags: Flags) -> Iterator[str]:
    yield "[Global parameter]"
    yield _row(0, "Sampring frequency", card.space.rate, "Hz")
    yield _row(0, "Frame period", card.space.frame_shift, "point")
    yield f"{'':42}{1e3 * card.space.frame_seconds:8.5f}(msec)"
    yield _row(0, "All-pass constant", card.space.warping)
    yield _row(0, "Gamma", 0.0)
    yield _row(0, "Postfiltering coefficient", flags.postfilter)
    yield _row(0, "Audio buffer size", 0, "sample")
    yield "\n[Duration parameter]"
    yield _row(0, "Number of states", card.states)
    yield from _weights(9, "Interpolation", flags.weights)


def _streams(voice: Voice, card: VoiceCard, flags: Flags) -> Iterator[str]:
    yield "\n[Stream parameter]"
    for number, (name, stream) in enumerate(card.streams.items()):
        size = voice.streams[name].leaves.mean.shape[1] // len(stream.windows)
        yield _row(0, f"Stream[{number:2}] vector length", size)
        yield _row(11, "Dynamic window size", len(stream.windows))
        yield from _weights(11, "Interpolation", flags.weights_of(name))
        yield _row(11, "MSD flag", _truth(name == PITCH))
        if name == PITCH:
            yield _row(11, "MSD threshold", stream.voicing_threshold)
        yield _row(11, "GV flag", _truth(name in voice.gv))
        if name in voice.gv:
            yield _row(11, "GV weight", round(100 * flags.gv_weight(name)), "%")
            yield from _weights(11, "GV interpolation", flags.weights_of(name))


def _sequence(voices: Sequence[Voice], card: VoiceCard, tracks: Tracks) -> Iterator[str]:
    labels, durations = tracks.utterance.labels, tracks.durations
    samples = int(durations.sum()) * card.space.frame_shift
    yield "\n[Generated sequence]"
    yield _row(0, "Number of HMMs", len(labels))
    yield _row(0, "Number of stats", durations.size)
    yield _row(0, "Length of this speech", f"{np.float32(samples / card.space.rate):.3f}", "sec")
    yield _row(0, "", f"{samples:03}", "frames")
    picks = [_leaf_numbers(voice, labels) for voice in voices]
    voiced = ~np.isnan(tracks.streams[PITCH][durations.cumsum() - 1, 0]).reshape(durations.shape)

    def leaves(indent: int, name: str, phone: int, state: int) -> Iterator[str]:
        for number, pick in enumerate(picks):
            yield f"{' ' * indent}Interpolation[{number:2}]"
            yield _row(indent + 2, "Tree index", state + 2)
            yield _row(indent + 2, "PDF index", pick[name][phone, state])

    for phone, label in enumerate(labels):
        yield f"HMM[{phone:2}]"
        yield _row(2, "Name", label.ljust(8)).rstrip()
        yield "  Duration"
        yield from leaves(4, DURATION, phone, 0)
        for state, length in enumerate(durations[phone]):
            yield f"  State[{state + 2:2}]"
            yield _row(4, "Length", length, "frames")
            for number, name in enumerate(card.streams):
                yield f"    Stream[{number:2}]"
                if name == PITCH:
                    yield _row(6, "MSD flag", _truth(voiced[phone, state]))
                yield from leaves(6, name, phone, state)


def _leaf_numbers(voice: Voice, labels: Sequence[str]) -> dict[str, Ints]:
    """Labels × trees for each stream, counting from 1 in each tree."""
    answers = voice.questions.answers(labels)
    forests = {name: tied.forest for name, tied in voice.streams.items()}
    return {name: f.leaves(answers) - _first_leaves(f) + 1 for name, f in forests.items()}


def _first_leaves(forest: Forest) -> Ints:
    children = forest.children.tolist()
    first = [0] * len(children)
    for node in reversed(range(len(children))):
        first[node] = min(~child if child < 0 else first[child] for child in children[node])
    return np.array([~root if root < 0 else first[root] for root in forest.roots.tolist()])
