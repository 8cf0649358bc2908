"""Bars for a wall or an I-section: the ends get twice the web's ratio until they are full, and then the web fills."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from quakespan.bridge.shapes.concrete import Bars
from quakespan.bridge.shapes.two_ends import TwoEnds
from quakespan.designs.layouts import bar_spacing
from quakespan.designs.layouts.family import BarArrangement, BarRow, ShapeFamily, keys_of

WEB_SHARE = 0.5  # of the ends' steel ratio
LEAST_WEB_RATIO = 0.002  # EN 1992-1-1 9.6.2
THIN_WEB_BAR_MM = 20  # the thinnest bar of a section sets its hinge length and its hoops' spacing


class _WebReinforcement(NamedTuple):
    """The vertical bars of a web, with their area in m²."""

    area: float
    bars: Bars
    per_face: int


def _areas(shape: TwoEnds) -> tuple[float, float]:
    """The gross areas of both ends together, and of the web."""
    width, length = shape.end
    return 2 * width * length, shape.web_thickness * (shape.length_m - 2 * length)


def _webs(shape: TwoEnds, limits: bar_spacing.BarSpacingLimits, ends: Bars) -> list[_WebReinforcement]:
    """Every web that can lie between ends with these bars, of bars that are no thicker."""
    clear, (near, far) = shape.length_m - 2 * shape.end[1], limits.insets(ends)
    fitting = [
        bars
        for bars in limits.bar_types
        if bars.per_bundle == 1
        and bars.diameter_mm <= ends.diameter_mm
        and limits.bar_spans(shape.web_thickness, bars)[0] >= bar_spacing.least_pitch(bars)
    ]
    return [
        _WebReinforcement(steel, bars, gaps - 1)
        for bars in [bars for bars in fitting if bars.diameter_mm >= THIN_WEB_BAR_MM] or fitting[-1:]
        for gaps in bar_spacing.gaps_over((clear + 2 * near, clear + 2 * far), ends, bar_spacing.WIDEST_PITCH)
        if (steel := 2 * (gaps - 1) * bar_spacing.area_of(bars)) >= LEAST_WEB_RATIO * _areas(shape)[1]
    ]


def _joined(ends: BarArrangement, web: _WebReinforcement, tier: int) -> BarArrangement:
    keys = ends.keys | {"web_bars": keys_of(web.bars, count=web.per_face)}
    return ends._replace(area=ends.area + web.area, tier=tier, keys=keys)


def arrangements(shape: TwoEnds, limits: bar_spacing.BarSpacingLimits) -> Iterator[BarArrangement]:
    (end_area, web_area), greatest = _areas(shape), limits.settings.max_steel_ratio
    fullest: dict[bool, tuple[BarArrangement, list[_WebReinforcement]]] = {}
    for bars in limits.bar_types:
        webs, bundled = _webs(shape, limits, bars), bars.per_bundle > 1
        crosswise, lengthwise = (limits.bar_spans(size, bars) for size in shape.end)
        for across, along, pitch in bar_spacing.gaps_on_two_faces(
            crosswise, lengthwise, bars, limits.widest_pitch(min(shape.end))
        ):
            steel = 4 * (across + along) * bar_spacing.area_of(bars)
            if not webs or web_area <= 0 or steel > greatest * end_area:
                break
            keys = {"bars": keys_of(bars, count_crosswise=across + 1, count_lengthwise=along + 1)}
            ends, wanted = BarArrangement(steel, 0, bars, pitch, keys), WEB_SHARE * steel / end_area * web_area
            # Among webs of about that area, the one with few bars.
            web = min(webs, key=lambda web: abs(math.log(web.area / wanted)) + 0.2 * math.log(web.per_face))
            yield _joined(ends, web, 2 if bundled else 0)
            if bundled not in fullest or steel > fullest[bundled][0].area:
                fullest[bundled] = ends, webs
    for bundled, (ends, webs) in fullest.items():
        yield from (_joined(ends, web, 3 if bundled else 1) for web in webs[::-1] if web.area <= greatest * web_area)


def bar_rows(shape: TwoEnds) -> tuple[BarRow, ...]:
    gaps = shape.bars.count_crosswise - 1, shape.bars.count_lengthwise - 1
    return tuple(
        BarRow(f"legs_{way}", count, (size - 2 * shape.bar_inset) / count)
        for way, count, size in zip(("lengthwise", "crosswise"), gaps, shape.end, strict=True)
    )


FAMILY = ShapeFamily[TwoEnds](
    lambda shape: sum(_areas(shape)), lambda shape: min(*shape.end, shape.web_thickness), arrangements, bar_rows
)
