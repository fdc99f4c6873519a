"""A pinion by boundary elements: `verify`'s model, solved several times sooner than by FE.

Each load's singular field is known in closed form, so the elements carry only a smooth remainder,
and the stress is right up to the load itself. Somigliana's identity, written in Muskhelishvili's
potential, is collocated on three-node elements. It is plane strain, with a shear modulus of 1/2.
Point forces hold the bore. Lengths in the constants are in modules.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.linalg import lu_factor, lu_solve

from pgsgeom._types import Array
from pgsgeom.geometry.outline import Outline
from pgsgeom.mesh.gear import body_radius, flank_end, root_end
from pgsgeom.mesh.plane import edge_shapes
from tools.calibration import gauges
from tools.calibration.line_loads import LineLoads

_XI, _WEIGHTS = np.polynomial.legendre.leggauss(4)
_SHAPES, _SLOPES = edge_shapes(_XI)
#: Element lengths: at the loaded root's joints, on the loaded side, on the two sides next to it,
#: and on the other teeth.
_JOINT, _FINE, _MEDIUM, _COARSE = 0.02, 0.09, 0.3, 1.1
_GROWTH = 0.5
#: Teeth further than this from the loaded one are left off, unless they are few.
_NEIGHBOURS = 2


class _Ring(NamedTuple):
    """The outside, counter-clockwise from the middle of the loaded tip. Even nodes end elements."""

    points: Array
    stations: Array  #: of the first nodes: down the loaded flank, and negative beyond the gap

    @property
    def edges(self) -> Array:
        return (np.arange(0, len(self.points), 2)[:, None] + [0, 2, 1]) % len(self.points)


def solve(outline: Outline, poisson_ratio: float, stations: Array) -> gauges.Peaks:
    """Under a line load at each station of the upper flank of the tooth on +x."""
    top = root_end(outline)
    ring = _ring(outline, top)
    edges = ring.edges[: len(ring.stations) // 2][::-1, [1, 0, 2]]
    distance = (ring.stations[edges] @ gauges.SHAPES.T).ravel()
    spots = outline.along(outline.position(np.concatenate([stations, distance])))
    places, watched = np.split(spots.point, [len(stations)])
    normals = spots.normal[: len(stations)]
    field = LineLoads(places, outline.module * np.array([-normals, 1j * normals]), poisson_ratio)
    rest = _remainder(outline, ring, field, np.searchsorted(-ring.stations, -stations))
    read = 4 * gauges.strains(ring.points, rest, edges) + field.stress_sum(watched)
    return gauges.peaks(outline, top, distance, read, stations)


def _ring(outline: Outline, top: float) -> _Ring:
    sides = _sides(outline, top)
    spots = outline.at(np.concatenate(sides))
    loaded, facing, back, plain = np.split(spots.point, np.cumsum([len(s) for s in sides[:-1]]))

    def gap(tooth: int, upper: Array = plain, lower: Array = plain) -> list[Array]:
        return [upper[:0:-1] * outline.turn(tooth), lower[:-1].conj() * outline.turn(tooth + 1)]

    runs = gap(0, loaded, facing)
    if outline.teeth <= 2 * _NEIGHBOURS + 5:
        runs += [run for tooth in range(1, outline.teeth - 1) for run in gap(tooth)]
    else:
        before = [run for tooth in range(1, _NEIGHBOURS + 1) for run in gap(tooth)]
        after = [run for tooth in range(-_NEIGHBOURS - 1, -1) for run in gap(tooth)]
        angles = _round(outline, (_NEIGHBOURS + 0.5) * outline.pitch_angle, 0.5, _COARSE / 2)
        runs += [*before[:-1], outline.root_radius * np.exp(1j * angles[:-1]), *after[1:]]
    stations = np.concatenate([sides[0][:0:-1], -sides[1]])
    return _Ring(np.concatenate(runs + gap(-1, plain, back)), stations)


def _sides(outline: Outline, top: float) -> list[Array]:
    """The nodes' stations on the loaded side, the one facing it, its back, and any other.

    The elements are finest from the bottom of the loaded gap up to the station `top`.
    """
    module, length, end = outline.module, outline.joints[-1], flank_end(outline)
    marks = np.append(outline.joints, end - module * np.geomspace(0.001, 0.05, 8))
    along = np.union1d(np.linspace(0, length, 80), marks)
    bend = np.abs(outline.at(along).curvature) + 1e-9

    def side(*wanted: Array | float, most: Array | float = np.inf) -> Array:
        sizes = np.minimum.reduce(np.broadcast_arrays(*wanted))
        return _nodes(outline, along, np.minimum(np.maximum(sizes, 0.015 * module), most))

    fine, tip = _FINE * module, 2 * _FINE * module + _GROWTH * (length - along)
    above, from_end = np.maximum(along - top, 0), _GROWTH * np.abs(along - end)
    joint = _JOINT * module + _GROWTH * np.abs(along - outline.joints[1:-1, None]).min(axis=0)
    joint += np.maximum(above - 0.1 * module, 0)
    curved = 0.15 / bend + 0.5 * above
    # A load on a pointed tip is also close to the back of the tooth.
    thin = np.maximum(outline.at(end).point.imag, 0.0005 * module) + from_end
    return [
        side(fine + 0.2 * above, 2.5 * fine, fine / 3 + from_end, joint, curved, most=thin),
        side(_MEDIUM * module, fine + 0.2 * along, joint + 0.5 * along, 0.5 / bend),
        side(_MEDIUM * module, tip, 0.7 / bend, most=thin),
        side(_COARSE * module, 0.9 / bend + 0.15 * along),
    ]


def _nodes(outline: Outline, along: Array, sizes: Array) -> Array:
    """Stations with an element's end at each joint between curves, but for slivers."""
    joints = [0.0]
    for joint in outline.joints[1:-1]:
        if min(joint - joints[-1], along[-1] - joint) > 0.003 * outline.module:
            joints.append(joint)
    spans = list(pairwise([*joints, along[-1]]))
    for start, end in spans:
        beyond = np.maximum(np.maximum(start - along, along - end), 0)
        sizes = np.minimum(sizes, 3 * (end - start) + 2 * _GROWTH * beyond)
    sizes = (sizes + _GROWTH * 2 * np.abs(along - along[:, None])).min(axis=1)
    count = np.append(0, np.cumsum(2 * np.diff(along) / (sizes[1:] + sizes[:-1])))
    marks = [np.interp(span, along, count) for span in spans]
    steps = [np.linspace(a, b, int(b - a + 0.9) + 1 + (b - a < 0.1))[1:] for a, b in marks]
    return _with_middles(np.interp(np.concatenate([[0], *steps]), count, along))


