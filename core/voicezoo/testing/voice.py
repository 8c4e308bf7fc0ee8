"""A tiny English voice, made from a table of formants rather than from recordings."""

from typing import NamedTuple

import numpy as np

from voicezoo import registry
from voicezoo.hsmm.acoustics import APERIODICITY, DURATION, PITCH, SPECTRUM, warp
from voicezoo.hsmm.arrays import Floats
from voicezoo.hsmm.labels import ENGLISH
from voicezoo.hsmm.questions import Questions
from voicezoo.hsmm.states import Gaussians
from voicezoo.hsmm.trees import Forest, Tied
from voicezoo.models.cards import StreamCard, VoiceCard
from voicezoo.models.monophones import Monophones
from voicezoo.models.space import AcousticSpace
from voicezoo.models.voice import Voice

_STATES = 5
_BANDWIDTHS = (90, 130, 190, 260, 320)
_UPPER_FORMANTS = (3500, 4500)
# F1, F2 and F3 in Hz; a diphthong has those of its end too.
_VOWELS = (
    "aa 730 1100 2450, ae 680 1720 2400, ah 620 1200 2400, ao 570 850 2400, ax 500 1450 2500,"
    "eh 540 1820 2500, er 480 1350 1700, ih 400 1950 2550, iy 280 2280 3000, uh 440 1050 2250,"
    "uw 310 950 2250, aw 700 1250 2500 430 900 2350, ay 700 1200 2500 400 1950 2550,"
    "ey 500 1850 2500 320 2200 2750, ow 540 1000 2350 400 800 2300, oy 550 850 2400 380 1900 2500"
)
_SONORANTS = (
    "l 340 1050 2850, r 340 1080 1400, w 300 630 2200, y 260 2150 3000,"
    "m 250 1000 2200, n 250 1550 2600, ng 250 2000 2650"
)
# The unvoiced phone, the voiced one, the centre of their noise in Hz, and its level in dB.
_FRICATIVES = "s z 5500 -8, sh zh 3000 -6, f v 6500 -20, th dh 5000 -22"
_STOPS = "p b 900 -12, t d 4200 -9, k g 2000 -9, ch jh 3000 -6"


class _State(NamedTuple):
    resonances: tuple[float, ...]
    """Formants, or else the one peak of a noise."""
    level: float
    """In dB, where a vowel is 0."""
    voiced: bool
    frames: float


_CLOSURE, _VOICE_BAR = _State((500,), -45, False, 3), _State((200,), -18, True, 3)
_SILENCE = _State((500,), -60, False, 6)


