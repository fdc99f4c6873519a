"""FE right up to a line load: Flamant's field carries the singularity, and the mesh the rest."""

import numpy as np

from pgsgeom._types import Array
from pgsgeom.fea.body import Body, stiffness
from pgsgeom.geometry.outline import Spot
from pgsgeom.mesh.plane import edge_shapes, nearest_on_edges

_XI, _WEIGHTS = np.polynomial.legendre.leggauss(4)
_SHAPES, _SLOPES = edge_shapes(_XI)


class Split:
    """A pinion in plane strain. Each method takes one force, and the place where it stands."""

    def __init__(self, body: Body) -> None:
        self.body, (lam, self._shear) = body, body.law.lame()
        self._ratio = lam / (lam + self._shear) / 2
        upper = stiffness(body.mesh, body.law, np.arange(len(body.mesh.points), dtype=np.int32))
        self._matrix = upper + upper.T
        self._matrix.setdiag(upper.diagonal())

    def remainder(self, force: complex, place: complex) -> Array:
        """The displacements that free the outline of Flamant's field, and hold the support."""
        mesh, kappa = self.body.mesh, 3 - 4 * self._ratio
        edges, held = mesh.surface, np.unique(mesh.support)
        edge, xi = nearest_on_edges(mesh.points, edges, np.array([place]))
        place = (mesh.points[edge] * edge_shapes(xi)[0]).sum()  # on the mesh, not just beside it
        offsets = mesh.points[edges] @ _SHAPES.T - place
        normals = -1j * (mesh.points[edges] @ _SLOPES.T) * _WEIGHTS
        traction = _radial_stress(force, offsets) * offsets * (normals / offsets).real
        forces, moved = np.zeros((2, len(mesh.points)), complex)
        np.add.at(forces, edges, -traction @ _SHAPES)
        offsets = mesh.points[held] - place
        log = np.log(-offsets / place)
        moved[held] = force * (kappa * log + log.conj()) - np.conj(force) * offsets / offsets.conj()
        moved /= 4 * np.pi * self._shear
        return moved + self.body.displace(forces - (self._matrix @ moved.view(float)).view(complex))

    def strain(self, force: complex, place: complex, spots: Spot) -> Array:
        """Of Flamant's field, along the outline."""
        offsets = spots.point - place
        across = np.cos(np.angle(offsets / spots.normal)) ** 2
        return _radial_stress(force, offsets) * (1 - self._ratio - across) / (2 * self._shear)


def _radial_stress(force: complex, offsets: Array) -> Array:
    return -2 / np.pi * (force / offsets).real
