"""A figure of equal panels, two abreast, under one legend."""

from collections.abc import Sequence

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from quakespan.report.plots.style import LETTER, WIDTH, blank, legend, panel, shortened

LEFT, RIGHT, BELOW, ABOVE, LEGEND = 52.0, 8.0, 32.0, 18.0, 16.0


def panels(
    titles: Sequence[str], xlabel: str, ylabel: str, height: float, columns: int = 2
) -> tuple[Figure, list[Axes]]:
    """One that is left over gets the whole width."""
    rows, pitch = -(-len(titles) // columns), height + ABOVE + (BELOW if xlabel else 20)
    figure, found = blank(WIDTH, LEGEND + rows * pitch), []
    for i, title in enumerate(titles):
        row, column = divmod(i, columns)
        room = WIDTH if i == len(titles) - 1 and not column else WIDTH / columns
        box = (column * room + LEFT, (rows - row) * pitch - ABOVE - height, room - LEFT - RIGHT, height)
        found.append(panel(figure, box, xlabel, ylabel))
        # A title that is wider than its axes reaches back over their labels.
        x, align = (1.0, "right") if 1.1 * LETTER * len(title) > box[2] else (0.5, "center")
        found[-1].set_title(shortened(title[:1].upper() + title[1:], room - RIGHT), x=x, ha=align)
    return figure, found


def shared_legend(figure: Figure, handles: Sequence[Artist], order: Sequence[str] = ()) -> None:
    """Each label once: all of them, or those in `order`."""
    known = {str(handle.get_label()): handle for handle in handles}
    kept = [known[label] for label in order or known if label in known]
    legend(figure, kept, len(kept))
