"""Times Quakespan's response spectra beside eqsig's, in one run, and shows how far the two differ.

python benchmarks/spectra.py        (needs eqsig, from the extra `dev`)
"""

import os
import time

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np
from eqsig.sdof import pseudo_response_spectra

from quakespan.ec8.action.spectra import Spectrum
from quakespan.motions.artificial import artificial_set
from quakespan.motions.record import Component
from quakespan.motions.spectra import response_spectrum

CASES = ((2_000, 100), (8_000, 10), (8_000, 100), (8_000, 300), (30_000, 100))  # points, periods
REPEATS = 3


def compare(record: Component, periods: np.ndarray) -> tuple[float, float, float]:
    """The least CPU seconds of Quakespan and of eqsig, taken in turns, and the largest relative difference."""
    ours, theirs = [], []
    for _ in range(REPEATS):
        start = time.process_time()
        psa = response_spectrum(record, periods).psa
        middle = time.process_time()
        reference = pseudo_response_spectra(record.acceleration, record.dt, periods, 0.05)[2]
        ours.append(middle - start)
        theirs.append(time.process_time() - middle)
    return min(ours), min(theirs), float(np.max(np.abs(psa / reference - 1)))


def main() -> None:
    motion = artificial_set(Spectrum(2.35, 1.15, 0.2, 0.6, 2.0), 1).motions[0]
    print("points  periods  Quakespan ms  eqsig ms  eqsig/Quakespan  largest difference")
    for points, count in CASES:
        record = Component("", motion.x.dt, np.resize(motion.x.acceleration, points))
        ours, theirs, difference = compare(record, np.geomspace(0.1, 5, count))
        print(f"{points:6}{count:9}{1e3 * ours:14.1f}{1e3 * theirs:10.1f}{theirs / ours:17.1f}{difference:20.1%}")


if __name__ == "__main__":
    main()
