"""What the calibrated root stresses share: the form of the fit, and of its range.

A fit maps the nominal stresses and the proportions of a loaded tooth to its root stress by FE.
tools/calibration makes the FE data and the coefficients.
"""

import functools
import math
from collections.abc import Iterable, Iterator, Sequence
from importlib import resources
from typing import NamedTuple

import numpy as np

from pgsgeom._types import Array, Real

#: The method, as the table and the report give it.
CALIBRATED = "highest tension in the fillet; a fit, checked against FE"

_BLOCK = 192  #: rows at a time, so that the layers stay in the processor's cache


class Network(NamedTuple):
    """Hidden layers beside a linear one. The last row of each of those is its bias."""

    hidden: tuple[Array, ...]
    last: Array  #: from the last hidden layer to the results
    linear: Array

    def __call__(self, features: Array) -> Array:
        """The last axis holds the features, and then the results."""
        rows = features.reshape(-1, features.shape[-1])
        results = rows @ self.linear[:-1] + self.linear[-1]
        for first in range(0, len(rows), _BLOCK):
            block = slice(first, first + _BLOCK)
            results[block] += functools.reduce(_layer, self.hidden, rows[block]) @ self.last
        # BLAS's last bits depend on its threads, and the same design must give the same JSON.
        return results.round(8).reshape(*features.shape[:-1], results.shape[-1])


def _layer(rows: Array, weights: Array) -> Array:
    """Ends in a smooth ramp, z + z²/√(1 + z²), which is much quicker than tanh."""
    z = rows @ weights[:-1]
    z += weights[-1]
    square = z * z
    root = square + 1
    square /= np.sqrt(root, out=root)
    z += square
    return z


@functools.cache
def network(family: str) -> Network:
    path = resources.files("pgsgeom.rating") / f"calibrated_{family}.npz"
    with path.open("rb") as file, np.load(file) as data:
        *hidden, last, linear = (data[name].astype(float) for name in data.files)
    return Network(tuple(hidden), last, linear)


def columns(table: Array) -> Array:
    """Each of shape (rows, 1)."""
    return table.T[:, :, None]


def stacked(shape: tuple[int, ...], features: Sequence[Real]) -> Array:
    """Along a new last axis. Each feature stays together in memory, which is quicker to fill."""
    table = np.empty((len(features), *shape))
    for index, feature in enumerate(features):
        table[index] = feature
    return np.moveaxis(table, 0, -1)


def known(stress: Real) -> float | None:
    """One calibrated stress, or None outside the range."""
    return None if np.isnan(stress) else float(stress)


class Bound(NamedTuple):
    """One side of the box in which a fit was checked."""

    name: str  #: a key of the design, or words for a proportion
    value: Real
    low: float = -math.inf
    high: float = math.inf

    @property
    def holds(self) -> Real:
        return (self.value >= self.low - 1e-9) & (self.value <= self.high + 1e-9)


def within(bounds: Iterable[Bound]) -> Real:
    return functools.reduce(np.logical_and, (bound.holds for bound in bounds))


def out_of_range(bounds: Iterable[Bound]) -> Iterator[str]:
    """The warning for one design, if there is any reason for it."""
    if reasons := "; ".join(_breach(bound) for bound in bounds if not np.all(bound.holds)):
        yield (
            f"There is no calibrated root stress, as the design is outside its range: {reasons}. "
            "The published formula can be far too low, so bending cannot pass on it. Run "
            "`pgsgeom verify` for the root stress by FE."
        )


def _breach(bound: Bound) -> str:
    value = np.asarray(bound.value).item()
    side = f"over {bound.high:g}" if value > bound.high else f"under {bound.low:g}"
    return f"{bound.name} is {value:.4g}, {side}"
