"""A seeded family of bridges with every section shape, layout, bearing and link, each with its own records.

The kinds are fixed. The seed draws the spans, the heights, the masses, the records and their strength.
"""

import copy
import functools
import sys
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from common import viaduct
from quakespan.motions.record import Component, RecordSet
from quakespan.motions.sets import read_set

sys.path.append(str(Path(__file__).resolve().parents[1] / "tests"))
from examples import CIRCLE, RECTANGLE
from section_examples import SHAPES

SECTIONS = SHAPES | {"circle": viaduct()["sections"]["column"], "slim": CIRCLE, "rectangle": RECTANGLE}
RUBBER = {"diameter_mm": 900, "rubber_mm": 240, "layer_mm": 12, "shear_modulus_mpa": 0.7}
PAD = viaduct()["bearings"]["pad"]
BEARINGS = {
    "pad": PAD | {"rubber_mm": 240, "length_mm": 600},
    "big pad": PAD | {"length_mm": 900, "width_mm": 900, "rubber_mm": 192, "layer_mm": 16},
    "fixed": {"type": "fixed"},
    "guided": {"type": "sliding", "slides": "along"},
    "free": {"type": "sliding", "slides": "both"},
    "lead": {"type": "lead-rubber", "lead_diameter_mm": 160, **RUBBER},
    "high damping": {"type": "high-damping", "damping_ratio": 0.15, **RUBBER},
    "slider": {"type": "flat-slider", "friction_ratio": 0.05},
    "pendulum": {"type": "friction-pendulum", "friction_ratio": 0.06, "radius_m": 2.5},
}
LINKS = {
    "steel": {"type": "hysteretic-damper", "direction": "both", "yield_kn": 500, "stiffness_kn_per_m": 4e4},
    "viscous": {
        "type": "viscous-damper",
        "direction": "along",
        "force_kn": 900,
        "exponent": 0.3,
        "stiffness_kn_per_m": 1e5,
    },
    "unit": {"type": "shock-transmitter", "stiffness_kn_per_m": 2e5, "force_limit_kn": 3000},
    "cable": {"type": "seismic-link", "slack_mm": 15, "stiffness_kn_per_m": 5e4},
    "key": {"type": "shear-key", "slack_mm": 25, "stiffness_kn_per_m": 2e5},
    "tie": {"type": "holding-down", "stiffness_kn_per_m": 2e5},
}
LONGEST_RECORD = 41.0  # s, to keep the reference runs short


def on(use, spacing=8.0):
    return {"bearings": {"use": use, "count": 2, "spacing_m": spacing}}


def linked(use):
    return {"links": {"use": use}}


BUILT_IN = {"connection": "monolithic"}
TWO_COLUMNS = {"columns": {"count": 2, "spacing_m": 6.0}}
CAP = {"cap": {"width_m": 1.8, "depth_m": 1.5, "length_m": 9.0}}
FOOTING = {
    "foundation": {
        "along_kn_per_m": 6e5,
        "across_kn_per_m": 6e5,
        "rocking_along_knm_per_rad": 2e7,
        "rocking_across_knm_per_rad": 2e7,
        "mass_t": 120,
    }
}
BACKFILL = {"gap_mm": 30, "backfill": {"stiffness_kn_per_m": 3e5, "yield_kn": 5000}}
HEAD = {"head_mass_t": 30}

