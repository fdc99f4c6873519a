"""The calibrated root stress: against FE, in the verdict, and at the edge of its range."""

import json
from dataclasses import replace

import numpy as np
import pytest
from support import EXAMPLES, example, pin_reference_design, random_pin_designs, reference

import pgsgeom
from pgsgeom.geometry.pin import PinDrive
from pgsgeom.rating.calibrated_pin import first_angle
from pgsgeom.rating.pin import at_roll_angles, rate_batch
from pgsgeom.report.document import write_report


def rate(name, **changes):
    return pgsgeom.rate(example(name, **changes))


@pytest.mark.parametrize(("name", "case"), reference("pin-gears").items())
def test_pinions_match_the_reference_fe(name, case):
    rating = pgsgeom.rate(pin_reference_design(name))
    assert rating["bending.calibrated_hpstc_stress"] == pytest.approx(case["root_stress_fe"], 0.015)


@pytest.mark.parametrize("case", reference("internal-gears"))
def test_internal_gears_match_the_reference_fe(case):
    rating = rate("internal-gear", **{k.removesuffix("_deg"): v for k, v in case["inputs"].items()})
    assert rating["bending.calibrated_stress"] == pytest.approx(case["fe"]["fillet_tension"], 0.02)


@pytest.mark.parametrize("design", random_pin_designs(8, 6), ids=lambda design: design.kind)
def test_verify_agrees_on_seeded_pinions(design):
    check = pgsgeom.verify(design)["calibrated_stress"]
    assert check.passed and check.tolerance == 0.03
    assert check.analytic == pytest.approx(pgsgeom.rate(design)["bending.calibrated_hpstc_stress"])


def test_a_roller_on_the_corner_of_a_linear_relief_keeps_the_figure_from_just_above_it():
    design = example("slewing-relief", relief__law="linear")
    drive = PinDrive.of(design)
    start, first = drive.start_angle, first_angle(drive)
    assert abs(drive.conjugate_point(first) - drive.conjugate_point(start)) == pytest.approx(
        0.05 * design.geometry.module
    )
    state = at_roll_angles(design, np.degrees([start + 1e-6, first, 2 * first - start]))
    on_corner, clear, beyond = state.calibrated_stress / state.force
    assert on_corner == pytest.approx(clear) != beyond


def test_the_figure_is_the_peak_of_the_curve():
    for design in random_pin_designs(9, 30):
        rating = pgsgeom.rate(design)
        angles, curve = rating.curves["roll_angle"], rating.curves["calibrated_stress"]
        assert rating["bending.calibrated_stress"] == pytest.approx(curve.max(), 1e-3)
        peak = at_roll_angles(design, [rating["bending.calibrated_roll_angle"], angles[-1] + 1])
        assert peak.calibrated_stress == pytest.approx([rating["bending.calibrated_stress"], 0])


def test_it_follows_the_laws_of_similarity():
    key, base = "bending.calibrated_stress", rate("rack")["bending.calibrated_stress"]
    assert rate("rack", face_width=120)[key] == pytest.approx(base / 4)
    assert rate("rack", module=80, bore=400, face_width=300, torque=4e5)[key] == pytest.approx(base)
    larger = rate("internal-gear", module=40, face_width=400, tip_force=39200)
    assert larger[key] == pytest.approx(rate("internal-gear")[key])


def test_the_verdict_rests_on_it():
    """The kiln's root stress is 28.4 MPa by the papers and 35.3 by FE."""
    changes = {"bending_derating": 2, "required_hours": None}
    designs = [example("kiln", bending_strength=allowed, **changes) for allowed in (64, 76)]
    weak, strong = map(pgsgeom.rate, designs)
    assert weak["bending.safety_factor"] > 1 > weak["bending.calibrated_safety_factor"]
    assert weak["bending.calibrated_derated_stress"] == pytest.approx(2 * 35.3, 0.02)
    assert [weak.passed, strong.passed] == list(rate_batch(designs)["passed"]) == [False, True]
    assert any("below the calibrated one" in warning for warning in weak.warnings)
    gear = rate("internal-gear-pair", allowable_stress=116)
    assert gear["bending.safety_factor"] > 1 and not gear.passed


def test_an_internal_gear_is_judged_at_the_peak_of_its_cycle():
    rating = rate("internal-gear-pair")
    peak = np.nanmax(rating.curves["calibrated_stress"])
    assert rating["bending.calibrated_stress"] == pytest.approx(peak, 1e-5)
    at_tip = rating.curves["calibrated_stress"][0]
    assert rating["bending.calibrated_tip_stress"] == pytest.approx(2 * at_tip)


@pytest.mark.parametrize(
    ("name", "changes", "words"),
    [
        ("slewing", {"bore": 420}, "rim from bore to root / module is 0.3333, under 0.8"),
        ("slewing", {"bore": 40}, "bore / root diameter is 0.08696, under 0.15"),
        ("slewing", {"poisson_ratio": 0.1, "backlash": 15}, "over 0.2; material.poisson_ratio"),
        ("slewing-relief", {"relief__roller_coefficient": 1.9, "SF": 1}, "relief's depth"),
        ("internal-gear-pair", {"rim_thickness": 8}, "free rim / tooth height"),
        ("internal-gear-pair", {"rim_thickness": 0.004}, "under 2.5"),
        ("internal-gear-pair", {"model_teeth": 7}, "verify.model_teeth is 7"),
    ],
)
def test_outside_the_range_there_is_no_figure_and_no_pass(tmp_path, name, changes, words):
    design = example(name, **changes)
    rating = pgsgeom.rate(design)
    assert any(words in line and "`pgsgeom verify`" in line for line in rating.warnings)
    assert rating.to_dict()["bending"]["calibrated_stress"] is None and not rating.passed
    assert np.isnan(rating.curves["calibrated_stress"]).all()
    json.dumps(rating.to_dict(), allow_nan=False)
    if name.startswith("slewing"):
        assert not rate_batch([design])["passed"][0]
    write_report(tmp_path / "report.html", design, rating)


def test_verify_gives_the_stress_outside_the_range(cli):
    out = cli("verify", EXAMPLES / "slewing.toml", "--set", "bore=420", "--json").out
    (check,) = (c for c in json.loads(out)["checks"] if c["name"] == "calibrated_stress")
    assert check["analytic"] is None and check["fe"] > 0


@pytest.mark.parametrize(
    ("name", "changes", "words"),
    [
        ("slewing", {"keyway_width": 50, "keyway_depth": 20}, "between the keyway and the root"),
        ("slewing", {"SF": 1.2}, "Friction raises the calibrated root stress"),
        ("slewing-relief", {"relief__roller_coefficient": 1.8}, "sharp notch"),
    ],
)
def test_what_it_leaves_out_gets_a_warning(name, changes, words):
    assert any(words in line for line in rate(name, **changes).warnings)
    assert not any(words in line for line in rate(name).warnings)


def test_without_friction_the_two_curves_are_one():
    design = example("rack", friction_coefficient=0)
    curves = pgsgeom.rate(design).curves
    given = np.isfinite(curves["calibrated_stress_with_friction"])
    assert given[curves["pairs"] == 1].all()
    assert curves["calibrated_stress_with_friction"][given] == pytest.approx(
        curves["calibrated_stress"][given]
    )
    assert (
        "calibrated_stress_with_friction"
        not in pgsgeom.rate(replace(design, lubrication=None)).curves
    )
