"""A page's figures by name. Each is drawn only when it is asked for."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence

from markupsafe import Markup
from matplotlib.figure import Figure

from quakespan.report.plots.svg import SvgInliner

Plot = Callable[[], Figure]
Plots = dict[str, Plot]
Drawn = Mapping[str, Markup]  # the SVG of figures, by name


def numbered(name: str, plots: Sequence[Plot]) -> Plots:
    """The sheets of one drawing, as `name`, `name_2` and so on."""
    return {f"{name}_{i}" if i > 1 else name: plot for i, plot in enumerate(plots, 1)}


def slugs(names: Iterable[str]) -> dict[str, str]:
    """A unique snake-case identifier for each name that the user chose."""
    by_name: dict[str, str] = {}
    for name in names:
        slug = stem = "_".join(re.findall(r"[a-z0-9]+", name.lower())) or "unnamed"
        count = 1
        while slug in by_name.values():
            count += 1
            slug = f"{stem}_{count}"
        by_name[name] = slug
    return by_name


def draw_early(plots: Plots) -> Drawn:
    """The SVG of some of a page's figures, for `PageFigures` to use later."""
    svg = SvgInliner(prefix="e")
    return {name: svg(plot()) for name, plot in plots.items()}


class PageFigures:
    """A page's figures, which templates know as `plots`: `"name" in plots`, and `plots.draw("name")` for the SVG."""

    def __init__(self, plots: Plots, same_page: "PageFigures | None" = None, drawn: Drawn | None = None):
        self._plots, self._drawn = plots, drawn or {}
        self._svg: SvgInliner = same_page._svg if same_page else SvgInliner()  # it keeps the ids of one page apart

    def __contains__(self, name: str) -> bool:
        return name in self._plots

    def draw(self, name: str) -> Markup:
        return self._drawn.get(name) or self._svg(self._plots[name]())

    def sheets(self, name: str) -> list[Markup]:
        """The SVG of each sheet of a drawing that was `numbered`."""
        return [self.draw(sheet) for sheet in self._plots if re.fullmatch(rf"{name}(_\d+)?", sheet)]
