"""tools/calibration: its two solvers, its training, and the errors that it reports."""

from dataclasses import replace
from itertools import islice

import numpy as np
import pytest
from support import ROOT, example, reference

import pgsgeom
from pgsgeom.geometry.pin import PinDrive
from pgsgeom.rating.pin import at_roll_angles
from pgsgeom.verification.families import study_of


@pytest.fixture
def tool(monkeypatch):
    monkeypatch.syspath_prepend(ROOT)
    import tools.calibration.errors
    import tools.calibration.training

    return tools.calibration


@pytest.mark.parametrize("family", ["pin", "internal"])
def test_every_stored_load_is_within_three_percent_of_fe_as_the_manual_says(tool, family):
    stored = list(tool.samples.read(family, "test"))
    assert len(stored) >= 200
    found = [pair for sample in stored for pair in tool.errors.ratios(sample)]
    for row, ratios in found:
        if row not in tool.errors.FORMULAE and "friction" not in row:
            assert np.all(np.abs(ratios - 1) < 0.03), row
    page = (ROOT / "docs" / "calibrated-stress.md").read_text(encoding="utf-8")
    assert tool.errors.tabulate(found) in page


@pytest.mark.parametrize("family", ["pin", "internal"])
def test_live_fe_agrees_along_the_flank(tool, family):
    drawn = (tool.samples.make(family, "test", number) for number in range(10_000, 10_100))
    found = list(islice(filter(None, drawn), 4))
    assert len(found) == 4
    for sample in found:
        for row, ratios in tool.errors.ratios(sample):
            if row not in tool.errors.FORMULAE:
                assert np.nanmax(np.abs(np.append(ratios, 1) - 1)) < 0.03, row


def test_boundary_elements_match_the_reference_fe(tool):
    case = reference("pin-gears")["kiln"]
    found = tool.pinions.solve(example("kiln"), np.linspace(0, 1, 30))
    unit = np.interp(np.radians(case["hpstc_angle"]), found["rolls"], found["peaks"][0])
    assert unit * case["hpstc_force"] / 320 / 27 == pytest.approx(case["root_stress_fe"], 0.01)


@pytest.mark.parametrize("name", ["kiln", "rack", "internal-pinwheel"])
def test_both_solvers_agree_right_beside_the_load(tool, name):
    design = example(name)
    study, drive = study_of(replace(design, load=None)), PinDrive.of(design)
    rolls = drive.start_angle + np.array([0.002, 0.01, 0.03]) * drive.end_angle
    stations = study.outline.project(drive.conjugate_point(rolls)).station
    found = tool.boundary.solve(study.outline, design.material.poisson_ratio, stations)
    assert found.below.min() < 0.1
    assert found.root == pytest.approx(tool.finite.solve(study, stations, 1)[0].root, 0.005)


def test_the_judged_stress_is_the_highest_of_the_whole_cycle(tool):
    for sample in islice(tool.samples.read("pin", "test"), 60):
        drive = PinDrive.of(sample.design)
        ends = np.degrees([drive.start_angle, drive.end_angle])
        for _ in range(2):  # the peak may be a sharp one, on a step in the load
            angles = np.linspace(*ends, 4000)
            curve = at_roll_angles(sample.design, angles).calibrated_stress
            ends = angles.take(curve.argmax() + np.array([-1, 1]), mode="clip")
        judged = pgsgeom.rate(sample.design)["bending.calibrated_stress"]
        assert judged == pytest.approx(curve.max(), 0.001)


def test_parallel_results_come_in_order_and_an_error_in_its_turn(tool):
    jobs = ["__import__('time').sleep(1) or 'slow'", "'quick'", "1 / 0"]
    found = tool.parallel.in_order(eval, jobs)
    assert [next(found), next(found)] == ["slow", "quick"]
    with pytest.raises(ZeroDivisionError):
        next(found)


def test_training_learns_a_known_function(tool):
    def exact(points):
        x, y = (points - 5).T
        return (np.sin(x) * y)[:, None]

    seen, unseen = np.random.default_rng(0).uniform(4, 6, (2, 2000, 2))
    plan = tool.training.Plan(widths=(12, 12), steps=4500, decay=0.003)
    network = tool.training.train(seen, exact(seen), np.ones((len(seen), 1)), plan)
    assert network(unseen) == pytest.approx(exact(unseen), abs=0.005)
