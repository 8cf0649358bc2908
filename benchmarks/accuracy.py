"""A fidelity against the reference one on a seeded family of bridges: the worst error of any support, in per cent.

    python benchmarks/accuracy.py [KIND ...] [--seed N] [--pairs N] [--fidelity fine] [--store FOLDER]

The reference runs take about half an hour of one core. A store keeps them for the next time.
"""

import argparse
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

import family
from common import hardware
from quakespan.analysis.demands import peak_demands
from quakespan.analysis.history.runs import history_cases, read_run, scale_records
from quakespan.analysis.linear.basis import prepare_nonlinear
from quakespan.bridge.reader import read_bridge
from quakespan.ensemble.runner import run_cases
from quakespan.ensemble.store import RunStore

LIMITS = {
    "mean displacement": 2,
    "one record's": 5,
    "mean rotation": 3,
    "largest shear": 3,
    "bearing load": 5,
    "largest device force": 10,
}
SMALL = 0.1  # of the largest displacement, or of the largest horizontal force: the least that one is measured against
BARELY_YIELDED = 0.5  # of θ_y: the least that a plastic rotation is measured against


def demand_table(responses):
    """The demands by member and quantity, with a column for each record. It has each pier's θ_y too."""
    columns = {}
    for record, response in responses.items():
        columns[record] = {row[:2]: row.value for row in peak_demands(response)}
        for (name, _), hinge in response.hinges.items():
            columns[record][response.structure.columns[name].support, "yield_rotation"] = hinge.yield_rotation.min()
    return pd.DataFrame(columns)


def errors(found, reference):
    """The worst error of each kind in `LIMITS`, in per cent, from two tables of demands."""

    def rows(*quantities):
        return [table[table.index.get_level_values(1).isin(quantities)] for table in (found, reference)]

    def means(quantity):
        return [table.droplevel(1).mean(axis=1) for table in rows(quantity)]

    def worst(value, exact, least=0.0):
        relative = np.ravel((value - exact) / np.maximum(exact, least))
        return 100 * max(relative[np.isfinite(relative)], key=abs, default=0.0)

    moved = rows("deck_disp_x", "deck_disp_y")
    least = SMALL * moved[1].mean(axis=1).max()
    (high, exact_high), (low, exact_low) = means("bearing_axial_max"), means("bearing_axial_min")
    devices = ("bearing_force_x", "bearing_force_y", "link_force_x", "link_force_y", "contact_force")
    forces = [table.max(axis=1) for table in rows(*devices)]
    values = (
        worst(*(table.mean(axis=1) for table in moved), least),
        worst(*moved, least),
        worst(*means("plastic_rotation"), BARELY_YIELDED * means("yield_rotation")[1]),
        worst(*(table.max(axis=1) for table in rows("shear", "shear_x", "shear_y"))),
        max(worst(high, exact_high), worst(exact_high + exact_low - low, exact_high), key=abs),
        worst(*forces, SMALL * rows("shear", *devices)[1].max(axis=None)),
    )
    return dict(zip(LIMITS, values, strict=True))


def run(structure, member, fidelity, store, jobs):
    """The responses of the runs that completed, the statuses, and the CPU time."""
    scaling = scale_records(structure, member.records, member.scale)
    cases = history_cases(structure, member.records, scaling, fidelity, to_rest=False)
    runs = [read_run(structure, member.records, scaling, run) for run in run_cases(cases, store, jobs=jobs)]
    responses = {summary.record: response for summary, response in runs if summary.status == "completed"}
    return responses, {summary.record: summary.status for summary, _ in runs}, sum(run.cpu_s for run, _ in runs)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kinds", nargs="*", help="; ".join(family.KINDS))
    parser.add_argument("--seed", type=int, default=2)
    parser.add_argument("--pairs", type=int, default=3)
    parser.add_argument("--fidelity", default="standard")
    parser.add_argument("--store", type=Path)
    parser.add_argument("--jobs", type=int)
    arguments = parser.parse_args()
    print(hardware())
    print(f"| bridge | periods x, y (s) | {' | '.join(LIMITS)} | times faster |")
    table = {}
    with tempfile.TemporaryDirectory() as scratch:
        store = RunStore(arguments.store or scratch)
        for name in arguments.kinds or family.KINDS:
            member = family.member(name, arguments.seed, arguments.pairs)
            vertical = any(motion.z for motion in member.records.motions)
            structure = replace(prepare_nonlinear(read_bridge(member.bridge), vertical).variants[-1], bounds={})
            (found, statuses, quick), (reference, exact_statuses, slow) = (
                run(structure, member, fidelity, store, arguments.jobs)
                for fidelity in (arguments.fidelity, "reference")
            )
            if statuses != exact_statuses:
                print(f"{name}: the runs end differently, {statuses} against {exact_statuses}")
            if not (records := sorted(found.keys() & reference.keys())):
                print(f"{name}: no run completed")
                continue
            table[name] = errors(*(demand_table({key: part[key] for key in records}) for part in (found, reference)))
            periods = ", ".join(f"{structure.modes.dominant(axis):.2f}" for axis in (0, 1))
            cells = " | ".join(f"{value:+.1f}" for value in table[name].values())
            print(f"| {name} | {periods} | {cells} | {slow / quick:.0f} |", flush=True)
    sizes = pd.DataFrame(table).T.abs()
    print(
        pd.DataFrame({"limit": LIMITS, "median": sizes.median(), "worst": sizes.max(), "in": sizes.idxmax()}).round(1)
    )


if __name__ == "__main__":
    main()
