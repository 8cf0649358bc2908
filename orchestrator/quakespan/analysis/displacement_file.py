"""Reads a history of displacements: the column `disp_mm` of a CSV file."""

import csv
from os import PathLike
from pathlib import Path

import numpy as np

from quakespan.errors import InputError
from quakespan.motions.formats.numbers import number
from quakespan.textfile import read_text
from quakespan.units import MM, Array

COLUMN = "disp_mm"
MAX_BYTES = 50_000_000


def read_displacements(path: str | PathLike[str]) -> Array:
    """The displacements in m, one for each row that is not blank."""
    lines = read_text(Path(path), max_bytes=MAX_BYTES).split("\n")
    try:
        start, delimiter, header = _header(lines, path)
        rows = list(csv.reader(lines[start + 1 :], delimiter=delimiter))
    except csv.Error as error:
        raise InputError(f"this is not a CSV file ({error})", "Save it as CSV.", file=path) from None
    values, column = [], header.index(COLUMN)
    for line, cells in enumerate(rows, start + 2):
        # A comment has a space after its #, which a spreadsheet's #DIV/0! has not.
        if not "".join(cells).strip() or cells[0].lstrip().startswith("# "):
            continue
        value = number(cells[column]) if column < len(cells) else None
        if value is None or "".join(cells[len(header) :]).strip():
            problem = "this row has more values than the header" if value is not None else f"{COLUMN} is not a number"
            remedy = "Give each row one value a column, with semicolons between them if they have decimal commas."
            raise InputError(problem, remedy, file=path, place=f"line {line}")
        values.append(value * MM)
    if not values:
        raise InputError("it has no rows", f"Add the tip's displacements under {COLUMN}.", file=path)
    return np.array(values)


def _header(lines: list[str], path: str | PathLike[str]) -> tuple[int, str, list[str]]:
    for index, line in enumerate(lines[:100]):
        # With one column no delimiter shows, and a semicolon leaves decimal commas whole.
        for delimiter in ";\t,":
            cells = [cell.strip().lower() for cell in next(csv.reader([line], delimiter=delimiter), [])]
            if COLUMN in cells:
                return index, delimiter, cells
    raise InputError(f"no column is headed {COLUMN}", f"Head the displacements, in mm, with {COLUMN}.", file=path)
