import itertools
import json
import math

import numpy as np
import pytest
from support import EXAMPLES, example

import pgsgeom
from pgsgeom.design.pin_duty import pin_duty
from pgsgeom.geometry.pin_checks import faults
from pgsgeom.rating.pin import rate_batch
from pgsgeom.search.pin_bounds import Figures
from pgsgeom.search.pin_space import Space

DUTY = EXAMPLES / "slewing-duty.toml"
SMALL = {
    "modules": [8, 10, 12],
    "min_teeth": 10,
    "max_teeth": 14,
    "roller_diameters": [14, 18, 22],
    "shifts": [0.15, 0.3],
    "addendum_factors": [1.25, 1.4],
    "width_step": 4,
    "bore": 40,
}
SERVICE = {
    "load": {"torque": 450, "speed": 30},
    "material": {"bending_strength": 300, "hardness": 400, "life_exponent": 11.56},
    "rating": {"required_hours": 20000, "bending_derating": 1.5, "contact_derating": 1.5},
}
CASES = {
    "pitting": ("external-pinwheel", {"ratio": 7}, {"SH": 1.05}),
    "bending": (
        "internal-pinwheel",
        {"wheel_diameter": 960, "roller_bending_strength": 900},
        {"bending_strength": 60, "SF": 1.2, "load_sharing": "accuracy-grade", "Av": 9},
    ),
    "rack": ("roller-rack", {"minimize": "volume", "backlash": 0.1}, {"stroke": 2000}),
    "bearing": ("external-pinwheel", {"ratio": 7}, {"dynamic_rating": 3700}),
}


def duty_of(case, **size):
    kind, placing, changes = CASES[case]
    return {"kind": kind, "size": SMALL | placing | size} | SERVICE, changes


