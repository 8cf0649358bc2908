"""Arranges the steps of a calculation for reading: by chapter and quantity, with their numbers in columns."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from quakespan.evaluate.check import Quantity, Step, Term
from quakespan.report.text import column, places

MOST_ROWS = 40  # of one quantity; about a page
MOST_COLUMNS = 8


class StepRow(NamedTuple):
    """One row of a quantity's table. `cells` has the terms, if they are in columns, and then the value."""

    label: str
    bound: str
    cells: tuple[str, ...]
    terms: tuple[Term, ...]  # those that are in no column
    note: str


class QuantitySteps(NamedTuple):
    """The steps of one quantity. `note` is the note that they all share, if there is one."""

    quantity: Quantity
    headings: list[tuple[str, str]]  # each term's symbol and unit
    lines: list[StepRow]
    note: str
    left_out: int


def chapters(by_bound: Mapping[str, Mapping[str, Sequence[Step]]]) -> dict[str, list[QuantitySteps]]:
    """The chapters by title, without those that have no steps. A lone bound gets no label."""
    by_title: dict[str, dict[Quantity, list[tuple[str, Step]]]] = defaultdict(lambda: defaultdict(list))
    for bound, chapter_steps in by_bound.items():
        for title, steps in chapter_steps.items():
            quantities = by_title[title]
            for step in steps:
                quantities[step.quantity].append((bound if len(by_bound) > 1 else "", step))
    return {
        title: [_quantity_steps(quantity, steps, len(by_bound)) for quantity, steps in quantities.items()]
        for title, quantities in by_title.items()
        if quantities
    }


def _quantity_steps(quantity: Quantity, steps: list[tuple[str, Step]], bounds: int) -> QuantitySteps:
    by_place: dict[tuple[str, str], list[tuple[str, Step]]] = defaultdict(list)
    for bound, step in steps:
        by_place[step.member, step.place].append((bound, step))
    rows = [row for place_steps in by_place.values() for row in _across_bounds(place_steps, bounds)]
    notes = {step.note for _, step in rows}
    note, terms = notes.pop() if len(notes) == 1 else "", [_terms_by_column(step.terms) for _, step in rows]
    keys = list(dict.fromkeys(key for row_terms in terms for key in row_terms))
    keys = keys if len(keys) <= MOST_COLUMNS else []
    columns = [column([row_terms.get(key) for row_terms in terms]) for key in keys]
    columns.append(column([step.value for _, step in rows]))
    lines = [
        StepRow(_label(step), bound, cells, () if keys else step.terms, "" if note else step.note)
        for (bound, step), cells in zip(rows, zip(*columns, strict=True), strict=True)
    ]
    merged = [list(run) for _, run in groupby(range(len(lines)), key=lambda i: lines[i][1:])]
    kept = _extremes([rows[run[0]][1].value for run in merged])
    shown = [lines[merged[i][0]]._replace(label=places([lines[k].label for k in merged[i]])) for i in kept]
    return QuantitySteps(quantity, [key[:2] for key in keys], shown, note, len(merged) - len(shown))


def _across_bounds(rows: list[tuple[str, Step]], bounds: int) -> list[tuple[str, Step]]:
    """The rows of one place: a single row if its step is the same at every bound."""
    alike = bounds > 1 and len(rows) == bounds and all(step == rows[0][1] for _, step in rows)
    return [("both", rows[0][1])] if alike else rows


def _terms_by_column(terms: Iterable[Term]) -> dict[tuple[str, str, int], float]:
    """The terms' values, by symbol, unit and occurrence. A symbol that comes twice gets two columns."""
    seen, values = Counter[str](), {}
    for term in terms:
        seen[term.symbol] += 1
        values[term.symbol, term.unit, seen[term.symbol]] = term.value
    return values


def _label(step: Step) -> str:
    return ", ".join(filter(None, (step.member, step.place))) or "the bridge"


def _extremes(values: Sequence[float]) -> list[int]:
    """The indices of the rows to show, in order: all, or the least and the greatest, since either may be the worse."""
    if len(values) <= MOST_ROWS:
        return list(range(len(values)))
    ranked = sorted(range(len(values)), key=lambda i: math.inf if math.isnan(values[i]) else values[i])
    return sorted({0, *ranked[: MOST_ROWS // 4], *ranked[-MOST_ROWS // 4 :]})  # the first may carry what all share
