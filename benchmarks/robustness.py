"""How the runs end: all 50 FEMA P695 pairs on the viaduct at three scales, and the far-field ones on each example.

python benchmarks/robustness.py [viaduct | EXAMPLE ...]
"""

import sys
import tempfile

import pandas as pd

import quakespan
from common import MODELS, VIADUCT, hardware

QUICK = {"report": False, "confirm": False}


def show(label, results):
    runs = pd.concat([result.runs for result in results])
    ends = ", ".join(f"{count} {status}" for status, count in runs["status"].value_counts().items())
    retried = 100 * runs["retries"].sum() / runs["steps"].sum()
    print(f"{label}: {ends}; {retried:.2f} retries in 100 steps; {runs['cpu_s'].sum():.0f} s of cpu_s", flush=True)


def main():
    print(hardware())
    with tempfile.TemporaryDirectory() as out:
        for name in sys.argv[1:] or sorted(file.stem for file in MODELS.glob("*.toml") if "study" not in file.stem):
            if name != VIADUCT.stem:
                show(name, [quakespan.assess(MODELS / f"{name}.toml", "p695-far-field", out, **QUICK)])
                continue
            for scale in (1, 2, 4):
                sets = ("p695-far-field", "p695-near-field")
                show(
                    f"{name} × {scale}",
                    [quakespan.assess(VIADUCT, records, out, scale=scale, **QUICK) for records in sets],
                )


if __name__ == "__main__":
    main()
