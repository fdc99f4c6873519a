"""The errors of the calibrated stress on designs that no fit has seen."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np

from pgsgeom._types import Array, Real
from pgsgeom.design.pin import PinDesign
from pgsgeom.geometry.internal_checks import checked_gear
from pgsgeom.rating.calibrated_internal import deepest_roll, unit_stress
from pgsgeom.rating.calibrated_pin import FRICTION
from pgsgeom.rating.pin_case import PinCase
from pgsgeom.rating.pin_loaded import LoadedTooth
from tools.calibration import pinions, samples
from tools.calibration.gauges import Peaks
from tools.calibration.samples import Sample

#: The rows of the tables, in their order.
_ROWS = {
    "external-pinwheel": "`verify`, external pinwheel",
    "internal-pinwheel": "`verify`, internal pinwheel",
    "roller-rack": "`verify`, roller rack",
    "held": "`verify`, rim held",
    "free": "`verify`, rim free",
    "cycle": "Highest over the cycle",
    "flank": "Any position",
    "bearing": "Of those, with the roller on the peak",
    "friction at HPSTC": "With friction of μ = ±0.1, at HPSTC",
    "friction": "With friction of μ = ±0.1, any position",
    "kwon": "For comparison: the papers' formula against `verify`",
    "chong": "For comparison: the paper's formula against `verify`",
}
FORMULAE = {"kwon", "chong"}
#: In modules. A roller nearer than this to the peak bears on the root itself.
_ON_PEAK = 0.25
_HEAD = (
    "| Stress | Designs | Loads | Mean | 95% within | Lowest | Highest |\n|---" + "|--:" * 6 + "|"
)


def table(family: str) -> str:
    """In Markdown. A negative error is on the unsafe side."""
    return tabulate(row for sample in samples.read(family, "test") for row in ratios(sample))


def survey(count: int) -> str:
    """The same for many more pinions, solved now by boundary elements."""
    solved = pinions.unseen(count)
    return tabulate(row for case in solved for row in _along_the_flank(*case))


def tabulate(rows: Iterable[tuple[str, Real]]) -> str:
    found = defaultdict(list)
    for row, values in rows:
        if (errors := np.extract(np.isfinite(values), values) - 1).size:
            found[row].append(errors)
    return "\n".join([_HEAD, *(_line(_ROWS[row], found[row]) for row in _ROWS if row in found)])


def _line(label: str, by_design: list[Array]) -> str:
    errors = np.concatenate(by_design)
    mean, low, high = (f"{f(errors):+z.1%}".replace("-", "−") for f in (np.mean, np.min, np.max))
    most = f"±{np.quantile(np.abs(errors), 0.95):.1%}"
    return f"| {label} | {len(by_design)} | {errors.size} | {mean} | {most} | {low} | {high} |"


def ratios(sample: Sample) -> Iterator[tuple[str, Real]]:
    """For each row that a design belongs to, the analytic stresses over those by FE."""
    design = sample.design
    analytic = samples.root_study(design).root.analytic
    calibrated, formula = (
        (analytic[name] or np.nan) / sample.verified
        for name in ("calibrated_stress", "root_stress")
    )
    if not isinstance(design, PinDesign):
        rolls = np.minimum(sample.rolls, deepest_roll(checked_gear(design)))
        yield design.verify.rim_support, calibrated
        yield "flank", unit_stress(design, rolls) / sample.peaks.root
        yield "chong", formula
        return
    along = dict(_along_the_flank(design, sample.rolls, sample.peaks))
    yield design.kind, calibrated
    yield from along.items()
    yield "friction at HPSTC", along["friction"][:, 1]
    yield "kwon", formula


def _along_the_flank(design: PinDesign, rolls: Array, peaks: Peaks) -> Iterator[tuple[str, Array]]:
    case = PinCase.of([design])
    tooth = LoadedTooth.of(case, np.clip(rolls, case.drive.start_angle, case.drive.end_angle))
    fitted, force = tooth.fit.normal(tooth.phi)[0], tooth.force[0]
    yield "cycle", (force * fitted).max() / (force * peaks.root).max()
    yield "flank", fitted / peaks.root
    yield "bearing", (fitted / peaks.root)[peaks.below <= _ON_PEAK]
    factors = tooth.friction_factor(np.array([[FRICTION], [-FRICTION]]))
    yield "friction", fitted * factors / (peaks.root + np.array([peaks.pulled, peaks.pushed]))
