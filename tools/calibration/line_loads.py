"""The singular fields of line loads on a pinion's outline, in closed form.

Each is Flamant's field of the load, balanced by Kelvin's field of the opposite force at the centre.
The potentials φ and ψ are Muskhelishvili's, in plane strain with a shear modulus of 1/2.
"""

from typing import NamedTuple

import numpy as np

from pgsgeom._types import Array


class LineLoads(NamedTuple):
    """Results have a row for each force, and a column for each point."""

    places: Array
    forces: Array  #: (directions, places)
    ratio: float  #: Poisson's

    def stress_sum(self, points: Array) -> Array:
        """σx + σy = 4 Re φ'."""
        slope = 1 / (4 - 4 * self.ratio) / points - 1 / (points - self.places[:, None])
        return 4 * self._times_forces(slope, 0).real

    def resultant(self, ring: Array, after: Array) -> Array:
        """φ + z conj(φ') + conj(ψ) round a closed outline, less the step of the load itself.

        `after` is the first point past each place.
        """
        offsets = ring - self.places[:, None]
        angle = np.unwrap(
            np.angle(offsets * np.where(np.arange(len(ring)) < after[:, None], -1, 1))
        )
        share = 1 / (4 - 4 * self.ratio)
        log = np.log(np.abs(ring)) + 1j * np.unwrap(np.angle(ring))
        kelvin = share * (log - (3 - 4 * self.ratio) * log.conj())
        return self._times_forces(
            kelvin - 2j * angle, share * ring / ring.conj() - offsets / offsets.conj()
        )

    def displacement(self, points: Array) -> Array:
        """Of points that are nearer the centre than the loads are."""
        kappa, offsets = 3 - 4 * self.ratio, points - self.places[:, None]
        log = np.log(-offsets / self.places[:, None])
        kelvin = 2 * kappa / (kappa + 1) * np.log(np.abs(points) / np.abs(self.places[:, None]))
        return self._times_forces(
            kelvin - kappa * log - log.conj(),
            offsets / offsets.conj() - points / points.conj() / (kappa + 1),
        )

    def _times_forces(self, direct: Array, crossed: Array | float) -> Array:
        forces = self.forces[..., None] / (2 * np.pi)
        return np.concatenate(forces * direct + forces.conj() * crossed)
