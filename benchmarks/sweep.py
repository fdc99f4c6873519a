"""Sweeps and sizing: time and memory of the whole command, and FE on two cores beside one.

Run on an idle machine, under Linux or macOS: python benchmarks/sweep.py [--quick]
"""

import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
from processes import PGSGEOM, run

import pgsgeom

EXAMPLES = Path(__file__).parents[1] / "examples"
SLEWING = EXAMPLES / "slewing.toml"
SHIFTS = 250
SAMPLE = 100


def one_by_one(path: Path) -> float:
    """Seconds for one design, by `vary` and `rate`."""
    design = pgsgeom.load_design(path)
    pgsgeom.rate(design)
    start = time.perf_counter()
    for shift in np.linspace(0.05, 0.3, SAMPLE):
        pgsgeom.rate(pgsgeom.vary(design, {"geometry.shift": shift}))
    return (time.perf_counter() - start) / SAMPLE


def analytic(folder: str, path: Path, second: str, sizes: list[int]) -> None:
    """Every row is possible and has a geometry of its own. `second` is a key and its two ends."""
    single, costs = one_by_one(path), []
    for rows in sizes:
        ranges = f"geometry.shift=0.05:0.3:{SHIFTS}", f"{second}:{rows // SHIFTS}"
        costs.append(cost := run(*PGSGEOM, "sweep", path, *ranges, "-o", folder))
        print(
            f"  {path.stem:13} {rows:8,} rows {cost.seconds:6.1f} s {cost.megabytes:5.0f} MB "
            f"{1e6 * cost.seconds / rows:5.0f} µs a row; "
            f"{single * rows / cost.seconds:.1f} times as fast as vary and rate in a loop"
        )
    if len(sizes) > 1:
        alone = run(*PGSGEOM, "sweep", path, *ranges, "-o", folder, "--workers", 1)
        print(f"  the last in one process {alone.seconds:12.1f} s {alone.megabytes:5.0f} MB")
        powers = np.polyfit(np.log(sizes), np.log([cost[:2] for cost in costs]), 1)[0]
        print("  time grows as rows^{:.2f}, memory as rows^{:.2f}".format(*powers))


def by_fe(folder: str, rows: int) -> None:
    """Two separate commands of half the rows each show what the machine's two cores allow."""
    print(f"FE sweep of {rows} rows (aim: 1.7 times as fast on two cores)")

    def seconds(count: int, workers: int, name: str = "a") -> float:
        options = "--fe", "--workers", workers, "-o", Path(folder, name)
        return run(*PGSGEOM, "sweep", SLEWING, f"shift=0.08:0.3:{count}", *options).seconds

    one, two = seconds(rows, 1), seconds(rows, 2)
    with ThreadPoolExecutor(2) as threads:
        apart = max(threads.map(lambda name: seconds(rows // 2, 1, name), "ab"))
    print(f"  one worker            {one:6.1f} s")
    print(f"  two workers           {two:6.1f} s; {one / two:.2f} times as fast")
    print(f"  two separate commands {apart:6.1f} s; {one / apart:.2f} times as fast")


def sizing() -> None:
    duty = EXAMPLES / "slewing-duty.toml"
    tried = pgsgeom.size(duty, verify=False).tried
    print(f"Sizing among {tried:,} drives, for seven lives")
    each = one_by_one(SLEWING) * tried
    for name, flags in (("with FE", ()), ("without", ("--no-verify",))):
        cost = run(*PGSGEOM, "size", duty, *flags)
        print(
            f"  {name} {cost.seconds:6.1f} s {cost.megabytes:5.0f} MB; {each / cost.seconds:.0f} "
            f"times as fast as rating each once in a loop (from {SAMPLE})"
        )


if __name__ == "__main__":
    quick = "--quick" in sys.argv
    print("Analytic sweep with CSV and plots (aim: 100,000 rows in 30 s and 1 GB, linear growth)")
    print("MB is of the largest process, not of all together.")
    with tempfile.TemporaryDirectory() as scratch:
        sizes = [2500, 5000] if quick else [25_000, 50_000, 100_000, 200_000]
        analytic(scratch, SLEWING, "addendum_factor=1.15:1.38", sizes)
        analytic(scratch, EXAMPLES / "bevel.toml", "face_width=15:28", sizes[-2:-1])
        internal = EXAMPLES / "internal-gear.toml"
        analytic(scratch, internal, "cutter.tip_radius=0.1:0.2", [500 if quick else 5000])
        by_fe(scratch, 4 if quick else 120)
    sizing()
