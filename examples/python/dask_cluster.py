"""Evaluates on a Dask cluster: python dask_cluster.py [SCHEDULER_ADDRESS]

Without an address it starts a cluster on this machine. The workers need fdfs installed.
"""

import sys

import numpy as np
from distributed import Client, KilledWorker
from numpy.typing import NDArray

import fdfs


def simulate(x: NDArray[np.float64]) -> tuple[float, list[float]]:
    """Hock and Schittkowski's problem 71 stands in for a simulation. Its optimum is 17.014."""
    return x[0] * x[3] * x[:3].sum() + x[2], [x.prod(), float(x @ x)]


def connect() -> Client:
    if len(sys.argv) > 1:
        return Client(sys.argv[1])
    return Client(n_workers=2, threads_per_worker=2, host="127.0.0.1", dashboard_address="127.0.0.1:0")


if __name__ == "__main__":
    with connect() as client:
        result = fdfs.minimize(
            simulate,
            [1, 5, 5, 1],
            bounds=[(1, 5)] * 4,
            constraints=fdfs.Limits(lower=[25, 40], upper=[np.inf, 40]),
            workers=client,
            batch_size=4,
            asynchronous=True,  # each thread gets its next point as soon as it is free
            # Dask runs a point again if its worker dies, and raises this if the point keeps killing workers.
            fail_on=KilledWorker,
        )
    print(result.message)
    print(f"f = {result.fun:.3f} at {result.x.round(3)}, after {result.nfev} evaluations")
