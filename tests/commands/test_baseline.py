"""The benchmark bridge against an independent, hand-written OpenSeesPy model of it."""

import json
import subprocess
import sys

import pandas as pd
from pytest import approx

import quakespan

PAIRS = ("1", "2", "22")  # short ones, since the baseline is slow; benchmarks/speed.py runs all seven


def test_mean_peak_displacements_are_within_a_tenth_of_the_baselines(shared, tmp_path):
    bridge, records = shared / "bridges/viaduct.toml", tmp_path / "set.csv"
    subprocess.run([sys.executable, shared / "baseline/write_record_set.py", tmp_path, *PAIRS], check=True)
    line = [sys.executable, shared / "baseline/plain_opensees.py", bridge, records, "--scale", "1.5"]
    peaks = json.loads(subprocess.run(line, capture_output=True, check=True).stdout)["peaks"]
    theirs = pd.concat({record: pd.DataFrame(values).T.stack() for record, values in peaks.items()}, axis=1).mean(
        axis=1
    )
    result = quakespan.assess(bridge, records, tmp_path / "out", scale=1.5, report=False)
    ours = result.demands.groupby(["member", "quantity"])["value"].mean()
    assert (set(result.runs["status"]), len(theirs)) == ({"completed"}, 10)
    assert ours[theirs.index].to_numpy() == approx(theirs.to_numpy(), rel=0.10)