def every_design(case, hours):
    """Each drive of the small space at each width, in a sweep for each module and pinion."""
    data, changes = duty_of(case)
    size = data.pop("size")
    for module, teeth in itertools.product(size["modules"], range(10, 15)):
        pins = {"ratio": 7 * teeth, "wheel_diameter": 960 // module}
        geometry = {
            "module": module, "teeth": teeth, "bore": 40, "backlash": size.get("backlash", 0),
            "pins": next((count for name, count in pins.items() if name in size), None),
        }  # fmt: skip
        ranges = {
            "roller_diameter": [d for d in size["roller_diameters"] if d >= 1.25 * module],
            "shift": size["shifts"],
            "addendum_factor": size["addendum_factors"],
            "face_width": [width for width in range(4, 10 * module + 1, 4) if width >= 2 * module],
        }
        given = changes | {"required_hours": hours}
        yield pgsgeom.sweep(data | {"geometry": geometry}, ranges, given), size


def by_enumeration(case, hours):
    """The best drive, judged by the rating's verdict and by the documented limits."""
    best = ((math.inf,), None)
    for found, size in every_design(case, hours):
        if not found["passed"].any():
            continue
        design, width = found.design(0), found["geometry.face_width"]
        g, roller = design.geometry, found["geometry.roller_diameter"]
        allowed = found["bending.strength"] / (design.rating.required_bending_safety or 1)
        stronger = size.get("roller_bending_strength", 0) / design.material.bending_strength or 1
        moment = 1.5 * found["load.largest_force"] * (1.25 * width / 4 - width / 8)
        usage = [
            1.03 * 1.5 * found["bending.calibrated_stress"] / allowed,
            moment / (np.pi * roller**3 / 32) / (allowed * stronger),
            2 - found["contact.safety_factor"] / (design.rating.required_contact_safety or 1),
            2 - found["life.bearing_hours"] / hours if design.bearing else 0 * width,
        ]
        spacing = g.module * (g.pins * math.sin(math.pi / g.pins) if g.pins else math.pi)
        root, tip = found["geometry.root_radius"], found["geometry.tip_radius"]
        kept = [
            found["passed"],
            np.max(usage, axis=0) <= 1,
            spacing >= 1.5 * roller,
            found["geometry.tip_thickness"] >= 0.3 * g.module,
            root - 20 >= 1.2 * (tip - root),
            found["geometry.lpstc_pressure_angle"] <= 45,
        ]
        for row in np.flatnonzero(np.all(kept, axis=0)):
            diameter = g.module * g.teeth
            first = diameter**2 * width[row] if "minimize" in size else diameter
            keys = (first, diameter, width[row], np.max(usage, axis=0)[row])
            best = min(best, (keys, found.design(row)), key=lambda pair: pair[0])
    return best[1]


@pytest.mark.parametrize(
    ("case", "hours"), [*((case, 20000) for case in CASES), ("bending", 200000), ("bearing", 4000)]
)
def test_the_search_finds_what_plain_enumeration_finds(case, hours, monkeypatch):
    monkeypatch.setattr("pgsgeom.search.pin._FIRST_BATCH", 1)  # so that the bounds do prune
    monkeypatch.setattr("pgsgeom.search.rated_rows._MOST_WITH_WARNINGS", 0)
    expected = by_enumeration(case, hours)
    sizing = pgsgeom.size(*duty_of(case), verify=False)
    found = dict(sizing.trade_off)[hours].design
    assert pgsgeom.vary(found, {"required_hours": hours}) == expected
    if case in ("pitting", "bending"):
        assert case in [limit.name for limit in sizing.best.limits[:2]]


@pytest.mark.parametrize("case", CASES)
def test_no_bound_is_worse_than_the_rating(case):
    wide = {"shifts": [0.03, 0.2, 0.6], "addendum_factors": [1.05, 1.5, 2, 2.3], "max_teeth": 40}
    data, changes = duty_of(case, **wide, modules=[12])
    space = Space(pin_duty(data, changes | {"dynamic_rating": 5000}))
    rows = np.arange(len(space))
    hopes, designs = Figures(space).at(rows, 1), [space.design(row) for row in rows]
    sound = np.array([not found for found in faults(designs)])
    rated = rate_batch([design for design, ok in zip(designs, sound, strict=True) if ok])
    assert sound.sum() > 200 and hopes["possible"][sound].all()
    assert ((hopes["breaches"][sound] > 0) == np.isnan(rated["bending.calibrated_stress"])).all()
    assert (hopes["force"][sound] <= rated["load.largest_force"]).all()
    assert (hopes["contact_safety"][sound] >= rated["contact.safety_factor"]).all()
    assert (hopes["bearing_hours"][sound] >= rated["life.bearing_hours"]).all()


def test_the_example_is_sized_written_and_verified(cli, tmp_path):
    winner, plot = tmp_path / "größe 1" / "winner.toml", tmp_path / "life.png"
    outcome = cli("size", DUTY, "-o", winner, "--plot", plot, "--json")
    found, design = json.loads(outcome.out), pgsgeom.load_design(winner)
    assert outcome.code == 0 and plot.read_bytes().startswith(b"\x89PNG")
    rating, g = pgsgeom.rate(design), design.geometry
    assert rating.passed and rating.to_dict() == found["rating"]
    assert g.module * g.pins == pytest.approx(7400, rel=0.02)
    assert design.load.torque * g.pins / g.teeth == pytest.approx(700e3)
    assert design.load.speed * g.teeth / g.pins == pytest.approx(0.15)
    assert 16e3 * design.load.torque / (math.pi * g.bore**3) == pytest.approx(28, abs=2)
    assert not pgsgeom.rate(pgsgeom.vary(design, {"face_width": g.face_width - 5})).passed
    checks = {check["name"]: check for check in found["verification"]["checks"]}
    assert checks["calibrated_stress"]["passed"] and checks["contact_pressure"]["passed"]
    sizes = [(row["best"]["diameter"], row["best"]["face_width"]) for row in found["trade_off"]]
    assert sizes == sorted(sizes) and sizes[0] < sizes[-1]


def test_a_disagreeing_fe_check_exits_with_1_and_still_writes(cli, tmp_path):
    strict = "--set", "contact_tolerance=0", "--set", "modules=[60]", "--set", "refinement=0.5"
    outcome = cli("size", DUTY, *strict, "-o", tmp_path / "a.toml")
    assert outcome.code == 1 and "FAIL" in outcome.out and (tmp_path / "a.toml").exists()


@pytest.mark.parametrize(
    ("size", "changes", "key"),
    [
        ({"max_tip_diameter": 90}, {}, "size.max_tip_diameter"),
        ({"max_face_width": 20}, {}, "size.max_face_width"),
        ({"bore": 130}, {}, "size.bore"),
        ({"min_tip_thickness": 1.9}, {}, "size.min_tip_thickness"),
        ({"min_roller_gap": 2}, {}, "size.min_roller_gap"),
        ({}, {"dynamic_rating": 500}, "bearing.dynamic_rating"),
        ({}, {"hardness": 60}, "material.hardness"),
        ({"roller_bending_strength": 10}, {}, "size.roller_bending_strength"),
    ],
)
def test_when_nothing_fits_the_binding_limit_is_named(size, changes, key):
    sizing = pgsgeom.size(duty_of("pitting", **size)[0], changes)
    assert sizing.design is None and not sizing.passed
    assert any(f"({key})" in obstacle for obstacle in sizing.obstacles)


def test_the_easing_named_is_the_least_that_works():
    def sized(room):
        return pgsgeom.size(duty_of("pitting", max_tip_diameter=room)[0], verify=False)

    needed = float(sized(90).obstacles[0].partition("the tip diameter is ")[2].split()[0])
    assert sized(needed + 0.1).design and not sized(needed - 0.1).design


def test_only_drives_with_a_calibrated_stress_are_offered():
    outside = {"min_teeth": 450, "max_teeth": 450, "modules": [8], "shifts": [3]}
    sizing = pgsgeom.size(duty_of("rack", **outside)[0])
    assert sizing.design is None and "geometry.teeth is 450, over" in sizing.obstacles[0]
    sizing = pgsgeom.size(duty_of("rack", addendum_factors=[3.9])[0])
    assert sizing.design is None and "pointed" in sizing.obstacles[0]


def test_nothing_fits_exits_with_1_and_writes_no_design(cli, tmp_path):
    tight = "--set", "max_tip_diameter=300", "--set", "modules=[50]"
    outcome = cli("size", DUTY, *tight, "-o", tmp_path / "a.toml")
    assert outcome.code == 1 and "size.max_tip_diameter" in outcome.out
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("case", ["pitting", "bending"])
def test_a_duty_cycle_is_sized_for_each_of_its_steps(case):
    steps = [{"fraction": 0.9, "torque": 150}, {"fraction": 0.1, "torque": 450}]
    data, changes = duty_of(case, width_step=0.1)
    data["load"] = {"speed": 30, "duty": steps}
    design = pgsgeom.size(data, changes, verify=False).design
    alone = [pgsgeom.rate(pgsgeom.vary(design, {"duty": [s | {"fraction": 1}]})) for s in steps]
    hours = 1 / sum(
        s["fraction"] / r["life.pinion_hours"] for s, r in zip(steps, alone, strict=True)
    )
    margins = [
        (hours / 20000) ** (0.5 / 11.56) / changes.get("SH", 1),
        alone[1]["bending.calibrated_safety_factor"] / changes.get("SF", 1) / 1.03,
    ]
    assert 1 <= min(margins) < 1.005


def test_a_finished_design_is_sized_again_for_its_ratio_and_bore():
    changes = {"bending_strength": 300, "modules": [25, 32, 40]}
    design = pgsgeom.size(example("kiln"), changes, verify=False).design
    assert (design.geometry.pins, design.geometry.bore) == (11 * design.geometry.teeth, 300)
    assert pgsgeom.rate(design).passed and design.load == example("kiln").load


@pytest.mark.parametrize(
    ("duty", "arguments", "words"),
    [
        ("rack", [], "material.bending_strength is missing"),
        ("internal-gear", [], "cannot be sized"),
        ("slewing-duty", ["--set", "kind=roller-rack"], "no meaning for a rack"),
        ("slewing-duty", ["--set", "ratio=9000"], "size.ratio_tolerance"),
        ("slewing-duty", ["--set", "roller_diameters=[0.01]"], "size.roller_diameters"),
        ("slewing-duty", ["--set", "min_teeth=40"], "over max_teeth"),
        ("slewing-duty", ["--set", "max_teeth=500"], "shorten a list"),
        ("slewing-duty", ["--set", "shifts=[]"], "nothing to try"),
        ("slewing-duty", ["--plot", "life.txt"], "must end in"),
    ],
)
def test_bad_input_is_refused(cli, tmp_path, duty, arguments, words):
    outcome = cli("size", EXAMPLES / f"{duty}.toml", *arguments, "-o", tmp_path / "a.toml")
    assert outcome.code == 2 and words in outcome.err and not list(tmp_path.iterdir())


def test_the_duty_is_not_overwritten(cli, tmp_path):
    duty = tmp_path / "duty.toml"
    duty.write_bytes(DUTY.read_bytes())
    (tmp_path / "alias.toml").hardlink_to(duty)
    for name in ("duty.toml", "alias.toml"):
        code, _, err = cli("size", duty, "-o", tmp_path / name)
        assert code == 2 and "is the same file as the design" in err
    assert duty.read_bytes() == DUTY.read_bytes()
