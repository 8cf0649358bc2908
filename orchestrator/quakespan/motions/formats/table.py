"""Finds the table of numbers in a plain text or CSV file, under whatever titles it has."""

import csv
import re
import unicodedata
from dataclasses import dataclass

import numpy as np

from quakespan.motions.formats import numbers
from quakespan.motions.formats.document import HEADER_LINES, Document
from quakespan.motions.limits import MAX_POINTS
from quakespan.units import Array

_GAP = r"[-+]?(?:nan|inf|infinity)|n/?a|null|none|#[a-z/0]+[!?]?|\*{3,}"
_CELL = re.compile(rf"[-+−–]?\.?\d[^\s]*|{_GAP}", re.IGNORECASE)
_DATE = re.compile(r"\d{1,4}([-/.])\d\d?\1\d{2,4}\b|\d\d?:\d\d")
_SEPARATORS = re.compile(r"[\s,;|\"']+")
_IGNORED = re.compile(rf"[\s,;|\"]*(?:$|(?!{_GAP})[#%!]|//|```|[-=*/& ]*(?:end|eof)\b)", re.IGNORECASE)
_POINTS = "Save it with decimal points, or with semicolons between the columns."


@dataclass(frozen=True, eq=False)
class NumberTable:
    """The lines of a plain file that hold its numbers, and the header above them."""

    document: Document
    lines: list[int]  # the index of each row's line
    header: list[str]  # the lines above the first row, without the blank ones

    def cells(self, line: str) -> list[str]:
        """A header line cut into its column labels."""
        line = line.strip().lstrip("#%! ")
        for delimiter in ";\t,|":
            if delimiter in line:
                return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter)) if cell.strip()]
        # A bracket belongs to the word before it, as in "time (s)  acc (g)".
        return re.findall(r"[^\s(\[]+(?:\s?[(\[][^)\]]{0,40}[)\]])?|[(\[][^)\]]{0,40}[)\]]", line)

    def read(self) -> tuple[Array, int]:
        """The values, row by row, and how many a row has. Only the last row may have fewer."""
        self.document.check_size(len(self.lines))
        rows = self._spaced([self.document.lines[index] for index in self.lines])
        values = self.document.parse(rows, self.lines)
        counts = np.array([len(row.split()) for row in rows])
        if counts.sum() != len(values):
            counts = np.array([len(numbers.separated(row).split()) for row in rows])
        odd = np.flatnonzero(np.append(counts[:-1] != counts[0], counts[-1] > counts[0]))
        if odd.size:
            problem = (
                f"this row has {counts[odd[0]]} values, but the first, on line {self.lines[0] + 1}, has {counts[0]}"
            )
            raise self.document.error(problem, "Give every row a value in every column.", self.lines[odd[0]])
        return values, int(counts[0])

    def _spaced(self, rows: list[str]) -> list[str]:
        """The rows with spaces between their numbers and points for decimals."""
        text = "\n".join(rows)
        if '"' in text and ";" not in text and "\t" not in text:
            # Quotes protect decimal commas, so the commas outside them part the columns.
            parts = text.split('"')
            parts[::2] = [part.replace(",", ";") for part in parts[::2]]
            text = ";".join(parts)
        if "," in text:
            text = text.replace(",", "." if self._decimal_commas(text) else " ")
        return text.translate(str.maketrans(";|\"'", "    ")).split("\n")

    def _decimal_commas(self, text: str) -> bool:
        def line_of(position: int) -> int:
            return self.lines[text.count("\n", 0, position)]

        inner = re.search(r"\d,\d", text)
        if inner is None:
            return False
        if re.search(r"[;|]|\d[ \t]+[-+−]?\d", text):  # something else parts the columns
            if "." in text:
                problem = "the numbers mix commas and points, so a comma may mark decimals, thousands or a column"
                raise self.document.error(problem, _POINTS, line_of(inner.start()))
            return True
        if "." in text:
            return False
        # No whole number is written "-0" or "063", and no decimals start with a sign.
        decimal = re.search(r"-0,\d|,0\d|,\d+[eE]", text)
        columns = re.search(r",\s*-|\d,\d+,\d", text)
        if bool(decimal) == bool(columns):
            problem = "the commas may mark decimals or part columns"
            raise self.document.error(problem, _POINTS, line_of(inner.start()))
        return bool(decimal)


def find_table(document: Document) -> NumberTable:
    """The rows from the first line of numbers on, less blank lines and comments."""
    document = _without_remarks(document)
    lines = document.lines
    start = next((index for index, line in enumerate(lines[: 10 * HEADER_LINES]) if _is_row(line)), None)
    if start is None:
        raise document.not_acceleration("text with no row of numbers alone")
    if (points := len(lines) - lines.count("")) > MAX_POINTS + 10 * HEADER_LINES:  # spares sifting every line
        document.check_size(points - start)
    rows = [index for index in range(start, len(lines)) if not _IGNORED.match(lines[index])]
    header = [unicodedata.normalize("NFKC", line[:10_000]) for line in lines[:start] if _SEPARATORS.sub("", line)]
    sample = rows[:: len(rows) // 200 + 1]
    if 2 * sum(_is_row(lines[index]) for index in sample) <= len(sample) or len(rows) < len(header) / 4:
        raise document.not_acceleration("mostly text")
    return NumberTable(document, rows, header)


def _without_remarks(document: Document) -> Document:
    """The document less a last column of text that its header calls remarks."""
    found = document.find(r"^\W*t(?:ime)?\b.*([,;\t])\s*\"?(?:remark|note|comment)s?\"?\s*$")
    if found is None:
        return document
    delimiter = found.match[1]
    kept = document.lines[found.line].count(delimiter)
    cut = [delimiter.join(line.split(delimiter, kept)[:kept]) for line in document.lines[found.line :]]
    return Document(document.file, document.lines[: found.line] + cut)


def _is_row(line: str) -> bool:
    """Whether a line is meant as data, even if damaged: taking that for a title would lose a sample unseen."""
    cells = [cell for cell in _SEPARATORS.split(line[:400]) if cell][:20]
    if not cells or _DATE.match(cells[0]) or _IGNORED.match(line):
        return False
    return all(_CELL.fullmatch(cell) for cell in cells) or (len(cells) == 2 and numbers.number(cells[0]) == 0)
