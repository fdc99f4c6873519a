"""FE data: for each design, one line of JSON with its stresses under loads along the flank."""

import gzip
import json
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from pgsgeom import design_from_dict
from pgsgeom._errors import ToolError
from pgsgeom._files import staged_file
from pgsgeom._types import Array
from pgsgeom.design.internal import InternalGearDesign
from pgsgeom.design.kinds import Design
from pgsgeom.design.pin import PinDesign
from pgsgeom.fea.solve import solve
from pgsgeom.geometry.internal_checks import checked_gear
from pgsgeom.geometry.limits import root_between
from pgsgeom.geometry.pin import PinDrive
from pgsgeom.mesh.gear import flank_end
from pgsgeom.rating import calibrated_internal, calibrated_pin
from pgsgeom.rating.calibrated import within
from pgsgeom.rating.calibrated_pin_features import Pinion
from pgsgeom.rating.internal_rim import Rim
from pgsgeom.rating.pin_case import PinCase
from pgsgeom.rating.pin_sharing import single_contact
from pgsgeom.verification.compare import compare
from pgsgeom.verification.families import study_of
from pgsgeom.verification.fields import OWN
from pgsgeom.verification.pin import pin_study
from pgsgeom.verification.study import Study, scene_of
from tools.calibration import finite
from tools.calibration.designs import possible
from tools.calibration.gauges import Peaks
from tools.calibration.parallel import in_order

_FOLDER = Path(__file__).with_name("data")
_SEEDS = {("internal", "fit"): 1, ("pin", "test"): 4, ("internal", "test"): 7}
#: The element size, as a multiple of `verify`'s.
_SCALES = {"fit": 1.9, "test": 1.0}
_SCATTERED = 11
_SAVE_EVERY = 200


class Sample(NamedTuple):
    design: Design
    #: Of the loads: a pinion's roll angles in radians, or an internal gear's rolls in mm. The first
    #: is the tip. A pinion's next two are HPSTC and the start of contact.
    rolls: Array
    peaks: Peaks
    elsewhere: Array  #: the highest tension beyond the loaded gap
    verified: float  #: what `verify` finds, in MPa; in the test data only


def _solve(design: Design, places: Array, scale: float) -> tuple[Array, Peaks, Array]:
    """`places` run from 0 to 1 over the part of the flank that the fit covers."""
    study = study_of(replace(design, load=None))
    if isinstance(design, PinDesign):
        drive = PinDrive.of(design)
        ends = drive.start_angle, drive.end_angle
        rolls = root_between(lambda phi: _place_of(drive, phi) - places, *ends)
        rolls = np.hstack([drive.end_angle, single_contact(drive)[1], ends[0], rolls])
        rolls = np.maximum(rolls, calibrated_pin.first_angle(drive))
        points = drive.conjugate_point(rolls)
        lowest = study.outline.project(drive.conjugate_point(drive.start_angle)).station[0]
    else:
        gear, lowest = checked_gear(design), 0.0
        span = calibrated_internal.deepest_roll(gear) - gear.tip_roll
        rolls = gear.tip_roll + span * np.append(0, places)
        points = gear.involute.point(rolls)
        study = replace(study, plane_stress=design.load.torque is None)
    inset = 1e-4 * study.outline.module  # a corner has two normals
    stations = study.outline.project(points).station
    stations = np.clip(stations, lowest + inset, flank_end(study.outline) - inset)
    return rolls, *finite.solve(study, stations, scale)


def _place_of(drive: PinDrive, phi: Array) -> Array:
    """From 0 to 1 over the contact, roughly by length along the flank."""
    start, end, scale = drive.start_angle, drive.end_angle, drive.standoff / drive.reference_radius
    low, high = np.arcsinh(start / scale), np.arcsinh(end / scale)
    return ((np.arcsinh(phi / scale) - low) / (high - low) + (phi - start) / (end - start)) / 2


def root_study(design: Design) -> Study:
    """`verify`'s, without the contact check, which a lone roller at a steep angle overloads."""
    study = pin_study(design) if isinstance(design, PinDesign) else study_of(design)
    return replace(study, contact=None)


def _verified(design: Design) -> float:
    study = root_study(design)
    found = compare(study, solve(scene_of(study, study.style)), OWN)
    return found.readings["root_stress"].values["root_stress"].fe


def in_range(design: Design) -> bool:
    if isinstance(design, PinDesign):
        return within(calibrated_pin.bounds(Pinion.of(PinCase.of([design])))).item()
    return bool(within(calibrated_internal.bounds(design)))


def _is_worth_fitting(design: InternalGearDesign) -> bool:
    """Far outside the range, a thin free rim or a sharp root would only distract the fit."""
    rim = Rim.of(design)
    return (rim.is_held or rim.heights > 2) and checked_gear(design).fillet.radius(0.0) > 0.006


def extend(family: str, purpose: str, count: int) -> None:
    """Add designs, on all cores, until that many have been drawn. Each depends on its number."""
    lines = _lines(family, purpose)
    numbers = range(json.loads(lines[-1])["number"] + 1 if lines else 0, count)
    found = in_order(partial(_line, family, purpose), numbers)
    for number, line in zip(numbers, found, strict=True):
        lines += filter(None, [line])
        if (number + 1) % _SAVE_EVERY == 0 or number + 1 == count:
            with staged_file(_path(family, purpose)) as scratch:
                scratch.write_bytes(gzip.compress("\n".join(lines).encode(), mtime=0))


def _line(family: str, purpose: str, number: int) -> str | None:
    try:
        row = _row(family, purpose, number)
    except ToolError as error:
        print(f"design {number} is left out: {error}")
        return None
    return json.dumps(row, separators=(",", ":")) if row else None


def _row(family: str, purpose: str, number: int) -> dict[str, Any] | None:
    rng, scale = np.random.default_rng([_SEEDS[family, purpose], number]), _SCALES[purpose]
    (data,) = possible(family, [rng])
    design, row = design_from_dict(data), {"number": number, "design": data}
    if purpose == "test":
        if not in_range(design):
            return None
        row["verified"] = round(_verified(design), 4)
    elif not _is_worth_fitting(design):
        return None
    even = (np.arange(_SCATTERED) + rng.random(_SCATTERED)) / _SCATTERED
    rolls, found, elsewhere = _solve(design, np.clip(1.04 * even - 0.02, 0, 1), scale)
    row["rolls"] = rolls.round(7).tolist()
    for name, values in (found._asdict() | {"elsewhere": elsewhere}).items():
        if family == "pin" or name in ("root", "elsewhere"):
            row[name] = values.round(2 if name in ("below", "elsewhere") else 4).tolist()
    return row


def make(family: str, purpose: str, number: int) -> Sample | None:
    """One design solved now, and not kept; None if it does not serve the purpose."""
    row = _row(family, purpose, number)
    return _sample(row) if row else None


def read(family: str, purpose: str) -> Iterator[Sample]:
    return map(_sample, map(json.loads, _lines(family, purpose)))


def _sample(row: dict[str, Any]) -> Sample:
    return Sample(
        design_from_dict(row["design"]),
        np.array(row["rolls"]),
        Peaks(*(np.array(row.get(name, ())) for name in Peaks._fields)),
        np.array(row["elsewhere"]),
        row.get("verified", np.nan),
    )


def _path(family: str, purpose: str) -> Path:
    return _FOLDER / f"{family}-{purpose}.jsonl.gz"


def _lines(family: str, purpose: str) -> list[str]:
    path = _path(family, purpose)
    return gzip.decompress(path.read_bytes()).decode().splitlines() if path.exists() else []
