"""Bars for an oblong: evenly around its spirals, with the fewest in each overlap that lock them together."""

import math
from collections.abc import Iterator

import numpy as np

from quakespan.bridge.shapes.concrete import Bars
from quakespan.bridge.shapes.interlocking import DISTANCES, Interlocking
from quakespan.designs.layouts.bar_spacing import BarSpacingLimits, area_of, gaps_over, least_pitch
from quakespan.designs.layouts.family import BarArrangement, ShapeFamily, keys_of
from quakespan.ec8.confinement import MAX_SPIRAL_DISTANCE

MOST_SPIRALS = 8


def _spiral_count(shape: Interlocking, limits: BarSpacingLimits) -> int:
    """The number of spirals whose centres are as close as 6.2.1.4 asks: the section's own, or else the fewest."""
    reach = (shape.length_m - shape.width_m) / max(limits.core_size(shape.width_m), 1e-9)
    counts = (shape.hoops.count, *range(2, MOST_SPIRALS + 1))
    return next((n for n in counts if DISTANCES[0] <= reach / (n - 1) <= MAX_SPIRAL_DISTANCE), shape.hoops.count)


def _overlap_count(shape: Interlocking, limits: BarSpacingLimits, bars: Bars, spirals: int) -> int | None:
    """The fewest bars in an overlap that stay clear of each other, and of wherever the outside bars may be."""
    for count in (4, 6, 8):
        clear = True
        for hoop in {min(limits.settings.hoop_diameters_mm), max(limits.settings.hoop_diameters_mm)}:
            tables = {
                "bars": shape.bars.model_copy(update=keys_of(bars, count=400, count_overlap=count)),
                "hoops": shape.hoops.model_copy(update={"count": spirals, "diameter_mm": hoop}),
            }
            trial = shape.model_copy(update=tables)
            inside = trial.overlap_bars
            distances = np.linalg.norm(inside[:, None] - np.vstack([inside, trial.outside_bars]), axis=-1)
            np.fill_diagonal(distances, np.inf)
            clear = clear and distances.min() >= least_pitch(bars)
        if clear:
            return count
    return None


def arrangements(shape: Interlocking, limits: BarSpacingLimits) -> Iterator[BarArrangement]:
    spirals = _spiral_count(shape, limits)
    distance = (shape.length_m - shape.width_m) / (spirals - 1)
    for bars in limits.bar_types:
        rings = limits.bar_spans(shape.width_m, bars)
        if not 0 < distance < rings[0] or not (overlap := _overlap_count(shape, limits, bars, spirals)):
            continue
        least, most = (ring * (math.pi + 2 * (spirals - 1) * math.asin(distance / ring)) for ring in rings)
        for count in gaps_over((least, most), bars):
            # Two bars are closest where they lie either side of the notch between two spirals.
            pitch = least / count * math.cos(math.asin(distance / rings[0]))
            if count >= 8 and count % 2 == 0 and pitch >= least_pitch(bars):
                keys = {"bars": keys_of(bars, count=count, count_overlap=overlap), "hoops": {"count": spirals}}
                steel = (count + (spirals - 1) * overlap) * area_of(bars)
                yield BarArrangement(steel, int(bars.per_bundle > 1), bars, pitch, keys)


FAMILY = ShapeFamily[Interlocking](
    lambda shape: shape.width_m * (shape.length_m - (1 - math.pi / 4) * shape.width_m),
    lambda shape: shape.width_m,
    arrangements,
)
