"""Bars for a solid rectangle: one pitch on all four faces, and a second layer if need be."""

import math
from collections.abc import Iterator

from quakespan.bridge.shapes.rectangular import Rectangular
from quakespan.designs.layouts import bar_spacing
from quakespan.designs.layouts.family import BarArrangement, BarRow, ShapeFamily, keys_of
from quakespan.units import MM


def thickness(shape: Rectangular) -> float:
    return min(shape.along_m, shape.across_m)


def arrangements(shape: Rectangular, limits: bar_spacing.BarSpacingLimits) -> Iterator[BarArrangement]:
    for bars in limits.bar_types:
        spans = [limits.bar_spans(size, bars) for size in (shape.along_m, shape.across_m)]
        gap_mm, tier = math.ceil(bar_spacing.clear_distance(bars) / MM - 1e-6), 2 if bars.per_bundle > 1 else 0
        inside, closest = (
            [span[0] - 2 * (bars.size + gap_mm * MM) for span in spans],
            bar_spacing.least_pitch(bars) - bar_spacing.ROUND_OFF,
        )
        for along, across, pitch in bar_spacing.gaps_on_two_faces(
            spans[0], spans[1], bars, limits.widest_pitch(thickness(shape))
        ):
            outer = {"bars": keys_of(bars, count_along=along + 1, count_across=across + 1, corner_diameter_mm=None)}
            area = 2 * (along + across) * bar_spacing.area_of(bars)
            yield BarArrangement(area, tier, bars, pitch, outer | {"inner_bars": None})
            for step in (2, 1):
                gaps = [(along - 2) // step, (across - 2) // step]
                if all(n > 0 and span / n >= closest for span, n in zip(inside, gaps, strict=True)):
                    inner = keys_of(bars, count_along=gaps[0] + 1, count_across=gaps[1] + 1, gap_mm=gap_mm)
                    both = area + 2 * sum(gaps) * bar_spacing.area_of(bars)
                    yield BarArrangement(both, tier + 1, bars, pitch, outer | {"inner_bars": inner})


def bar_rows(shape: Rectangular) -> tuple[BarRow, ...]:
    along, across = shape.bars.count_along - 1, shape.bars.count_across - 1
    return (
        BarRow("legs_along", across, (shape.across_m - 2 * shape.bar_inset) / across),
        BarRow("legs_across", along, (shape.along_m - 2 * shape.bar_inset) / along),
    )


FAMILY = ShapeFamily[Rectangular](lambda shape: shape.along_m * shape.across_m, thickness, arrangements, bar_rows)
