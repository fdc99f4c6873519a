"""One tooth under load at any roll angles."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from pgsgeom._types import Array
from pgsgeom.rating import pin_bending as bending
from pgsgeom.rating import pin_contact as contact
from pgsgeom.rating.calibrated_pin import RootFit
from pgsgeom.rating.calibrated_pin_features import Pinion
from pgsgeom.rating.pin_case import PinCase
from pgsgeom.rating.pin_friction import Friction, with_friction
from pgsgeom.rating.pin_sharing import EDGE, Pairs, pairs_at, single_contact


@dataclass(frozen=True)
class LoadedTooth:
    """Nominal values of shape (designs, roll angles), each worked out when first asked for."""

    case: PinCase
    section: bending.CriticalSection
    fit: RootFit
    phi: Array  #: radians, within the contact

    @classmethod
    def of(cls, case: PinCase, phi: Array) -> "LoadedTooth":
        return cls(case, bending.critical_section(case.drive), RootFit.of(Pinion.of(case)), phi)

    def at(self, phi: Array) -> "LoadedTooth":
        return replace(self, phi=phi)

    @cached_property
    def pairs(self) -> Pairs:
        return pairs_at(self.case, self.phi)

    @property
    def force(self) -> Array:
        return self.pairs.force[0]

    @cached_property
    def pressure_angle(self) -> Array:
        return np.pi / 2 - np.angle(self.pairs.touch.normal[0])

    @cached_property
    def load_angle(self) -> Array:
        return bending.load_angle(self.case.drive, self.phi, self.pressure_angle)

    @cached_property
    def tangential_force(self) -> Array:
        return self.force * np.cos(self.load_angle)

    @cached_property
    def arm(self) -> Array:
        return bending.bending_arm(self.section, self.pairs.lever[0], np.cos(self.load_angle))

    @cached_property
    def root_stress(self) -> Array:
        """By the papers' formula."""
        line_load = self.tangential_force / self.case.face_width
        return bending.root_stress(self.section, self.arm, line_load)

    @property
    def calibrated_stress(self) -> Array:
        """The root stress as FE finds it; NaN outside the fit's range."""
        return self.force * self._stress_per_newton

    @cached_property
    def _stress_per_newton(self) -> Array:
        return self.fit.normal(self.phi) / self.case.face_width

    @cached_property
    def stress_correction(self) -> Array:
        return bending.stress_correction(self.section, self._bending_arm)

    @property
    def form_factor(self) -> Array:
        """Lewis's Y, such that σF0 = Ft YS/(m b Y)."""
        return self.section.thickness**2 / (6 * self._bending_arm * self.case.drive.module)

    @cached_property
    def _bending_arm(self) -> Array:
        return np.where(self.arm > 0, self.arm, np.nan)

    @cached_property
    def equivalent_radius(self) -> Array:
        return contact.equivalent_radius(self.case, self.pairs.touch.curvature[0])

    @cached_property
    def contact_pressure(self) -> Array:
        return contact.peak_pressure(self.case, self.force, self.equivalent_radius)

    @property
    def half_width(self) -> Array:
        return contact.half_width(self.case, self.contact_pressure, self.equivalent_radius)

    @property
    def subsurface_stress(self) -> Array:
        return self.contact_pressure * contact.subsurface_peak(self.case)[0]

    @property
    def flank_speed(self) -> Array:
        """How fast the contact runs along the flank, in mm per radian of roll."""
        drive = self.case.drive
        along_path = (1 + drive.k) * self.pairs.touch.reach[0]
        return along_path * self.equivalent_radius / drive.roller_radius

    @cached_property
    def friction(self) -> Friction:
        return with_friction(self.case, self.pairs)

    @cached_property
    def _across_with_friction(self) -> Array:
        """Ft/F (Kwon and Lee 2024, eq. 7)."""
        return np.cos(self.load_angle) + self.friction.coefficient[0] * np.sin(self.load_angle)

    @property
    def tangential_force_with_friction(self) -> Array:
        return self.friction.force[0] * self._across_with_friction

    @property
    def root_stress_with_friction(self) -> Array:
        """As in the 2024 paper: friction changes Ft and leaves the arm."""
        line_load = self.tangential_force_with_friction / self.case.face_width
        return bending.root_stress(self.section, self.arm, line_load)

    @property
    def root_stress_with_tilted_load(self) -> Array:
        """Friction also tilts the load line, which moves its crossing of the centre line."""
        friction = self.friction
        lever = self.pairs.lever[0] + friction.coefficient[0] * friction.sliding.lever[0]
        arm = bending.bending_arm(self.section, lever, self._across_with_friction)
        line_load = self.tangential_force_with_friction / self.case.face_width
        return bending.root_stress(self.section, arm, line_load)

    def friction_factor(self, coefficient: Array) -> Array:
        """What a μ multiplies the calibrated stress by, under the same force.

        It is NaN while the roller is low on the flank, where friction pulls on the root itself.
        """
        lpstc = single_contact(self.case.drive)[0] - EDGE
        return np.where(self.phi >= lpstc, self.fit.friction_factor(self.phi, coefficient), np.nan)

    @property
    def calibrated_stress_with_friction(self) -> Array:
        factor = self.friction_factor(self.friction.coefficient[0])
        return self.friction.force[0] * self._stress_per_newton * factor
