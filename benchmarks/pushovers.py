"""Measures each pushover method against response history, across four bridges, and times it.

python benchmarks/pushovers.py [accuracy] [speed]        (needs the extra `p695`)
"""

import quakespan
from common import SEVEN, VIADUCT, run_parts, time_commands, viaduct

METHODS = ("annex-h", "n2", "mpa", "irsa")
INTENSITIES = (0.12, 0.36)  # a_gR in g: the piers stay elastic or nearly so, and they yield


def held(heights_m, span_m=50.0):
    """The viaduct's deck and columns, with guides at its abutments."""
    bridge = viaduct(heights_m, spans_m=[span_m] * (len(heights_m) + 1))
    return bridge | {"bearings": {"pad": {"type": "sliding", "slides": "along"}}}


BRIDGES = {
    "regular": held([12.0, 12.0, 12.0], 40.0),
    "irregular": held([14.0, 7.0, 21.0]),
    "irregular, ends on pads": viaduct([18.0, 7.0, 14.0], spans_m=[40.0] * 4),
    "long": held([9.0, 12.0, 16.0, 20.0, 14.0, 10.0, 13.0, 18.0, 22.0, 15.0, 10.0]),
}


def errors(bridge, records, folder=None):
    """By method: the error of the peak deck displacement across, and the mean error at the supports."""
    result = quakespan.pushover(bridge, "irsa", "y", folder, records=records)
    return result, result.comparison.groupby(["method", "pattern"], sort=False)[["peak_error", "mean_error"]].first()


def accuracy(folder):
    quakespan.records.match(VIADUCT, SEVEN, folder / "set", periods_s=(0.1, 4.0), margin=2**0.5)
    print("| bridge | a_gR | " + " | ".join(METHODS) + " | N2, uniform | N2, first mode | advice |")
    for name, bridge in BRIDGES.items():
        for level in INTENSITIES:
            result, found = errors(bridge | {"site": bridge["site"] | {"agr_g": level}}, folder / "set" / "set.csv")
            keys = [*((method, "") for method in METHODS), ("n2", "uniform"), ("n2", "first-mode")]
            cells = (f"{100 * found.peak_error[key]:+.0f} ({100 * found.mean_error[key]:.0f})" for key in keys)
            rotation = result.demands.query("quantity == 'plastic_rotation'")["value"].max()
            print(f"| {name} | {level} | {' | '.join(cells)} | {', '.join(result.recommended)} | θ_p = {rotation:.4f}")


def speed(folder):
    lines = {m: ["pushover", VIADUCT, "--method", m, "--direction", "y", "--out", folder / m] for m in METHODS}
    time_commands(lines)


if __name__ == "__main__":
    run_parts(accuracy, speed)
