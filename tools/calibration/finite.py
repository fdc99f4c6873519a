"""The root stress under line loads at many places, from one factorisation of `verify`'s model."""

from typing import NamedTuple

import numpy as np

from pgsgeom._types import Array
from pgsgeom.fea.body import Body
from pgsgeom.fea.stress import Hooke
from pgsgeom.geometry.outline import Outline
from pgsgeom.mesh.gear import Zone, flank_end, mesh_gear, root_end
from pgsgeom.mesh.plane import PlaneMesh, edge_shapes
from pgsgeom.mesh.region import Style
from pgsgeom.rating.calibrated_pin import CLEAR
from pgsgeom.verification.study import Study
from tools.calibration import gauges
from tools.calibration.flamant import Split

#: In modules: the half-length of a load's smooth bump of pressure; and before scaling, the elements
#: round a load that stands in the root, and at a joint between two of a pinion's curves.
_SPREAD, _SIZE, _JOINT = 0.05, 0.02, 0.005
_OFFSETS = np.linspace(-1, 1, 33)[1:-1]
_SHARES = np.cos(_OFFSETS * np.pi / 2) ** 2 / 16


def solve(study: Study, stations: Array, scale: float) -> tuple[gauges.Peaks, Array]:
    """The peaks, and for each load the highest tension beyond the loaded gap.

    `scale` multiplies the element sizes of `verify`.
    """
    outline, module, material = study.outline, study.outline.module, study.material
    top, tip = root_end(outline), flank_end(outline)
    low = stations < top + CLEAR * module
    zones = [Zone(at, _SPREAD * module, _SIZE * module) for at in outline.position(stations[low])]
    if not outline.internal:
        joints = outline.joints[outline.joints < top + CLEAR * module]
        zones += [Zone(at, 0, _JOINT * module) for at in outline.position(joints)]
    mesh = mesh_gear(outline, Style(scale), [0], zones, study.teeth, hub_is_held=study.hub_is_held)
    body, gap = Body(mesh, Hooke(material, study.plane_stress)), _Gap.of(outline, mesh)
    bumps = stations[:, None] + np.minimum(_SPREAD * module, tip - stations)[:, None] * _OFFSETS
    loads = [gap.spread(b, -module * outline.at(b).normal, len(mesh.points)) for b in bumps]
    moved = np.array([body.displace(turn * load) for turn in (1, -1j) for load in loads])
    strains = gauges.strains(mesh.points, moved, gap.edges)
    if not outline.internal and low.any():
        strains[np.tile(low, 2)] = _up_to_the_load(outline, body, gap, stations[low])
    stiffness = material.youngs_modulus / (1 - material.poisson_ratio**2 * (not study.plane_stress))
    read = stiffness * strains
    others = stiffness * gauges.strains(mesh.points, moved[: len(loads)], _other_edges(study, mesh))
    return gauges.peaks(outline, top, gap.distance, read, stations), others.max(axis=1, initial=0)


class _Gap(NamedTuple):
    """The edges of the loaded gap, running towards the loaded tooth."""

    edges: Array
    middle: Array  #: of each edge, from the middle of the gap
    half: Array  #: of each edge's length

    @classmethod
    def of(cls, outline: Outline, mesh: PlaneMesh) -> "_Gap":
        angle = np.angle(mesh.points[mesh.surface[:, 2]])
        edges = mesh.surface[(angle > 0) & (angle < outline.pitch_angle)]
        foot = outline.project(mesh.points[edges].ravel())
        start, end, middle = np.where(foot.tooth == 0, foot.station, -foot.station).reshape(-1, 3).T
        edges = np.where((end > start)[:, None], edges, edges[:, [1, 0, 2]])
        order = np.argsort(middle)
        return cls(edges[order], middle[order], np.abs(np.abs(middle) - np.abs(start))[order])

    @property
    def distance(self) -> Array:
        """Of each gauge, from the middle of the gap."""
        return (self.middle[:, None] + self.half[:, None] * (gauges.SHAPES @ [-1, 1, 0])).ravel()

    def spread(self, targets: Array, forces: Array, nodes: int) -> Array:
        """The nodal forces of a bump of load."""
        which = np.searchsorted(self.middle + self.half, targets)
        shapes = edge_shapes((targets - self.middle[which]) / self.half[which])[0]
        total = np.zeros(nodes, complex)
        np.add.at(total, self.edges[which], shapes * (forces * _SHARES)[:, None])
        return total


def _up_to_the_load(outline: Outline, body: Body, gap: _Gap, stations: Array) -> Array:
    """The strains under true line loads. Beside a bump of load, they converge too slowly."""
    split, spots = Split(body), outline.at(stations)
    forces = outline.module * np.concatenate([-spots.normal, 1j * spots.normal])
    loads = list(zip(forces, np.tile(spots.point, 2), strict=True))
    rest = np.array([split.remainder(*load) for load in loads])
    watched = outline.along(outline.position(gap.distance))
    singular = np.array([split.strain(*load, watched) for load in loads])
    return singular + gauges.strains(body.mesh.points, rest, gap.edges)


def _other_edges(study: Study, mesh: PlaneMesh) -> Array:
    """All but the loaded gap and tooth, and the teeth next to a cut."""
    pitches = np.angle(mesh.points[mesh.surface[:, 2]]) / study.outline.pitch_angle
    last = np.inf if study.teeth is None else study.teeth[-1]
    return mesh.surface[((pitches < -0.25) | (pitches > 1)) & (np.abs(pitches) < last)]