def _with_middles(ends: Array) -> Array:
    return np.interp(np.arange(2 * len(ends) - 1) / 2, np.arange(len(ends)), ends)


def _rim(outline: Outline, angles: Array) -> Array:
    """A thin rim is made thicker far from the load, where it carries nothing."""
    root = outline.root_radius
    away = root * (np.pi - np.abs(np.pi - angles)) - 3 * outline.module
    return np.maximum(root - body_radius(outline), np.minimum(away / 4, 0.4 * root))


def _round(outline: Outline, start: float, share: float, first: float) -> Array:
    """Angles from `start` to its mirror image, with steps of that share of the rim's thickness."""
    root, angles = outline.root_radius, np.linspace(start, 2 * np.pi - start, 801)
    steps = np.minimum(share * _rim(outline, angles) / root, 0.25)
    away = np.pi - start - np.abs(np.pi - angles)
    steps = np.minimum(steps, first * outline.module / root + 0.3 * away)
    count = np.append(0, np.cumsum(np.diff(angles) / steps[1:]))
    return _with_middles(
        np.interp(np.linspace(0, count[-1], int(count[-1] / 2) + 2), count, angles)
    )


def _remainder(outline: Outline, ring: _Ring, field: LineLoads, after: Array) -> Array:
    """Muskhelishvili's φ at the nodes, for what frees the outside and holds the bore.

    There is a row for each load of the field. `after` is the first node past each of its places.
    """
    points, ratio = ring.points, field.ratio
    angles = _round(outline, 0, 0.4, np.inf)[:-1]
    held = (outline.root_radius - _rim(outline, angles)) * np.exp(1j * angles)
    seen_from = np.concatenate([points, held])
    plain, crossed = _integrals(points[ring.edges], seen_from)
    own = np.arange(len(points))
    for matrix in (plain, crossed):  # a translation strains nothing
        matrix[own, own] -= matrix[own].sum(axis=1, dtype=complex)
    load = plain.conj() @ -field.resultant(points, after).T / (2 * np.pi)
    load[len(points) :] -= field.displacement(held).T
    # A force is seen from its own place as if from a small distance along the bore, which gives
    # its logarithm the right mean by the trapezium rule.
    offsets, pins = held - seen_from[:, None], np.arange(len(held))
    offsets[len(points) + pins, pins] = (np.roll(held, -1) - np.roll(held, 1)) / (4 * np.pi)
    support = _kelvin(offsets / (10 * outline.tip_radius), ratio)
    direct = (2 - 2 * ratio) * plain.real + 1j * (1 - 2 * ratio) * plain.imag
    direct, crossed = (
        np.hstack([a / np.pi, b], dtype=a.dtype)
        for a, b in zip((direct, crossed), support, strict=True)
    )
    plus, minus = direct + crossed, direct - crossed
    matrix = np.block([[plus.real, -minus.imag], [plus.imag, minus.real]])
    factor = lu_factor(matrix.T, overwrite_a=True, check_finite=False)
    x, y = np.split(
        lu_solve(factor, np.vstack([load.real, load.imag], dtype=np.float32), trans=1), 2
    )
    return (x + 1j * y)[own].T


def _integrals(elements: Array, seen_from: Array) -> tuple[Array, Array]:
    """Of each node's shape function times -i dt/(t - z), and times exp(2iθ) dθ."""
    places, normals = elements @ _SHAPES.T, -1j * (elements @ _SLOPES.T) * _WEIGHTS
    offsets = (places - seen_from[:, None, None]).astype(np.complex64)
    inverse = offsets.conj() * (1 / (offsets.real**2 + offsets.imag**2))
    rate = normals.astype(np.complex64) * inverse
    return _at_nodes(rate), _at_nodes(rate.real * offsets * inverse.conj())


def _at_nodes(values: Array) -> Array:
    parts = (values.reshape(-1, len(_XI)) @ _SHAPES.astype(np.complex64)).reshape(
        len(values), -1, 3
    )
    ends = parts[..., 0] + np.roll(parts[..., 1], 1, axis=1)
    return np.stack([ends, parts[..., 2]], axis=-1).reshape(len(values), -1)


def _kelvin(offsets: Array, ratio: float) -> tuple[Array, Array]:
    """What multiplies a force, and its conjugate, in the displacement of an infinite plane."""
    scale = 1 / (4 * np.pi * (1 - ratio))
    direct = 0.5 - (3 - 4 * ratio) * np.log(np.abs(offsets))
    return scale * direct, scale / 2 * offsets / offsets.conj()
