"""How a concrete section's hoops hold its core and its bars, as the detailing rules see it. In m."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from quakespan.units import Array


class Legs(NamedTuple):
    """The steel of one set of hoops that confines in one direction."""

    axis: int | None  # along which it runs; None if that turns with a round section
    area: float  # A_sw, or A_sp of a round hoop
    width: float  # b, or D_sp
    distance: float | None = None  # the greatest s_T, where ties cross a face
    circular: bool = False
    part: str = ""


class RestrainedFace(NamedTuple):
    """A row of bars that only ties can keep from buckling. Each figure is that of the worst tie."""

    axis: int | None  # along which the ties run
    distance: float  # s_T
    bars_per_tie: int  # 1 if every bar is held, 2 if alternate ones are
    held_area: float  # ΣA_s
    part: str = ""


class Untied(NamedTuple):
    """Bars for which a bridge file can describe no ties."""

    part: str
    bars: int
    advice: str
    essential: bool = False  # whether they are certain to buckle without ties


class Footprint(NamedTuple):
    """What a column brings to a joint."""

    widths: tuple[float, float]  # square to sway along x, and along y
    rounded: bool = False
    solid: bool = True


@dataclass(frozen=True, kw_only=True)
class HoopLayout:
    """A concrete section's hoops and the bars that they hold, as the detailing rules need them."""

    core_area: float  # A_cc
    least_core: float  # the core's smallest dimension, to the hoops' centre line
    bar_diameter: float  # d_bL: the thinnest bar that the hoops hold
    legs: tuple[Legs, ...]
    footprint: Footprint
    faces: tuple[RestrainedFace, ...] = ()
    untied: tuple[Untied, ...] = ()
    cross_ties: bool = False
    hook: int | None = None  # the lesser angle of a cross-tie's two hooks, if the file gives it
    second_layer: int = 0  # bars within the core that touch no hoop
    slenderness: float | None = None  # of a hollow pier's walls
    box: bool = False
    corner_gap: float | None = None  # between the legs that bound a box's corners
    spiral_distance: float | None = None  # between the centres of interlocking spirals
    assumption: str = ""  # what the standard leaves open for this shape

    def turned(self) -> "HoopLayout":
        """A copy with x and y exchanged."""
        return replace(
            self,
            legs=tuple(legs._replace(axis=_other(legs.axis)) for legs in reversed(self.legs)),
            faces=tuple(face._replace(axis=_other(face.axis)) for face in reversed(self.faces)),
            footprint=self.footprint._replace(widths=self.footprint.widths[::-1]),
        )


def _other(axis: int | None) -> int | None:
    return None if axis is None else 1 - axis


def tied_face(axis: int, places: Array, bars: int, area: float, end_area: float, behind: float = 0.0) -> RestrainedFace:
    """A row of evenly spaced bars of that `area`, with ties at `places`, which include the two end bars.

    A tie holds its own bar, half of the free ones on either side, and its share of the area `behind` the row.
    """
    gaps = np.diff(places)
    steps = np.rint(gaps / gaps.sum() * (bars - 1))
    shares = (np.append(steps, 0) + np.append(0, steps)) / 2
    held = shares * (area + behind / (bars - 1))
    held[[0, -1]] += end_area - area / 2
    return RestrainedFace(axis, float(gaps.max()), int(steps.max()), float(held.max()))
