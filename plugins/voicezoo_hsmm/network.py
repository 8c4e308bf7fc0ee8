"""A small regression network, which smooths statistics across contexts during training."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from voicezoo.plugin import Bools, Floats
from voicezoo.training import compiled_loop

_BATCH = 128
_RATE = 2e-3


@dataclass(frozen=True, eq=False)
class Network:
    centre: Floats
    layers: list[tuple[Floats, Floats]]
    """Weights and biases. All but the last are rectified."""

    def hidden(self, answers: Bools) -> Floats:
        """The last hidden layer, of which the outputs are a linear function."""
        values = answers - self.centre
        for weights, bias in self.layers[:-1]:
            values = np.maximum(values @ weights + bias, 0)
        return values

    def __call__(self, answers: Bools) -> Floats:
        return self.hidden(answers) @ self.layers[-1][0] + self.layers[-1][1]


def fit(
    answers: Bools,
    targets: Floats,
    weights: Floats,
    width: int,
    draws: int,
    dropout: float,
    decay: float,
    seed: int = 0,
) -> Network:
    """Minimise Σ weights · (network(answers) − targets)² by AdamW, over `draws` rows."""
    rng = np.random.default_rng(seed)
    sizes = (answers.shape[1], width, width, targets.shape[1])
    layers = [
        (rng.standard_normal((m, n), np.float32) / math.sqrt(m), np.zeros(n, np.float32))
        for m, n in pairwise(sizes)
    ]
    network = Network(answers.mean(axis=0).astype(np.float32), layers)
    moments = [[np.zeros((2, part.size), np.float32) for part in layer] for layer in layers]
    # Fresh random masks would cost more than the products do.
    masks = (rng.random((8 * _BATCH, width)) >= dropout).astype(np.float32) / (1 - dropout)
    epochs = range(math.ceil(draws / len(answers)))
    order = np.concatenate([rng.permutation(len(answers)) for _ in epochs])[:draws]
    steps = math.ceil(len(order) / _BATCH)
    for step in range(steps):
        rows = order[step * _BATCH : (step + 1) * _BATCH]
        inputs = [answers[rows] - network.centre]
        for matrix, bias in layers[:-1]:
            kept = masks[rng.integers(0, len(masks), len(rows))]
            inputs.append(np.maximum(inputs[-1] @ matrix + bias, 0) * kept)
        error = (inputs[-1] @ layers[-1][0] + layers[-1][1] - targets[rows]) * weights[rows]
        rate = _RATE * min((step + 1) / 100, 1 - step / steps)
        for number in reversed(range(len(layers))):
            (matrix, bias), below = layers[number], inputs[number]
            slopes = below.T @ error, error.sum(axis=0)
            if number:
                error = (error @ matrix.T) * (below > 0)
            _adam(matrix.ravel(), slopes[0].ravel(), moments[number][0], rate, decay)
            _adam(bias, slopes[1], moments[number][1], rate, 0.0)
    return network


@compiled_loop
def _adam(values: Floats, slope: Floats, moments: Floats, rate: float, decay: float) -> None:
    step, kept, single = np.float32(rate), np.float32(1 - rate * decay), np.float32
    first, second = moments[0], moments[1]
    for n in range(len(values)):
        slope_n = slope[n] + single(1e-12)  # keeps the moments of dead units from going subnormal
        first[n] += single(0.1) * (slope_n - first[n])
        second[n] += single(0.01) * (slope_n * slope_n - second[n])
        values[n] = kept * values[n] - step * first[n] / (np.sqrt(second[n]) + single(1e-6))