# The section, the range of heights in m, the piers' keys, the abutments' keys, and what else is special.
KINDS = {
    "circles": ("circle", (7, 13), BUILT_IN, on("pad", 4.0), {}),
    "short circles": ("circle", (5, 7), BUILT_IN, on("guided"), {}),
    "rectangles": ("rectangle", (7, 11), BUILT_IN, on("pad"), {}),
    "layered bars": ("layered", (6, 9), on("fixed", 1.5) | HEAD, on("guided"), {}),
    "bundled bars": ("bundled", (7, 11), BUILT_IN | {"strain_penetration": True}, on("pad"), {}),
    "interlocking": ("oblong", (7, 11), BUILT_IN, on("free"), {}),
    "wall": ("wall", (7, 10), BUILT_IN, on("pad"), {}),
    "wall, fixed bearings": ("wall", (6, 9), on("fixed", 4.0), on("guided"), {}),
    "I-section": ("I", (9, 14), BUILT_IN, on("pad"), {}),
    "boxes": ("box", (12, 20), BUILT_IN, on("guided"), {}),
    "tall boxes": ("box", (32, 45), BUILT_IN, on("free"), {}),
    "tall rings": ("tied ring", (25, 35), on("fixed", 2.5) | HEAD, on("guided"), {}),
    "rings in water": ("ring", (16, 24), BUILT_IN | {"water_depth_m": 12.0}, on("pad"), {}),
    "steel tubes": ("tube", (7, 10), BUILT_IN, on("pad"), {}),
    "steel boxes": ("steel box", (7, 10), BUILT_IN, on("guided"), {}),
    "bents": ("slim", (6, 10), BUILT_IN | TWO_COLUMNS, on("pad"), {}),
    "capped bents": ("slim", (6, 9), on("fixed", 5.0) | TWO_COLUMNS | CAP, on("pad"), {}),
    "curved and skewed": ("slim", (7, 10), BUILT_IN | TWO_COLUMNS, on("pad") | {"skew_deg": 25}, {"radius": 150}),
    "Takeda hinges": ("circle", (7, 12), BUILT_IN | {"model": "takeda"}, on("pad"), {}),
    "footings": ("circle", (7, 12), BUILT_IN | FOOTING, on("pad"), {}),
    "pads": ("circle", (7, 12), on("big pad", 3.0) | HEAD, on("pad", 4.0), {}),
    "girders on pads": ("slim", (6, 9), on("pad", 6.0) | TWO_COLUMNS | CAP, on("pad"), {"jointed": True}),
    "wave": ("circle", (7, 12), BUILT_IN, on("pad"), {"wave": 400}),
    "slow wave, walls": ("wall", (7, 10), BUILT_IN, on("guided"), {"wave": 200}),
    "vertical motion": ("circle", (7, 12), BUILT_IN, on("pad"), {"vertical": True}),
    "lead-rubber": ("circle", (7, 12), on("lead", 3.0) | HEAD, on("lead"), {}),
    "high-damping rubber": ("box", (14, 22), on("high damping", 3.0) | HEAD, on("high damping"), {}),
    "pendulums, dampers": ("circle", (7, 10), on("pendulum", 3.0) | HEAD, on("pendulum") | linked("viscous"), {}),
    "steel dampers": ("circle", (7, 12), on("big pad", 3.0) | HEAD, on("free") | linked("steel"), {}),
    "shock transmitters": ("circle", (8, 12), BUILT_IN, on("guided") | linked("unit"), {}),
    "cables": ("circle", (8, 12), BUILT_IN, on("pad") | linked("cable"), {}),
    "keys, backfill": ("circle", (8, 12), BUILT_IN, on("pad") | linked("key") | BACKFILL, {}),
    "sliders, ties": ("circle", (7, 11), BUILT_IN, on("slider") | linked("tie"), {}),
    "pounding": ("circle", (7, 12), BUILT_IN, on("pad"), {"pounding": True}),
    "twelve spans": ("circle", (7, 14), BUILT_IN, on("guided"), {"spans": 12}),
}


@dataclass(frozen=True)
class Member:
    name: str
    bridge: dict
    records: RecordSet
    scale: float


@functools.cache
def _motions():
    sets = (read_set(name) for name in ("p695-far-field", "p695-near-field"))
    return [motion for records in sets for motion in records.motions if motion.x.duration <= LONGEST_RECORD]


def _bridge(name, random):
    section, heights, pier, abutment, special = copy.deepcopy(KINDS[name])
    count = special.get("spans", 4 if special.get("pounding") else int(random.integers(2, 5)))
    span = random.uniform(28, 42)
    bridge = viaduct(
        spans_m=[round(span * (0.8 if count > 2 and i in (0, count - 1) else 1), 1) for i in range(count)],
        mass_t_per_m=round(random.uniform(14, 21), 1),
        width_m=12.0,
    )
    piers = [
        {"name": f"P{i}", "type": "pier", "height_m": round(random.uniform(*heights), 1), "section": "s", **pier}
        for i in range(1, count)
    ]
    if special.get("pounding"):
        del piers[1]["connection"]
        piers[1] |= on("pad", 5.0) | HEAD | {"joint": True, "gap_mm": 20, "pounding": {}}
    if special.get("jointed"):
        bridge["deck"]["continuity"] = "simply-supported"
    if "radius" in special:
        bridge["deck"]["radius_m"] = special["radius"]
    supports = [{"name": "A1", "type": "abutment", **abutment}, *piers, {"name": "A2", "type": "abutment", **abutment}]

    def used(kind, tables):
        return {support[kind]["use"]: tables[support[kind]["use"]] for support in supports if kind in support}

    return bridge | {
        "name": name,
        "sections": {"s": SECTIONS[section]},
        "bearings": used("bearings", BEARINGS),
        "links": used("links", LINKS),
        "supports": supports,
        "analysis": {"wave_speed_m_per_s": special["wave"]} if "wave" in special else {},
    }


def member(name, seed, pairs):
    """One bridge of the family, under so many pairs whose mean peak acceleration is 0.25 to 0.55 g."""
    random = np.random.default_rng([seed, list(KINDS).index(name)])
    bridge, peak = _bridge(name, random), random.uniform(0.25, 0.55) * 9.81
    motions = [_motions()[i] for i in random.permutation(len(_motions()))[:pairs]]
    if KINDS[name][-1].get("vertical"):
        # The pairs have no vertical component, so one is made from x: weaker, and twice as quick.
        motions = [replace(m, z=Component("z", m.x.dt / 2, 0.6 * m.x.acceleration)) for m in motions]
    scale = peak / np.mean([max(motion.x.pga, motion.y.pga) for motion in motions])
    return Member(name, bridge, RecordSet(name, tuple(motions)), round(float(scale), 2))
