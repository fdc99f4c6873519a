"""Many pinions by boundary elements: the data of the pin gear's fit, and a survey of it."""

from collections.abc import Iterator
from functools import partial
from itertools import compress
from pathlib import Path

import numpy as np

from pgsgeom import design_from_dict
from pgsgeom._files import staged_file
from pgsgeom._types import Array
from pgsgeom.design.pin import PinDesign
from pgsgeom.geometry.pin import PinDrive
from pgsgeom.geometry.pin_outline import pin_outline
from pgsgeom.mesh.gear import body_radius, flank_end
from pgsgeom.rating import calibrated_pin
from pgsgeom.rating.calibrated import within
from pgsgeom.rating.calibrated_pin_features import Pinion
from pgsgeom.rating.pin_case import PinCase
from tools.calibration import boundary
from tools.calibration.designs import possible
from tools.calibration.gauges import Peaks
from tools.calibration.parallel import in_order

_FOLDER = Path(__file__).with_name("data") / "pin-fit"
_FIT_SEED, _SURVEY_SEED = 3, 6
_BATCH, _LOADS = 1000, 20
_STEPS = np.linspace(0, 1, 300)
#: Designs this far outside a limit, as a share of it, steady the edges of the range.
_SLACK = 0.15


def solve(design: PinDesign, places: Array) -> dict[str, Array]:
    """`places` run from 0 to 1 along the part of the flank that the fit covers."""
    outline, drive = pin_outline(design), PinDrive.of(design)
    phi = drive.spread(_STEPS, drive.start_angle, drive.end_angle).point
    along = np.append(0, np.cumsum(np.abs(np.diff(drive.conjugate_point(phi)))))
    along += flank_end(outline) - along[-1]
    inset = 2e-4 * outline.module  # a corner has two normals
    first = along[0] + inset + calibrated_pin.CORNER * outline.module * drive.relief_is_linear
    stations = first + places * (along[-1] - inset - first)
    return {
        "drive": np.array([getattr(drive, name) for name in PinDrive.__dataclass_fields__]),
        "body": np.array([body_radius(outline), design.material.poisson_ratio]),
        "rolls": np.interp(stations, along, phi).astype(np.float32),
        "peaks": np.array(boundary.solve(outline, design.material.poisson_ratio, stations), "f2"),
    }


def extend(count: int) -> None:
    """Add files, on all cores, until that many designs have been drawn."""
    list(in_order(_write, range(0, count, _BATCH)))


def _write(first: int) -> None:
    if not (path := _FOLDER / f"{first:06d}.npz").exists():
        rows = [row for _, row in _solve_batch(_FIT_SEED, _SLACK, first)]
        with staged_file(path) as scratch:
            np.savez_compressed(scratch, **{name: [row[name] for row in rows] for name in rows[0]})


def unseen(count: int) -> Iterator[tuple[PinDesign, Array, Peaks]]:
    """Those in the range, of that many drawn from a seed of their own; with their roll angles."""
    for batch in in_order(partial(_solve_batch, _SURVEY_SEED, 0), range(0, count, _BATCH)):
        for design, row in batch:
            yield design, row["rolls"].astype(float), Peaks(*row["peaks"].astype(float))


def _solve_batch(seed: int, slack: float, first: int) -> list[tuple[PinDesign, dict[str, Array]]]:
    generators = [np.random.default_rng([seed, first + i]) for i in range(_BATCH)]
    designs = [design_from_dict(data) for data in possible("pin", generators)]
    near = within(
        bound._replace(low=_moved(bound.low, -slack), high=_moved(bound.high, slack))
        for bound in calibrated_pin.bounds(Pinion.of(PinCase.of(designs)))
    )
    chosen = compress(zip(designs, generators, strict=True), near[:, 0])
    return [(design, solve(design, _scattered(rng))) for design, rng in chosen]


def _moved(limit: float, share: float) -> float:
    return limit * (1 + share * np.sign(limit))


def _scattered(rng: np.random.Generator) -> Array:
    """Both ends, and places between them that crowd where the roller passes the root."""
    between = (np.arange(_LOADS - 2) + rng.random(_LOADS - 2)) / (_LOADS - 2)
    return np.hstack([0, between * (0.4 + 0.6 * between), 1])


def read() -> Iterator[dict[str, Array]]:
    """A batch at a time."""
    for path in sorted(_FOLDER.glob("*.npz")):
        with np.load(path) as file:
            yield {name: file[name].astype(float) for name in file.files}
