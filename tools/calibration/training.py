"""Fit a `Network` by SOAP (Vyas et al. 2024): Adam in the eigenbases of each layer's gradient."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pgsgeom._types import Array
from pgsgeom.rating.calibrated import Network

_BATCH, _RATE = 1024, 3e-3
#: Steps from one choice of the eigenbases to the next, and from one look at the errors to the next.
_REFRESH, _ROUND = 25, 4000


class Plan(NamedTuple):
    widths: tuple[int, ...]  #: of the hidden layers
    steps: int
    decay: float  #: of the coefficients, which keeps a fit to few data smooth


def train(features: Array, targets: Array, weights: Array, plan: Plan) -> Network:
    """Rows are samples. `weights` scale the errors, and have the shape of `targets`."""
    rng = np.random.default_rng(0)
    mean, spread = features.mean(axis=0, dtype=float), features.std(axis=0, dtype=float)
    x = (features - mean.astype(np.float32)) / spread.astype(np.float32)
    x, y, w = (table.astype(np.float32, copy=False) for table in (x, targets, weights))
    sizes, outputs = [x.shape[1], *plan.widths], y.shape[1]
    parts = [rng.normal(0, 0.4 / np.sqrt(a), (a + 1, b)) for a, b in pairwise(sizes)]
    parts += [np.zeros((sizes[-1], outputs)), np.vstack([np.zeros((sizes[0], outputs)), y.mean(0)])]
    *hidden, last, linear = parts = [part.astype(np.float32) for part in parts]
    net, steppers = Network(tuple(hidden), last, linear), [_Soap(part) for part in parts]
    for first in range(0, plan.steps, _ROUND):
        chances = _chances(w * (net(x) - y)) if first else None
        batches = rng.choice(len(x), (min(_ROUND, plan.steps - first), _BATCH), p=chances)
        for step, rows in enumerate(batches, first + 1):
            rate = _RATE * min(step / 300, 1 - step / plan.steps)
            gradients = _gradients(net, x[rows], y[rows], w[rows])
            for part, stepper, gradient in zip(parts, steppers, gradients, strict=True):
                part -= rate * (stepper.direction(gradient, step) + plan.decay * part)
    for part in (hidden[0], linear):
        part[:-1] /= spread[:, None]
        part[-1] -= mean @ part[:-1]
    return net


def _chances(errors: Array) -> Array:
    """Samples that are fitted badly are drawn more often, which shortens the tails."""
    size = np.linalg.norm(errors, axis=1).astype(float)
    odds = np.minimum(size / size.mean(), 30) ** 1.5 + 0.3
    return odds / odds.sum()


class _Soap:
    """The running means of one matrix's gradient."""

    def __init__(self, part: Array) -> None:
        self.momentum, self.power = np.zeros((2, *part.shape), np.float32)
        self.squares = [np.zeros((size, size), np.float32) for size in part.shape]
        self.bases: list[Array] = []

    def direction(self, gradient: Array, step: int) -> Array:
        share = max(0.01, 1 / step)
        self.momentum += 0.05 * (gradient - self.momentum)
        for square, side in zip(self.squares, (gradient, gradient.T), strict=True):
            square += share * (side @ side.T - square)
        if step < 10 or step % _REFRESH == 1:
            self.bases = [np.linalg.eigh(square)[1] for square in self.squares]
        left, right = self.bases
        self.power += share * ((left.T @ gradient @ right) ** 2 - self.power)
        return left @ (left.T @ self.momentum @ right / (np.sqrt(self.power) + 1e-9)) @ right.T


def _gradients(net: Network, x: Array, y: Array, weights: Array) -> list[Array]:
    """Of the loss, by each hidden layer, then by `last` and `linear`."""
    values, slopes = [x], []
    for layer in net.hidden:
        value, slope = _ramp(values[-1] @ layer[:-1] + layer[-1])
        values.append(value)
        slopes.append(slope)
    error = weights * (values[-1] @ net.last + x @ net.linear[:-1] + net.linear[-1] - y)
    back = weights * error
    found, above = [values.pop().T @ back, _with_bias(x, back)], net.last
    for layer in net.hidden[::-1]:
        back = (back @ above.T) * slopes.pop()
        found.insert(0, _with_bias(values.pop(), back))
        above = layer[:-1]
    return found


def _with_bias(inputs: Array, back: Array) -> Array:
    return np.vstack([inputs.T @ back, np.ones(len(back), np.float32) @ back])


def _ramp(z: Array) -> tuple[Array, Array]:
    """That of `Network`, and its slope."""
    inverse = 1 / (1 + z * z)
    gate = z * np.sqrt(inverse)
    inverse *= gate
    gate += 1
    return z * gate, gate + inverse
