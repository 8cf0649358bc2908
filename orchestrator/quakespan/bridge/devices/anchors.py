"""The anchors that hold a bearing to the deck and to its support."""

from quakespan.bridge.table import Real, Table, number


class Anchors(Table):
    """The anchors of one bearing, all together."""

    tension_kn: Real | None = number(1, 1e6, "design resistance to uplift, while the shear acts too", default=None)


class RubberAnchors(Anchors):
    """The anchors of one rubber bearing, all together. They keep it from sliding."""

    shear_kn: Real | None = number(1, 1e6, "design horizontal resistance", default=None)
