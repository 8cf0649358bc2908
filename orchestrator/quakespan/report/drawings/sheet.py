"""A sheet to draw on, in points from its lower left corner."""

from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.transforms import Affine2D
from numpy.typing import ArrayLike

from quakespan.report.plots.style import CONCRETE, INK, MUTED, blank

Point = tuple[float, float]


class Pen(NamedTuple):
    """The style of an outline and its fill. A higher layer is drawn over a lower one."""

    colour: str
    width: float
    fill: str = "none"
    dashes: Any = "solid"
    layer: int = 2

    def legend_entry(self, label: str) -> Line2D:
        return Line2D([], [], color=self.colour, lw=self.width, ls=self.dashes, label=label)


SOLID = Pen(INK, 0.7, CONCRETE, layer=1)
THIN = Pen(MUTED, 0.4)
AXIS = Pen(MUTED, 0.4, dashes=(0, (18, 4, 2, 4)))


class Sheet:
    """A figure for line drawings. All that one pen draws becomes one artist, which keeps a large drawing quick."""

    def __init__(self, width: float, height: float) -> None:
        self._figure = blank(width, height)
        self._points = Affine2D().scale(1 / width, 1 / height) + self._figure.transFigure
        self._paths: dict[Pen, list[Path]] = defaultdict(list)

    def draw(self, pen: Pen, points: ArrayLike | Path) -> None:
        self._paths[pen].append(points if isinstance(points, Path) else Path(points))

    def box(self, pen: Pen, left: float, bottom: float, right: float, top: float) -> None:
        corners = [(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)]
        self.draw(pen, Path(corners, closed=True))

    def text(self, x: float, y: float, text: str, ha: str = "center", **style: Any) -> None:
        """Writes a text with its baseline at `y`."""
        self._figure.text(x, y, text, transform=self._points, ha=ha, **style)

    def marks(self, points: list[Point], **style: Any) -> Line2D:
        line = Line2D(*zip(*points, strict=True), transform=self._points, linestyle="none", zorder=5, **style)
        self._figure.add_artist(line)
        return line

    def dimension(self, start: Point, end: Point, label: str, at: float = 0.5) -> None:
        """Draws a dimension line, with its label at the fraction `at` of its length.

        The label is above a horizontal line, and on the right of a vertical one.
        """
        self.draw(THIN, [start, end])
        level = start[1] == end[1]
        for x, y in (start, end):
            for across, up in ((0, 4) if level else (4, 0), (2, 2)):
                self.draw(THIN, [(x - across, y - up), (x + across, y + up)])
        x, y = np.average([start, end], axis=0, weights=(1 - at, at))
        if level:
            self.text(x, y + 3, label, size=7.5)
        else:
            self.text(x + 3, y - 2.5, label, "left", size=7.5)

    def compass(self, x: float, y: float, upward: str, turn: float = 0.0) -> None:
        """Draws arrows for x and for the axis that points up the sheet, turned anticlockwise by `turn`."""
        for name, angle in (("x", turn), (upward, turn + np.pi / 2)):
            transform = Affine2D().rotate(angle).translate(x, y).transform
            self.draw(THIN, transform([(0, 0), (14, 0)]))
            self.draw(THIN, transform([(10, -2), (14, 0), (10, 2)]))
            across, up = transform([(19.5, 0)])[0]
            self.text(across, up - 2, name, color=MUTED)

    def finish(self) -> Figure:
        for pen, paths in self._paths.items():
            style = {"ec": pen.colour, "fc": pen.fill, "lw": pen.width, "ls": pen.dashes, "zorder": pen.layer}
            self._figure.add_artist(PathPatch(Path.make_compound_path(*paths), transform=self._points, **style))
        return self._figure
