"""The root stress of a pin gear's pinion as FE finds it, from a fit."""

import functools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from pgsgeom._types import Array, Real
from pgsgeom.geometry.limits import root_between
from pgsgeom.geometry.pin import PinDrive
from pgsgeom.rating.calibrated import Bound, network, within
from pgsgeom.rating.calibrated_pin_features import Pinion, features, relief_depth
from pgsgeom.rating.pin_sharing import sharpest_reach

#: The fit is asked at these places, from -1 to 1 over the contact, and interpolated between them.
_NODES = chebyshev.chebpts2(21)
#: A roller nearer than this many modules to the peak stress pulls on that very place.
CLEAR = 0.35
#: The μ, in either direction, at which the effect of friction is fitted.
FRICTION = 0.1
#: Within this many modules of the corner where a linear relief ends, a roller is in edge contact.
CORNER = 0.05


class RootFit(NamedTuple):
    """The root stress under a unit load, as a polynomial over each design's contact.

    The whole root passes in the first few degrees of roll, so the polynomial is in
    asinh(φ / scale), which runs over `middle` ± `half`.
    """

    module: Array
    scale: Array
    middle: Array
    half: Array
    powers: Array  #: (results, powers, designs, 1); NaN outside the range

    @classmethod
    def of(cls, pinion: Pinion) -> "RootFit":
        drive = pinion.drive
        scale = 0.4 * drive.standoff / drive.reference_radius
        low, high = np.arcsinh(first_angle(drive) / scale), np.arcsinh(drive.end_angle / scale)
        middle, half = (high + low) / 2, (high - low) / 2
        with np.errstate(all="ignore"):  # outside the range, a feature may have no value
            results = network("pin")(features(pinion, scale * np.sinh(middle + half * _NODES)))
        results[~within(bounds(pinion))[:, 0]] = np.nan
        powers = np.einsum("np,dnr->rpd", _lagrange(), results)
        return cls(drive.module, scale, middle, half, powers[..., None])

    def normal(self, phi: Array) -> Array:
        """In MPa, under 1 N/mm normal to the flank."""
        return np.exp(self._at(phi, self.powers[0])) / self.module

    def friction_factor(self, phi: Array, coefficient: Array) -> Array:
        """What friction multiplies that stress by; μ is positive towards the tip."""
        pulled, pushed, clearance = self._at(phi, self.powers[1:].swapaxes(0, 1))
        change = np.where(coefficient > 0, pulled, pushed) * np.abs(coefficient) / FRICTION
        return np.where(clearance >= CLEAR, 1 + change, np.nan)

    def _at(self, phi: Array, powers: Array) -> Array:
        place = np.maximum((np.arcsinh(phi / self.scale) - self.middle) / self.half, -1)
        total = powers[0] * place
        for coefficient in powers[1:-1]:
            total += coefficient
            total *= place
        return total + powers[-1]


@functools.cache
def _lagrange() -> Array:
    """Each node's polynomial. The last bits of an inverse would depend on BLAS's threads."""
    others = {node: _NODES[node != _NODES] for node in _NODES}
    return np.array([np.poly(rest) / np.prod(node - rest) for node, rest in others.items()])


def first_angle(drive: PinDrive) -> Real:
    """Where the fit starts: with the contact, or just clear of a linear relief's corner."""
    start, end = drive.start_angle, drive.end_angle
    if not np.any(drive.relief_is_linear):
        return start
    corner = drive.conjugate_point(start)
    gap = np.minimum(CORNER * drive.module, np.abs(drive.conjugate_point(end) - corner) / 2)
    gap = gap * drive.relief_is_linear
    return root_between(lambda phi: np.abs(drive.conjugate_point(phi) - corner) - gap, start, end)


def bounds(pinion: Pinion) -> Iterator[Bound]:
    drive, bore, ratio = pinion
    module, depth = drive.module, relief_depth(drive)
    roller = drive.roller_radius / module
    yield Bound("geometry.teeth", drive.teeth, 5, 120)
    yield Bound("teeth / pins, negative in a ring,", drive.k, -0.7, 1)
    yield Bound("geometry.roller_coefficient", 2 * roller, 0.8, 2.4)
    yield Bound("geometry.shift", drive.shift, 0.01, 0.8)
    yield Bound("shift / (1 + teeth / pins)", drive.standoff / module, high=1)
    yield Bound("shift × teeth", drive.shift * drive.teeth, high=20)
    yield Bound("geometry.addendum_factor", drive.addendum_factor, high=4)
    yield Bound("tooth height / module", (drive.tip_radius - drive.root_radius) / module, low=0.8)
    knee = 1 / drive.path_curvature(sharpest_reach(drive)) - drive.roller_radius
    yield Bound("the flank's least convex radius / module", knee / module, low=0.05)
    yield Bound("backlash / module", drive.backlash / module, high=0.2)
    yield Bound("tip_rounding / module", drive.tip_rounding / module, high=0.3)
    yield Bound("bore / root diameter", bore / drive.root_radius, low=0.15)
    yield Bound("the rim from bore to root / module", (drive.root_radius - bore) / module, low=0.8)
    yield Bound("material.poisson_ratio", ratio, 0.2, 0.4)
    angle = np.where(depth > 1e-12, drive.relief_pressure_angle, np.pi / 4)
    yield Bound("relief.pressure_angle", np.degrees(angle), 15, 60)
    yield Bound("the relief's depth / module", depth, high=0.1)
    yield Bound("the relief's sharpness", depth / roller / (np.pi / 2 - angle) ** 2, high=0.2)
    yield Bound("relief.shift / geometry.shift", 1 + drive.relief_shift / drive.shift, low=0.5)
    yield Bound("the angle of the linear relief's notch", notch_angle(drive), high=10)


def notch_angle(drive: PinDrive) -> Real:
    """In degrees, the turn of the outline at the bottom of a gap, where a linear relief starts."""
    if not np.any(drive.relief_is_linear):
        return 0 * drive.module
    bottom = drive.flank(0 * drive.start_angle)
    return 2 * np.abs(np.angle(1j * bottom.first / bottom.point, deg=True))
