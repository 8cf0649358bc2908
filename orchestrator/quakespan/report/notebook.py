"""A result in brief, as HTML for a notebook's cell."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import pandas as pd

from quakespan.report.text import fixed, ratio, trimmed

MOST_ROWS = 12
MOST_NAMES = 24  # of figures


class Card(NamedTuple):
    """The content of a result's summary in a notebook. `subject` follows the name, and `notes` the table."""

    subject: str
    caption: str
    table: pd.DataFrame
    notes: Sequence[str] = ()
    doubtful: bool = False  # whether a pass must not look like a plain one, though it has no caveat


def card_html(card: Card, values: Mapping[str, object], tables: Sequence[str], figures: Sequence[str]) -> str:
    """A result's summary as HTML. Of its fields, `values`, any name, verdict, reason, caveat and warnings are shown."""
    from quakespan.report.render import render  # Jinja is slow to import

    head = card.table.head(MOST_ROWS)
    return render(
        "templates/notebook.html",
        (),
        **{key: values.get(key, "") for key in ("name", "verdict", "reason", "caveat", "warnings")},
        card=card,
        columns=[(name, pd.api.types.is_numeric_dtype(column)) for name, column in head.items()],
        rows=[[_cell(*pair) for pair in row.items()] for row in head.to_dict("records")],
        hidden=len(card.table) - len(head),
        tables=tables,
        figures=figures[:MOST_NAMES],
        more_figures=len(figures[MOST_NAMES:]),
    )


def _cell(column: object, value: object) -> str:
    if not isinstance(value, float):
        return str(value)
    if column == "utilisation":
        return ratio(value)
    return fixed(value, 3) if column in ("mass_x", "mass_y", "mass_z") else trimmed(value, 4)
