"""The built-in solver, the cycle and the main job, beside CalculiX.

Run it with OMP_NUM_THREADS=1, which holds both to one thread. CalculiX solves plane elements as a
layer of 3D ones, so it has more unknowns for the same mesh. Needs Linux or macOS.
"""

import contextlib
import json
import math
import os
import tempfile
import timeit
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from processes import PGSGEOM, run

import pgsgeom
from pgsgeom.fea.calculix import find_calculix
from pgsgeom.fea.solve import solve
from pgsgeom.mesh.files import write_problem
from pgsgeom.mesh.problem import plane_problem, slice_thickness
from pgsgeom.mesh.region import Style
from pgsgeom.mesh.scene import Scene
from pgsgeom.verification.families import study_of
from pgsgeom.verification.study import scene_of

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
NAMES = ("kiln", "slewing", "rack")


def least(work: Any, repeat: int) -> float:
    return min(timeit.repeat(work, number=1, repeat=repeat))


def contact_scene(design: Any, scale: float = 1) -> Scene:
    return scene_of(replace(study_of(design), root=None), Style(scale))


def off_hertz(design: Any, results: Any) -> str:
    check = pgsgeom.verify(design, results=results)["contact_pressure"]
    return f"{check.fe / check.analytic - 1:+.2%}"


def table(*header: str) -> None:
    print(f"\n| {' | '.join(header)} |\n|---|{'--:|' * (len(header) - 1)}")


def row(*cells: Any) -> None:
    print(f"| {' | '.join(f'{c:.3g}' if isinstance(c, float) else str(c) for c in cells)} |")


def one_position() -> dict[str, float]:
    table("Design", "Unknowns", "CalculiX (s)", "from Hertz", "Built-in (s)", "from Hertz", "Ratio")
    peers = {}
    for name in NAMES:
        design = pgsgeom.load_design(EXAMPLES / f"{name}.toml")
        scene = contact_scene(design)
        write_problem("job.inp", plane_problem(scene, slice_thickness(design.geometry.module), ""))
        peers[name] = peer = run(find_calculix(), "-i", "job").seconds
        own = least(partial(solve, scene), 5)
        errors = off_hertz(design, "job.frd"), off_hertz(design, solve(scene))
        row(name, f"{2 * len(scene.model().points):,}", peer, errors[0], own, errors[1], peer / own)
    return peers


def cycles(peers: dict[str, float]) -> None:
    table("Design", "60 positions (s)", "Of one by CalculiX", "MB", "Worst from Hertz", "Contacts")
    for name, peer in peers.items():
        done = run(*PGSGEOM, "verify", EXAMPLES / f"{name}.toml", "--cycle", 60, "--json")
        errors = [
            roller["contact_pressure"] / roller["hertz_pressure"] - 1
            for position in json.loads(done.output)["cycle"]["positions"]
            for roller in position["rollers"]
            if roller["hertz_pressure"]
        ]
        worst = f"{max(errors, key=abs):+.2%}"
        row(name, done.seconds, done.seconds / peer, round(done.megabytes), worst, len(errors))


def growth() -> None:
    """Each pair of meshes has about ten times the unknowns; the ratio is scaled to just that."""
    table("Unknowns", "Solving (s)", "Ratio for 10×", "With meshing (s)", "Ratio for 10×")
    design = pgsgeom.load_design(EXAMPLES / "kiln.toml")
    for scales in ((1.6, 0.42), (1, 0.28)):
        sizes, solving, meshing = [], [], []
        for scale in scales:
            scene = contact_scene(design, scale)
            sizes.append(2 * len(scene.model().points))
            solving.append(least(partial(solve, scene), 3))
            meshing.append(solving[-1] + least(partial(contact_scene, design, scale), 3))
        cells = [f"{sizes[0]:,} → {sizes[1]:,}"]
        for small, large in (solving, meshing):
            ratio = (large / small) ** (1 / math.log10(sizes[1] / sizes[0]))
            cells += [f"{small:.3g} → {large:.3g}", ratio]
        row(*cells)


def jobs(peer: float) -> None:
    table("Whole process", "Time (s)", "Of one position by CalculiX", "MB")
    for command, name, *options in (("run", "slewing", "-o", "out"), ("verify", "internal-gear")):
        words = (*PGSGEOM, command, EXAMPLES / f"{name}.toml", *options)
        done = min(run(*words) for _ in range(3))
        row(f"`{command}` on {name}", done.seconds, done.seconds / peer, round(done.megabytes))


def main() -> None:
    print(f"OMP_NUM_THREADS={os.environ.get('OMP_NUM_THREADS')}.", __doc__.splitlines()[0])
    print("CalculiX solves plane elements as 3D ones.")
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        peers = one_position()
        cycles(peers)
        jobs(peers["slewing"])
        growth()


if __name__ == "__main__":
    main()
