"""Bars for a hollow circle: pairs at its two faces, or the outer face alone if the wall is too thin for both."""

import math
from collections.abc import Iterator
from itertools import product

from quakespan.bridge.shapes.hollow_circular import HollowCircular
from quakespan.designs.layouts.bar_spacing import BarSpacingLimits, area_of, chord, least_pitch, ring_counts
from quakespan.designs.layouts.family import BarArrangement, BarRow, ShapeFamily, keys_of


def arrangements(shape: HollowCircular, limits: BarSpacingLimits) -> Iterator[BarArrangement]:
    bar_types = limits.bar_types
    paired = [bars for bars in bar_types if limits.bar_spans(shape.thickness_m, bars)[0] >= least_pitch(bars)]
    for bars in paired:
        rings = limits.bar_spans(shape.diameter_m, bars)
        counts = ring_counts(rings, bars, limits.widest_pitch(shape.thickness_m))
        # A thin wall leaves the count little freedom, so inner bars one size down fill the steps between sizes.
        sizes = [inner for inner in paired if inner.per_bundle == bars.per_bundle and inner.size <= bars.size]
        for inner, count in product(sizes[-2:], counts):
            pitch = chord(shape.diameter_m - 2 * (shape.thickness_m - limits.insets(inner)[0]), count)
            if pitch >= least_pitch(inner):
                keys = {"bars": keys_of(bars, count=count), "inner_bars": keys_of(inner, count=count)}
                steel = count * (area_of(bars) + area_of(inner))
                yield BarArrangement(steel, int(bars.per_bundle > 1), bars, pitch, keys, mixed=inner != bars)
    if paired:
        return
    for bars in bar_types:
        rings = limits.bar_spans(shape.diameter_m, bars)
        if limits.insets(bars)[1] + bars.size / 2 + limits.cover <= shape.thickness_m:
            for count in ring_counts(rings, bars):
                alone = {"bars": keys_of(bars, count=count), "inner_bars": None, "hoops": {"cross_ties": 0}}
                pitch = chord(rings[0], count)
                yield BarArrangement(count * area_of(bars), int(bars.per_bundle > 1), bars, pitch, alone)


def bar_rows(shape: HollowCircular) -> tuple[BarRow, ...]:
    if shape.inner_bars is None:
        return ()
    count = min(shape.bars.count, shape.inner_bars.count)
    ring = shape.diameter_m - 2 * (shape.thickness_m - shape.inner_inset)
    return (BarRow("cross_ties", count, math.pi * ring / count, offset=0),)


FAMILY = ShapeFamily[HollowCircular](
    lambda shape: math.pi * shape.thickness_m * (shape.diameter_m - shape.thickness_m),
    lambda shape: shape.thickness_m,
    arrangements,
    bar_rows,
)
