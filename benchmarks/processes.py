"""The time and memory of a whole process, under Linux or macOS."""

import os
import subprocess
import sys
import tempfile
import time
from typing import NamedTuple

PGSGEOM = (sys.executable, "-m", "pgsgeom")


class Cost(NamedTuple):
    seconds: float
    megabytes: float  #: the most that any one process held
    output: str


def run(*words: object) -> Cost:
    """Exit code 1 is a failed check, which still does all the work."""
    with tempfile.TemporaryFile("w+") as output:
        start = time.perf_counter()
        process = subprocess.Popen(list(map(str, words)), stdout=output)
        _, status, usage = os.wait4(process.pid, 0)
        seconds, process.returncode = time.perf_counter() - start, os.waitstatus_to_exitcode(status)
        if process.returncode not in (0, 1):
            raise subprocess.CalledProcessError(process.returncode, process.args)
        output.seek(0)
        unit = 1 if sys.platform == "darwin" else 1024
        return Cost(seconds, usage.ru_maxrss * unit / 1e6, output.read())
