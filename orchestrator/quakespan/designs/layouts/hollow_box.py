"""Bars for a hollow box: pairs at the two faces of every wall, at one pitch."""

from collections.abc import Iterator

from quakespan.bridge.shapes.hollow_box import HollowBox
from quakespan.designs.layouts.bar_spacing import BarSpacingLimits, area_of, gaps_on_two_faces, least_pitch
from quakespan.designs.layouts.family import BarArrangement, BarRow, ShapeFamily, keys_of


def _hole(shape: HollowBox) -> tuple[float, float]:
    tx, ty = shape.thicknesses
    return shape.along_m - 2 * tx, shape.across_m - 2 * ty


def area(shape: HollowBox) -> float:
    x, y = _hole(shape)
    return shape.along_m * shape.across_m - x * y


def thickness(shape: HollowBox) -> float:
    return min(shape.thicknesses)


def arrangements(shape: HollowBox, limits: BarSpacingLimits) -> Iterator[BarArrangement]:
    for bars in limits.bar_types:
        if limits.bar_spans(thickness(shape), bars)[0] < least_pitch(bars):
            continue
        near, far = limits.insets(bars)
        first, second = ((size + 2 * near, size + 2 * far) for size in _hole(shape))
        for along, across, pitch in gaps_on_two_faces(first, second, bars, limits.widest_pitch(thickness(shape))):
            keys = {"bars": keys_of(bars, count_along=along + 3, count_across=across + 3)}
            yield BarArrangement(4 * (along + across + 2) * area_of(bars), int(bars.per_bundle > 1), bars, pitch, keys)


def bar_rows(shape: HollowBox) -> tuple[BarRow, ...]:
    gaps = shape.bars.count_along - 3, shape.bars.count_across - 3
    return tuple(
        BarRow(f"cross_ties_{way}", count, (size + 2 * shape.bar_inset) / count, offset=-1)
        for way, count, size in zip(("along", "across"), gaps, _hole(shape), strict=True)
    )


FAMILY = ShapeFamily[HollowBox](area, thickness, arrangements, bar_rows)
