"""From the data to the coefficients in pgsgeom/rating."""

from importlib import resources

import numpy as np

from pgsgeom._files import staged_file
from pgsgeom._types import Array
from pgsgeom.geometry.pin import PinDrive
from pgsgeom.rating import calibrated_internal, calibrated_pin
from pgsgeom.rating.calibrated import Network, columns, within
from pgsgeom.rating.calibrated_pin_features import Pinion, features
from tools.calibration import pinions, samples
from tools.calibration.gauges import Peaks
from tools.calibration.training import Plan, train

_PIN, _INTERNAL = Plan((64, 64, 64), 200_000, 0.003), Plan((48, 48, 48), 40_000, 0.01)
#: The weight of a design that is outside the range.
_OUTSIDE = 0.5


def fit_pin(plan: Plan = _PIN) -> Network:
    inputs, targets, weights = map(np.vstack, zip(*map(_pin_tables, pinions.read()), strict=True))
    return train(inputs, targets, weights, plan)


def _pin_tables(data: dict[str, Array]) -> list[Array]:
    """Four results: the stress's logarithm, its change by friction each way, and its distance."""
    pinion = Pinion(PinDrive(*columns(data["drive"])), *columns(data["body"]))
    root, pulled, pushed, below = Peaks(*data["peaks"].swapaxes(0, 1))
    targets = np.dstack([np.log(root), pulled / root, pushed / root, np.clip(below, 0.1, 0.6)])
    rubbed = 0.7 * np.clip(10 * below - 2, 0, 1)  # friction is not given on the peak
    weights = np.dstack(np.broadcast_arrays(1, rubbed, rubbed, 0.02))
    weights[~within(calibrated_pin.bounds(pinion))[:, 0]] *= _OUTSIDE
    tables = features(pinion, data["rolls"]), targets, weights
    return [table.reshape(-1, table.shape[-1]).astype(np.float32) for table in tables]


def fit_internal(plan: Plan = _INTERNAL) -> Network:
    found = list(samples.read("internal", "fit"))
    inputs = np.vstack([calibrated_internal.features(s.design, s.rolls) for s in found])
    targets = np.log(np.hstack([s.peaks.root for s in found]))[:, None]
    inside = np.hstack([[samples.in_range(s.design)] * len(s.rolls) for s in found])
    return train(inputs, targets, np.where(inside, 1, _OUTSIDE)[:, None], plan)


def save(family: str, network: Network) -> None:
    path = str(resources.files("pgsgeom.rating") / f"calibrated_{family}.npz")
    parts = *network.hidden, network.last, network.linear
    with staged_file(path) as scratch:
        np.savez_compressed(scratch, *(part.astype(np.float32) for part in parts))
