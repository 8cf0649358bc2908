"""The standard fidelity against the reference one with sliders, dampers and gaps: the worst error, in per cent.

    python benchmarks/devices.py [CASE ...] [--store FOLDER]

To keep the reference runs short, each record is cut to its strongest 10 s, and free vibration to 2 s.
"""

import argparse
import tempfile
import tomllib
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.signal.windows import tukey

from accuracy import errors
from common import MODELS, hardware, viaduct
from quakespan.analysis.demands import peak_demands
from quakespan.analysis.history.runs import history_cases, read_run, scale_records
from quakespan.analysis.linear.basis import prepare_nonlinear
from quakespan.bridge.reader import read_bridge
from quakespan.ensemble.runner import run_cases
from quakespan.ensemble.store import RunStore
from quakespan.motions.record import Component, Motion, RecordSet
from quakespan.motions.sets import read_set

RECORDS, WINDOW, FREE_VIBRATION = "p695-far-field:1,2,7,12", 10.0, 2.0


def isolated():
    return tomllib.loads((MODELS / "isolated.toml").read_text())


def closing_gaps(count=1):
    """The viaduct on flat sliders at its abutments, between shear keys, with a backfill 30 mm away.

    With two sliders at each end in place of one, the piers' sway twists the deck off them.
    """
    bridge = viaduct()
    bridge["deck"]["width_m"] = 12.0
    bridge["bearings"] = {"slider": {"type": "flat-slider", "friction_ratio": 0.05}}
    bridge["links"] = {"key": {"type": "shear-key", "slack_mm": 20, "stiffness_kn_per_m": 2e5}}
    for end in (0, -1):
        bridge["supports"][end] |= {
            "bearings": {"use": "slider", "count": count, "spacing_m": 8.0},
            "links": {"use": "key"},
            "gap_mm": 30,
            "backfill": {"stiffness_kn_per_m": 3e5, "yield_kn": 5000},
        }
    return bridge


def pounding():
    """The viaduct cut over its middle pier, where it stands on lead-rubber bearings and has a gap of 20 mm."""
    bridge = viaduct([7.0, 12.0, 11.0])
    bridge["deck"]["width_m"] = 12.0
    rubber = {"diameter_mm": 700, "rubber_mm": 180, "layer_mm": 12, "shear_modulus_mpa": 0.8}
    bridge["bearings"]["lead"] = {"type": "lead-rubber", "lead_diameter_mm": 120, **rubber}
    del bridge["supports"][2]["connection"]
    row = {"use": "lead", "count": 2, "spacing_m": 5.0}
    bridge["supports"][2] |= {"joint": True, "bearings": row, "gap_mm": 20, "pounding": {}}
    return bridge


CASES = {
    "isolated": (isolated, 1.3),
    "gaps": (closing_gaps, 1.3),
    "pounding": (pounding, 1.0),
    "lift-off": (lambda: closing_gaps(2), 1.3),
}


def strongest(motion):
    dt, size = motion.x.dt, min(len(motion.x.acceleration), len(motion.y.acceleration))
    x, y, count = motion.x.acceleration[:size], motion.y.acceleration[:size], round(WINDOW / dt)
    start = int(np.convolve(x**2 + y**2, np.ones(count), "valid").argmax())
    parts = (values[start : start + count] * tukey(count, 0.1) for values in (x, y))
    return Motion(motion.name, *(Component(name, dt, values) for name, values in zip("xy", parts, strict=True)))


def demands(structure, records, scale, fidelity, store):
    """A table with a column for each record, and the CPU time."""
    scaling, structure = scale_records(structure, records, scale), replace(structure, bounds={})

    def shortened(job):
        return replace(job, spec=job.spec | {"stepping": job.spec["stepping"] | {"free_vibration": FREE_VIBRATION}})

    cases = [
        replace(case, job=lambda case=case: shortened(case.job()))
        for case in history_cases(structure, records, scaling, fidelity)
    ]
    columns, cpu = {}, 0.0
    for run in run_cases(cases, store, jobs=1):
        summary, response = read_run(structure, records, scaling, run)
        if summary.status != "completed":
            raise SystemExit(f"{summary.record} {summary.status}: {summary.message}")
        columns[summary.record] = {row[:2]: row.value for row in peak_demands(response)}
        cpu += summary.cpu_s
    return pd.DataFrame(columns).sort_index(axis=1).rename_axis(["member", "quantity"]), cpu


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", help=", ".join(CASES))
    parser.add_argument("--store", type=Path)
    arguments = parser.parse_args()
    records = RecordSet(RECORDS, tuple(map(strongest, read_set(RECORDS).motions)))
    print(hardware())
    print("| case | mean displacement | one record's | mean rotation | largest shear | largest blow | CPU s, each |")
    with tempfile.TemporaryDirectory() as scratch:
        store = RunStore(Path(arguments.store or scratch))
        for name in arguments.cases or CASES:
            bridge, scale = CASES[name]
            structure = prepare_nonlinear(read_bridge(bridge())).variants[-1]
            (standard, fast), (reference, slow) = (
                demands(structure, records, scale, fidelity, store) for fidelity in ("standard", "reference")
            )
            blows = (standard.max(axis=1) / reference.max(axis=1) - 1).filter(like="contact_force")
            blow = f"{100 * max(blows, key=abs):+.1f}" if len(blows) else "–"
            print(
                f"| {name} | {' | '.join(errors(standard, reference))} | {blow} | {fast:.0f}, {slow:.0f} |", flush=True
            )


if __name__ == "__main__":
    main()
