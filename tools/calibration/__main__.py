"""Remake the calibrated root stress: `python -m tools.calibration data fit errors survey`.

Each step may be run alone. `data` may be stopped, and goes on where it was.
"""

import argparse

from tools.calibration import errors, fit, pinions, samples


def make_data() -> None:
    pinions.extend(150_000)
    samples.extend("internal", "fit", 14_000)
    samples.extend("pin", "test", 800)
    samples.extend("internal", "test", 1400)


def make_fits() -> None:
    fit.save("pin", fit.fit_pin())
    fit.save("internal", fit.fit_internal())


def print_errors() -> None:
    print(errors.table("pin"), errors.table("internal"), sep="\n\n")


def print_survey() -> None:
    print(errors.survey(20_000))


if __name__ == "__main__":
    steps = {"data": make_data, "fit": make_fits, "errors": print_errors, "survey": print_survey}
    parser = argparse.ArgumentParser("python -m tools.calibration", description=__doc__)
    parser.add_argument("steps", nargs="+", choices=steps)
    for step in parser.parse_args().steps:
        steps[step]()
