"""Optimises an external program that crashes and hangs: python external_simulator.py [JOURNAL]

Four copies of the program run at once, and one that hangs holds up no other. Kill this script at any moment and run it
again: it goes on from the journal.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import fdfs

COMMAND = [sys.executable, "-S", str(Path(__file__).resolve().with_name("simulator.py"))]
TIME_OUT = 3  # seconds


def simulate(x: NDArray[np.float64]) -> tuple[float, float]:
    """Runs the program once, in a directory of its own, and gives the discomfort and the travel."""
    with tempfile.TemporaryDirectory() as directory:
        # All 17 digits: rounded input would look like noise to the solver.
        Path(directory, "input.txt").write_text(" ".join(f"{value:.17g}" for value in x))
        subprocess.run(COMMAND, cwd=directory, timeout=TIME_OUT, check=True, capture_output=True)
        discomfort, travel = map(float, Path(directory, "output.txt").read_text().split())
    return discomfort, travel


if __name__ == "__main__":
    result = fdfs.minimize(
        simulate,
        [30_000, 3000],
        bounds=[(5000, 60_000), (200, 6000)],
        constraints=fdfs.Limits(upper=2),  # on the travel, which comes from the same run as the discomfort
        names=fdfs.Names(["stiffness", "damping"], objective="discomfort", constraints=["travel"]),
        fail_on=(subprocess.CalledProcessError, subprocess.TimeoutExpired),
        workers=4,
        asynchronous=True,
        journal=sys.argv[1] if len(sys.argv) > 1 else "suspension.csv",
        final_radius=1e-4,
        disp=True,
    )
    print(f"discomfort {result.fun:.3f} at stiffness {result.x[0]:.0f} N/m and damping {result.x[1]:.0f} N s/m")
    print(f"{result.failures} of {result.nfev} simulations failed")