def tiny_voice(pitch: float = 130.0, formants: float = 1.0, tilt: float = 0.0) -> Voice:
    """A robotic 16 kHz voice with one model for each English phone.

    Other values give other speakers: `pitch` is in Hz, `formants` is a factor on their
    frequencies, and `tilt` is the dB added at 8 kHz.
    """
    space = registry.get("analysers", "world")().space(16000)
    phones = _phones()
    states = [phone[number] for number in range(_STATES) for phone in phones.values()]
    voiced = np.array([state.voiced for state in states])
    noisy = np.array([len(state.resonances) == 1 for state in states])
    # High vowels are a little higher in pitch, which gives sentences some melody.
    log_f0 = np.log([[pitch * (500 / min(state.resonances[0], 700)) ** 0.08] for state in states])
    breath = np.interp(space.aperiodicity_hertz, (0, 8000), (-50, -8))
    frames = np.array([[state.frames for state in phone] for phone in phones.values()], np.float32)
    leaves = {
        SPECTRUM: _smooth(_cepstra(states, space, formants, tilt), 0.02),
        PITCH: _smooth(log_f0, 0.002, np.where(voiced, 0.99, 0.01).astype(np.float32)),
        APERIODICITY: _smooth(np.outer(np.where(voiced, 1 - 0.5 * noisy, 0), breath), 9.0),
        DURATION: Gaussians(frames, frames / 2, None, np.full(len(phones), 20, np.float32)),
    }
    chain = _chain(len(phones))
    streams = {
        name: Tied(Forest.join([chain] * (len(own.mean) // len(phones))), own)
        for name, own in leaves.items()
    }
    card = VoiceCard(
        name="tiny",
        description="A robotic voice for tests, made from a table of formants.",
        language="en",
        labels=ENGLISH,
        licence="Apache-2.0",
        space=space,
        streams={name: StreamCard() for name in (SPECTRUM, PITCH, APERIODICITY)},
        gv_off=("*-pau+*",),
    )
    questions = Questions({f"C-Phone_{phone}": [f"*-{phone}+*"] for phone in phones}, ENGLISH)
    each = np.eye(len(phones), dtype=bool)
    monophones = Monophones(tuple(phones), {n: tied.pick(each) for n, tied in streams.items()})
    return Voice(card, questions, streams, {}, monophones)


def _rows(table: str) -> list[list[str]]:
    return [row.split() for row in table.split(",")]


def _phones() -> dict[str, list[_State]]:
    """Each phone's states. The pause is last, so it is also what an unknown phone gets."""
    phones = {}
    for table, level, frames in ((_VOWELS, 0, 5), (_SONORANTS, -6, 3)):
        for name, *numbers in _rows(table):
            hertz = np.array(numbers, float)
            path = np.linspace(hertz[:3], hertz[-3:], _STATES)
            length = 3 if name == "ax" else frames + len(hertz) // 6
            phones[name] = [_State((*f, *_UPPER_FORMANTS), level, True, length) for f in path]
    for hard, soft, peak, loudness in _rows(_FRICATIVES):
        phones[hard] = [_State((float(peak),), float(loudness), False, 4)] * _STATES
        phones[soft] = [_State((float(peak),), float(loudness) - 3, True, 3)] * _STATES
    for hard, soft, peak, loudness in _rows(_STOPS):
        burst = _State((float(peak),), float(loudness), False, 3)
        phones[hard] = [_CLOSURE] * 3 + [burst] * 2
        phones[soft] = [_VOICE_BAR] * 4 + [burst._replace(frames=2)]
    phones["hh"] = [_State((1500,), -18, False, 3)] * _STATES
    return phones | {"pau": [_SILENCE] * _STATES}


def _cepstra(states: list[_State], space: AcousticSpace, formants: float, tilt: float) -> Floats:
    """States × mel-cepstra, of a cascade of resonators at each state's level."""
    warped = (np.arange(256) + 0.5) * np.pi / 256
    hertz = warp(warped, -space.warping) * space.rate / (2 * np.pi)
    delay = np.exp(-2j * np.pi * hertz / space.rate)
    spectra = np.zeros((len(states), len(hertz)))
    for spectrum, state in zip(spectra, states, strict=True):
        widths = _BANDWIDTHS if len(state.resonances) > 1 else (state.resonances[0] / 3,)
        for centre, width in zip(state.resonances, widths, strict=True):
            pole = np.exp((-np.pi * width + 2j * np.pi * centre * formants) / space.rate)
            spectrum -= np.log(np.abs((1 - pole * delay) * (1 - pole.conjugate() * delay)))
        if len(state.resonances) > 1:
            spectrum -= np.log(np.hypot(1, hertz / 800))  # the glottis's own slope
        spectrum += tilt * np.log(10) / 20 * hertz / 8000
        amplitude = np.exp(spectrum)
        power = np.average(amplitude**2, weights=np.gradient(hertz))
        spectrum[:] = np.log(amplitude / np.sqrt(power) + 0.01) + state.level * np.log(10) / 20
    cosines = np.cos(np.outer(warped, np.arange(space.order + 1)))
    return (spectra + np.log(2500)) @ (cosines / (cosines**2).sum(axis=0))


def _smooth(static: Floats, variance: float, voiced: Floats | None = None) -> Gaussians:
    """Gaussians whose deltas are zero, so that tracks glide from each state to the next."""
    mean = np.pad(static, ((0, 0), (0, 2 * static.shape[1]))).astype(np.float32)
    spread = np.repeat(variance * np.array([1, 0.1, 0.2], np.float32), static.shape[1])
    seen = np.full(len(mean), 100, np.float32)
    return Gaussians(mean, np.tile(spread, (len(mean), 1)), voiced, seen)


def _chain(leaves: int) -> Forest:
    """A tree that asks each question in turn until one says yes."""
    nodes = np.arange(leaves - 1, dtype=np.int32)
    otherwise = np.append(nodes[1:], ~(leaves - 1))
    return Forest(np.zeros(1, np.int32), nodes, np.column_stack([otherwise, ~nodes]))
