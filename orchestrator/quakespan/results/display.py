"""What the results share: how they show themselves in a terminal and in Jupyter, and their figures."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import fields
from typing import TYPE_CHECKING, Any, ClassVar, Self

import pandas as pd

from quakespan.report.notebook import Card, card_html
from quakespan.results.check_summary import verdict_counts, worst_checks
from quakespan.results.figures import Figures

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MOST_ITEMS = 3  # of a tuple in a repr


class Displayed(ABC):
    """A result that shows itself briefly in a terminal and in Jupyter. Declare its dataclass with `repr=False`."""

    __dataclass_fields__: ClassVar[dict[str, Any]]

    @abstractmethod
    def _card(self) -> Card: ...

    def _repr_html_(self) -> str:
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        tables = [name for name, value in values.items() if isinstance(value, pd.DataFrame) and not value.empty]
        return card_html(self._card(), values, tables, list(getattr(self, "figures", ())))

    def __repr__(self) -> str:
        shown = (f"{field.name}={_short(getattr(self, field.name))}" for field in fields(self) if field.repr)
        return f"{type(self).__name__}({', '.join(shown)})"


class Illustrated(Displayed):
    """A result with figures. They are not a field, so that its fields stay plain data."""

    _figures = Figures()

    @property
    def figures(self) -> Mapping[str, "Figure"]:
        """Matplotlib figures by name, as in the report. Each look-up draws a new one."""
        return self._figures

    def _with_figures(self, figures: Figures) -> Self:
        object.__setattr__(self, "_figures", figures)
        return self


def checks_card(subject: str, checks: pd.DataFrame, *notes: str) -> Card:
    """The notebook card of a result with checks: the worst of each, the count of each verdict, and any notes."""
    return Card(subject, "The worst of each check", worst_checks(checks), [*verdict_counts(checks), *notes])


def _short(value: object) -> str:
    if isinstance(value, tuple) and len(value) > MOST_ITEMS:
        return f"({', '.join(map(repr, value[:MOST_ITEMS]))}, and {len(value) - MOST_ITEMS} more)"
    return repr(value)
