"""What the fit is told of a loaded pinion. Any change here needs new coefficients."""

from typing import NamedTuple

import numpy as np

from pgsgeom._types import Array, Real
from pgsgeom.geometry.curves import Jet
from pgsgeom.geometry.pin import PinDrive, Touch
from pgsgeom.rating.calibrated import columns, stacked
from pgsgeom.rating.pin_case import PinCase
from pgsgeom.rating.pin_sharing import inflection_angle

#: Where the fillet's shape is read, as the cotangent of a rack's pressure angle there.
_SECTIONS = np.array([0.0, 0.35, 0.8, 1.6, 3.2, 8.0])
#: Those of them across which the nominal bending stress is taken.
_BENT = [2, 3, 5]


class Pinion(NamedTuple):
    """All that the root stress under a unit load depends on, in columns of shape (designs, 1)."""

    drive: PinDrive
    bore_radius: Array
    poisson_ratio: Array

    @classmethod
    def of(cls, case: PinCase) -> "Pinion":
        """As in the FE model, the bore is half the root diameter if the design has none."""
        bore = np.where(np.isnan(case.bore), case.drive.root_radius, case.bore)
        return cls(case.drive, bore / 2, case.poisson_ratio)


def relief_depth(drive: PinDrive) -> Real:
    """In modules, at the bottom of the gap."""
    plain = drive.reference_radius + drive.shift * drive.module - drive.roller_radius
    return (plain - drive.root_radius) / drive.module


def features(pinion: Pinion, phi: Array) -> Array:
    """For a load at each roll angle: (designs, roll angles, features). Lengths are in modules."""
    drive, bore, ratio = pinion
    root, flank = drive.root_radius, _Flank.of(drive)
    body = [drive.module / (root - bore), bore / root, np.log(bore / root), ratio]
    return stacked(phi.shape, [*flank.tooth(), *body, *flank.relief(), *flank.load(phi)])


class _Flank(NamedTuple):
    """The loaded side of a tooth. `start` to `corner` are stations along it."""

    drive: PinDrive
    marks: Array  #: the roll angles of the sections, and of the end of the relief
    fillet: Jet  #: at the marks
    start: Array  #: of the contact
    hollow: Array  #: the end of the concave part
    top: Array  #: where the search for the peak ends
    corner: Array  #: of the tip, as if it were not rounded
    kink: Array  #: the turn of the outline where a linear relief ends
    tip_slope: Array

    @classmethod
    def of(cls, drive: PinDrive) -> "_Flank":
        first, last = drive.start_angle, drive.end_angle
        lift = drive.standoff / drive.reference_radius
        marks = np.hstack([np.minimum(lift * _SECTIONS, 0.7 * last), first * (1 - 1e-9)])
        ends = np.hstack([first, np.fmin(np.maximum(inflection_angle(drive), first), last), last])
        fillet, touch = drive.flank(marks), drive.touch(ends)
        start, hollow, whole = columns(_station(drive, ends, touch))
        first_normal = touch.normal[:, :1] * np.exp(-1j * drive.pinion_angle(first))
        return cls(
            drive,
            marks,
            fillet,
            start,
            hollow,
            top=np.minimum(1.2 * hollow, 0.65 * whole),
            corner=whole + 0.6 * drive.tip_rounding / drive.module,
            kink=np.angle(1j * fillet.first[:, -1:] / first_normal),
            tip_slope=np.angle(touch.normal / touch.point)[:, 2:],
        )

    def tooth(self) -> list[Real]:
        drive, module = self.drive, self.drive.module
        play = drive.backlash / module
        return [
            play,
            np.sqrt(play),
            np.tanh(40 * play),
            10 / drive.teeth,
            drive.k,
            np.log(drive.roller_radius / module),
            np.log(drive.standoff / module),
            drive.standoff / module,
            drive.tip_rounding / module,
            np.log(self.hollow),
            np.log(self.top),
            np.log(self.corner - self.top),
            self.tip_slope,
            *columns(np.arcsinh(self.fillet.curvature * module)),
        ]

    def relief(self) -> list[Real]:
        drive, fillet, start, depth = self.drive, self.fillet, self.start, relief_depth(self.drive)
        removed = np.abs(fillet.point - drive.conjugate_point(self.marks))[:, :-1]
        return [
            drive.relief_shift,
            drive.relief_scale * drive.root_radius / drive.module,
            depth * drive.relief_pressure_angle,
            depth * start,
            depth / (start + 0.1) ** 2,
            depth * np.exp(-4 * (start - self.top) ** 2),
            drive.relief_is_linear,
            start,
            np.angle(1j * fillet.first[:, :1] / fillet.point[:, :1]),
            self.kink,
            np.tanh(8 * (self.top - start)),
            *columns(removed / drive.module),
        ]

    def load(self, phi: Array) -> list[Real]:
        drive, module, top, corner = self.drive, self.drive.module, self.top, self.corner
        touch, turn = drive.touch(phi), np.exp(-1j * drive.pinion_angle(phi))
        point, normal = touch.point * turn, touch.normal * turn
        station = _station(drive, phi, touch)
        past = np.maximum(station - self.start, 0)
        found = [
            (np.abs(point) - drive.root_radius) / module,
            point.imag / module,
            normal.real,
            normal.imag,
            touch.normal.imag,
            np.arcsinh(touch.curvature * module),
            relief_depth(drive) * np.exp(-2 * past),
            self.kink / (past + 0.1),
            self.kink * np.exp(-4 * past),
            np.exp(-10 * past),
            np.exp(-10 * station),
            np.tanh(6 * (station - top)),
            np.arcsinh(5 * (station - self.hollow)),
            np.arcsinh(2 * (station - top)),
            np.exp(2 * (station - corner)),
            np.exp(4 * (station - corner) / (corner - top)) / (corner - top),
        ]
        for section in columns(self.fillet.point[:, _BENT]):
            moment = ((point - section.real).conj() * normal).imag
            found += [
                np.log(section.imag / module),
                np.arcsinh(1.5 * module * moment / section.imag**2),
                np.exp(-2 * np.abs(point - section) / module),
            ]
        return found


def _station(drive: PinDrive, phi: Array, touch: Touch) -> Array:
    """About the length of the conjugate flank from the middle of the gap, in modules.

    That is the path of the roller's centre, and the roller's radius times the normal's turn.
    """
    along = np.sqrt(np.maximum(touch.reach**2 - drive.standoff**2, 0))
    area = along * touch.reach + drive.standoff**2 * np.arcsinh(along / drive.standoff)
    path = (1 + drive.k) * area / (2 * np.sqrt(drive.reference_radius * drive.pitch_radius))
    path = path * (1 + (drive.k * phi) ** 2 / 15)
    turning = np.angle(touch.normal) - phi
    return (path + drive.roller_radius * turning + drive.backlash / 2) / drive.module
