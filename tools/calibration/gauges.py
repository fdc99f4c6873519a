"""What counts as the root stress, given the strain gauges of either solver round the loaded gap.

Lengths in the constants are in modules.
"""

from typing import NamedTuple

import numpy as np

from pgsgeom._types import Array
from pgsgeom.geometry.outline import Outline
from pgsgeom.mesh.gear import fillet_end
from pgsgeom.mesh.plane import edge_shapes
from pgsgeom.rating.calibrated_pin import CLEAR, FRICTION

#: The shape functions and their slopes at the two Gauss points of an edge, where the gauges are.
SHAPES, _SLOPES = edge_shapes(np.array([-1, 1]) / np.sqrt(3))
#: This near a load is the contact itself: on a pinion, and on an internal gear's involute.
NEAR, _NEAR_INTERNAL = 0.03, 0.18
#: This near a notch, the stress never converges.
_NOTCH = 0.1


class Peaks(NamedTuple):
    """One value for each load. Stresses are in force / (face width × module)."""

    root: Array  #: the highest tension in the loaded gap
    pulled: Array  #: what friction towards a pinion's tip adds to it, clear of the load
    pushed: Array  #: the same, for friction towards the root
    below: Array  #: from the place of `root` to the load, in modules


def strains(points: Array, moved: Array, edges: Array) -> Array:
    """Along the surface, at the gauges of the edges, for each row of displacements."""
    return (moved[:, edges] @ _SLOPES.T / (points[edges] @ _SLOPES.T)).real.reshape(len(moved), -1)


def peaks(outline: Outline, top: float, distance: Array, read: Array, stations: Array) -> Peaks:
    """`read` has a row for each normal load, and then one for each load along the flank.

    Its columns are the gauges, at a rising `distance` from the middle of the gap. The peak is
    looked for up to the station `top`.
    """
    module, notch = outline.module, _notch_station(outline)
    fixed = np.outer([-1, 1], [top, notch - _NOTCH * module, notch + _NOTCH * module]).ravel()
    edges = stations[:, None] + module * np.array([-CLEAR, -NEAR, NEAR, CLEAR])
    places = np.concatenate([distance, fixed, edges.ravel()])
    places = places[np.abs(places) <= top]
    places = places[np.abs(np.abs(places) - notch) > (_NOTCH - 1e-9) * module]
    stress, drag = np.split(np.array([np.interp(places, distance, row) for row in read]), 2)
    below = (stations[:, None] - places) / module
    free = np.abs(below) > NEAR - 1e-9
    if outline.internal:
        free = (np.abs(below) > _NEAR_INTERNAL) | (places <= fillet_end(outline))
    peak = np.arange(len(stations)), np.where(free, stress, -np.inf).argmax(axis=1)
    plain, pulled, pushed = (
        (stress + share * drag).max(axis=1, initial=0, where=np.abs(below) > CLEAR - 1e-9)
        for share in (0, -FRICTION, FRICTION)
    )
    return Peaks(stress[peak], pulled - plain, pushed - plain, below[peak])


def _notch_station(outline: Outline) -> float:
    """Of the corner that the linear law of relief leaves in the gap; infinite if there is none."""
    first = outline.flank[0]
    if first.name != "relief":
        return np.inf
    start = first.jet(np.zeros(1))
    is_notched = abs(np.angle(1j * start.tangent / start.point).item()) > 1e-7
    return outline.joints[[c.name for c in outline.half].index("relief")] if is_notched else np.inf
