"""How close together, and how far apart, longitudinal bars may be."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from quakespan.bridge.design import DesignSettings
from quakespan.bridge.shapes.concrete import Bars
from quakespan.ec8.confinement import max_leg_spacing
from quakespan.sections.geometry import bar_area
from quakespan.units import MM

# EN 1992-1-1 8.2 asks for a diameter, and 37 mm with 32 mm aggregate. The rest is for staggered laps.
LEAST_CLEAR, CLEAR_DIAMETERS = 50 * MM, 1.5
WIDEST_PITCH = 200 * MM
THICKEST_BUNDLE = 55 * MM  # EN 1992-1-1 8.9.1
HOOP_SHARE = 0.25  # of the bar's diameter (EN 1992-1-1 9.5.3)
ROUND_OFF = 1e-9


def area_of(bars: Bars) -> float:
    """The area of one bar or bundle, in m²."""
    return bar_area(bars.size)


def clear_distance(bars: Bars) -> float:
    return max(LEAST_CLEAR, CLEAR_DIAMETERS * bars.diameter_mm * MM, bars.size)


def least_pitch(bars: Bars) -> float:
    return bars.width + clear_distance(bars)


def hoops_for(size: float, settings: DesignSettings) -> list[float]:
    """The diameters in mm of the hoops that may hold a bar of `size` m, thinnest first."""
    return sorted({hoop for hoop in settings.hoop_diameters_mm if hoop * MM >= HOOP_SHARE * size - ROUND_OFF})


@dataclass(frozen=True)
class BarSpacingLimits:
    """The limits on where the bars of a section may lie.

    They hold with every allowed hoop, since the hoops are chosen after the bars and move them.
    """

    settings: DesignSettings
    cover: float
    confinable: bool  # whether bars are also within b_min/3, so that legs that close can hook on them

    @property
    def bar_types(self) -> list[Bars]:
        """Every bar and bundle that may be used."""
        sizes = sorted(set(self.settings.bar_diameters_mm))
        candidates = (Bars(diameter_mm=size, per_bundle=count) for count in (1, 2, 3) for size in sizes)
        return [bars for bars in candidates if bars.size <= THICKEST_BUNDLE and hoops_for(bars.size, self.settings)]

    def core_size(self, size: float) -> float:
        """The least that a core can measure between its hoop's centre lines."""
        return size - 2 * self.cover - max(self.settings.hoop_diameters_mm) * MM

    def insets(self, bars: Bars) -> tuple[float, float]:
        """The least and the greatest distance from a face to the bars' centres."""
        inset, hoops = self.cover + bars.size / 2, self.settings.hoop_diameters_mm
        return inset + min(hoops) * MM, inset + max(hoops) * MM

    def bar_spans(self, size: float, bars: Bars) -> tuple[float, float]:
        """The least and the greatest distance between the bars at two opposite faces."""
        near, far = self.insets(bars)
        return size - 2 * far, size - 2 * near

    def widest_pitch(self, least_size: float) -> float:
        """The widest pitch of bars that legs hold, in a part whose smallest dimension is `least_size`."""
        return max_leg_spacing(self.core_size(least_size)) if self.confinable else WIDEST_PITCH


def gaps_over(spans: tuple[float, float], bars: Bars, widest: float = WIDEST_PITCH) -> range:
    """The numbers of equal gaps that can fill a line whose length is anywhere between the two spans."""
    if min(*spans, widest) <= 0:
        return range(0)
    return range(math.ceil(max(spans) / widest - ROUND_OFF), math.floor(min(spans) / least_pitch(bars) + ROUND_OFF) + 1)


def ring_counts(diameters: tuple[float, float], bars: Bars, widest: float = WIDEST_PITCH) -> list[int]:
    """The even numbers of bars that can fill a circle whose diameter is anywhere between the two."""
    counts = gaps_over((math.pi * diameters[0], math.pi * diameters[1]), bars, widest)
    return [n for n in counts if n >= 6 and n % 2 == 0 and chord(min(diameters), n) >= least_pitch(bars)]


def chord(diameter: float, count: int) -> float:
    return diameter * math.sin(math.pi / count)


def gaps_on_two_faces(
    first: tuple[float, float], second: tuple[float, float], bars: Bars, widest: float
) -> Iterator[tuple[int, int, float]]:
    """The gaps on two faces with these spans, and the least pitch, as bars are added where they are furthest apart."""
    first_range, second_range = gaps_over(first, bars, widest), gaps_over(second, bars, widest)
    first_gaps, second_gaps = first_range.start, second_range.start
    while first_gaps in first_range and second_gaps in second_range:
        pitches = min(first) / first_gaps, min(second) / second_gaps
        yield first_gaps, second_gaps, min(pitches)
        # Equal faces keep equal bars.
        both = math.isclose(*pitches) and first_range == second_range
        first_fits, second_fits = first_gaps + 1 in first_range, second_gaps + 1 in second_range
        first_grows = first_fits and (pitches[0] >= pitches[1] or not second_fits)
        first_gaps += 1 if both or first_grows else 0
        second_gaps += 1 if both or not first_grows else 0
