"""Draws an axis with one tick that moves along it. Making a tick for each place is most of the time of a plot."""

from matplotlib.artist import Artist
from matplotlib.axis import Axis
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure


class _QuickAxis(Artist):
    """What an axis draws, if all its ticks look alike and its label has a fixed place."""

    def __init__(self, axis: Axis):
        super().__init__()
        self._axis = axis
        self.set_zorder(axis.get_zorder())

    def draw(self, renderer: RendererBase) -> None:
        axis, formatter = self._axis, self._axis.get_major_formatter()
        places = axis.get_majorticklocs()
        labels = formatter.format_ticks(list(places))
        if formatter.get_offset() or len(axis.get_minorticklocs()):
            axis.set_visible(True)
            axis.draw(renderer)
            return
        low, high = sorted(axis.get_view_interval())
        margin, tick = 1e-10 * (high - low), axis.get_major_ticks(1)[0]
        renderer.open_group("axis")
        for place, label in zip(places, labels, strict=True):
            if low - margin <= place <= high + margin:
                tick.update_position(place)
                tick.label1.set_text(label)
                tick.draw(renderer)
        axis.label.draw(renderer)
        renderer.close_group("axis")


def use_quick_axes(figure: Figure) -> None:
    """Prepares a finished figure of `panel`s to be drawn once, more quickly, and with the same look."""
    for axes in figure.axes:
        for axis in (axes.xaxis, axes.yaxis):
            if axes.axison and axis.get_visible():
                axes.add_artist(_QuickAxis(axis))
                axis.set_visible(False)
