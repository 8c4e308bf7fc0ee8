"""F0 and voicing: autocorrelation candidates, and the cheapest path through them.

This follows Boersma (1993), but the spectrum is first limited to the low harmonics and
compressed, so that neither rumble nor one strong formant passes for the fundamental.
"""

import numpy as np
import soxr
from numpy.lib.stride_tricks import sliding_window_view

from voicezoo.plugin import AcousticSpace, Floats, Ints

RATE = 8000
CANDIDATES = 6
BLOCK = 256
PERIODS = 3.0
"""The window's length, in periods of the lowest F0."""
COMPRESSION = 1.3
"""The exponent of the amplitude spectrum; 2 would give the plain autocorrelation."""
VOICING = 0.32
"""The correlation at which a loud frame is as likely voiced as not."""
QUIET_DB = -32.0
"""Below this level, against the clip's loud frames, voicing needs ever more correlation."""
OCTAVE_COST = 0.04
JUMP_COST = 1.5
SWITCH_COST = 0.6


def track(samples: Floats, space: AcousticSpace, bounds: tuple[float, float]) -> Floats:
    """F0 in Hz for each frame, 0 where unvoiced."""
    frames = len(samples) // space.frame_shift + 1
    half = round(PERIODS / 2 * RATE / bounds[0])
    slow = soxr.resample(samples.astype(np.float32), space.rate, RATE)
    windows = sliding_window_view(np.pad(slow, (half, half + 2)), 2 * half + 1)
    centres = np.rint(np.arange(frames) * space.frame_seconds * RATE).astype(np.intp)
    blocks = [_candidates(windows[centres[n : n + BLOCK]], bounds) for n in range(0, frames, BLOCK)]
    hertz, strength, level = (np.concatenate(part) for part in zip(*blocks, strict=True))

    quietness = np.maximum(0, np.percentile(level, 98) + QUIET_DB - level)
    scores = np.column_stack(
        [VOICING + quietness / 25, strength - OCTAVE_COST * np.log2(bounds[1] / hertz)]
    )
    hertz = np.column_stack([np.ones(frames), hertz])
    path = _best_path(np.log2(hertz), scores * space.frame_seconds / 0.005)
    return np.where(path > 0, hertz[np.arange(frames), path], 0)


def _candidates(pieces: Floats, bounds: tuple[float, float]) -> tuple[Floats, Floats, Floats]:
    """Frames × CANDIDATES of F0 and of its correlation, and each frame's low level in dB."""
    size = 1 << (pieces.shape[1] * 3 // 2).bit_length()
    window = np.hanning(pieces.shape[1]).astype(np.float32)
    pieces = (pieces - pieces.mean(axis=1, keepdims=True)) * window
    bins = np.fft.rfftfreq(size, 1 / RATE).astype(np.float32)
    passband = np.clip(bins / bounds[0] * 2.5 - 1.5, 0, 1) / np.hypot(1, (bins / 1500) ** 2)
    amplitude = np.abs(np.fft.rfft(pieces, size, norm="ortho")) * passband + 1e-12
    level = 10 * np.log10(np.square(amplitude).sum(axis=1))

    # Lags are in half samples, as a parabola through whole ones misjudges high voices.
    lags = np.arange(int(2 * RATE / bounds[1]) - 1, int(2 * RATE / bounds[0]) + 3)
    own = np.fft.irfft(np.abs(np.fft.rfft(window, size)) ** COMPRESSION, 2 * size)
    found = np.fft.irfft(amplitude**COMPRESSION, 2 * size)
    curve = found[:, lags] / found[:, :1] * (own[0] / own[lags])

    left, middle, right = curve[:, :-2], curve[:, 1:-1], curve[:, 2:]
    peaks = (middle > left) & (middle >= right)
    offset = (right - left) / (2 * np.where(peaks, (middle - left) + (middle - right), np.inf))
    height = np.where(peaks, np.minimum(middle + (right - left) * offset / 4, 1), -1)
    hertz = 2 * RATE / (lags[1:-1] + offset)
    best = np.argsort(-height - OCTAVE_COST * np.log2(hertz), axis=1)[:, :CANDIDATES]
    return np.take_along_axis(hertz, best, 1), np.take_along_axis(height, best, 1), level


def _best_path(octaves: Floats, scores: Floats) -> Ints:
    """Viterbi search over frames × choices, where choice 0 is unvoiced."""
    costs = JUMP_COST * np.abs(octaves[1:, :, None] - octaves[:-1, None, :])
    costs[:, 0, 1:] = costs[:, 1:, 0] = SWITCH_COST
    totals = scores.astype(np.float64)
    for frame, cost in enumerate(costs):
        totals[frame + 1] += (totals[frame] - cost).max(axis=1)
    path = np.full(len(scores), totals[-1].argmax())
    for frame in reversed(range(len(costs))):
        path[frame] = (totals[frame] - costs[frame, path[frame + 1]]).argmax()
    return path
