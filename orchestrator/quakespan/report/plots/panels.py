"""A figure of equal panels, side by side, under their legends."""

from collections.abc import Sequence

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from quakespan.report.plots.style import LETTER, WIDTH, blank, legend, panel, shortened

LEFT, RIGHT, BELOW, ABOVE, LEGEND = 52.0, 8.0, 32.0, 18.0, 16.0
HANDLE, LINE = 36.0, 12.0  # the width of an entry in a legend without its label, and its height


def panels(
    titles: Sequence[str],
    xlabel: str,
    ylabel: str,
    height: float,
    columns: int = 2,
    head: float = LEGEND,
    stretch: bool = True,
) -> tuple[Figure, list[Axes]]:
    """`head` is the room for legends. With `stretch`, one that is left over gets the whole width."""
    rows, pitch = -(-len(titles) // columns), height + ABOVE + (BELOW if xlabel else 20)
    figure, found = blank(WIDTH, head + rows * pitch), []
    left = LEFT if ylabel else LEFT - 14
    for i, title in enumerate(titles):
        row, column = divmod(i, columns)
        room = WIDTH if stretch and i == len(titles) - 1 and not column else WIDTH / columns
        box = (column * room + left, (rows - row) * pitch - ABOVE - height, room - left - RIGHT, height)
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


def second_legend(figure: Figure, handles: Sequence[Artist], labels: Sequence[str]) -> None:
    """Under the shared one, for names that the user chose."""
    if labels:
        texts, place = [shortened(own, WIDTH - HANDLE) for own in labels], (0.5, 1 - LEGEND / figure.bbox.height)
        look = {"frameon": False, "borderaxespad": 0, "borderpad": 0, "columnspacing": 1.4}
        columns = -(-len(labels) // _lines(labels))
        figure.legend(handles, texts, loc="upper center", bbox_to_anchor=place, ncols=columns, **look)


def second_legend_height(labels: Sequence[str]) -> float:
    return LINE * _lines(labels)


def _lines(labels: Sequence[str]) -> int:
    abreast = max(int(WIDTH / (HANDLE + LETTER * max(map(len, labels), default=0))), 1)
    return -(-len(labels) // abreast)
