"""A figure of equal panels, side by side, under their legends."""

from collections.abc import Sequence

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from quakespan.report.plots.style import LETTER_WIDTH, WIDTH, blank, legend, panel, shortened

LEFT, RIGHT, BELOW, ABOVE, LEGEND_HEIGHT = 52.0, 8.0, 32.0, 18.0, 16.0
HANDLE_WIDTH, LINE_HEIGHT = 36.0, 12.0  # of an entry in a legend, without its label


def panels(
    titles: Sequence[str],
    xlabel: str,
    ylabel: str,
    height: float,
    columns: int = 2,
    head: float = LEGEND_HEIGHT,
    stretch: bool = True,
) -> tuple[Figure, list[Axes]]:
    """A figure with a panel for each title, and the panels' axes.

    `head` is the height kept for legends. With `stretch`, a last panel that is alone in its row gets the whole width.
    """
    rows, pitch = -(-len(titles) // columns), height + ABOVE + (BELOW if xlabel else 20)
    figure, all_axes = blank(WIDTH, head + rows * pitch), []
    left = LEFT if ylabel else LEFT - 14
    for i, title in enumerate(titles):
        row, column = divmod(i, columns)
        width = WIDTH if stretch and i == len(titles) - 1 and not column else WIDTH / columns
        box = (column * width + left, (rows - row) * pitch - ABOVE - height, width - left - RIGHT, height)
        all_axes.append(panel(figure, box, xlabel, ylabel))
        # A title that is wider than its axes reaches back over their labels.
        x, align = (1.0, "right") if 1.1 * LETTER_WIDTH * len(title) > box[2] else (0.5, "center")
        all_axes[-1].set_title(shortened(title[:1].upper() + title[1:], width - RIGHT), x=x, ha=align)
    return figure, all_axes


def shared_legend(figure: Figure, handles: Sequence[Artist], order: Sequence[str] = ()) -> None:
    """Adds one legend for all the panels, with each label once: all of them, or only those in `order`."""
    by_label = {str(handle.get_label()): handle for handle in handles}
    kept = [by_label[label] for label in order or by_label if label in by_label]
    legend(figure, kept, len(kept))


def second_legend(figure: Figure, handles: Sequence[Artist], labels: Sequence[str]) -> None:
    """Adds a legend under the shared one, for names that the user chose."""
    if labels:
        texts = [shortened(label, WIDTH - HANDLE_WIDTH) for label in labels]
        place = (0.5, 1 - LEGEND_HEIGHT / figure.bbox.height)
        style = {"frameon": False, "borderaxespad": 0, "borderpad": 0, "columnspacing": 1.4}
        columns = -(-len(labels) // _legend_rows(labels))
        figure.legend(handles, texts, loc="upper center", bbox_to_anchor=place, ncols=columns, **style)


def second_legend_height(labels: Sequence[str]) -> float:
    return LINE_HEIGHT * _legend_rows(labels)


def _legend_rows(labels: Sequence[str]) -> int:
    columns = max(int(WIDTH / (HANDLE_WIDTH + LETTER_WIDTH * max(map(len, labels), default=0))), 1)
    return -(-len(labels) // columns)
