"""California Geological Survey (CSMIP) Volume 2: each channel's acceleration, velocity and displacement."""

import re

from quakespan.motions.formats.channel import Channel
from quakespan.motions.formats.clock import written_time
from quakespan.motions.formats.document import Document
from quakespan.motions.formats.numbers import NUMBER, number
from quakespan.units import Array

NAME = "CGS V2"
_START = r"^\W*corrected accelerogram.*chan"
_SPECTRA = r"^\W*response and fourier amplitude spectra"
_UNCORRECTED = r"^\W*uncorrected accelerogram data"


def recognises(document: Document) -> bool:
    return bool(document.find(f"{_START}|{_SPECTRA}|{_UNCORRECTED}"))


def read(document: Document) -> list[Channel]:
    if document.find(_SPECTRA):
        raise document.not_acceleration("a spectrum")
    if not document.find(_START):
        raise document.not_acceleration("uncorrected Volume 1 data")
    return [_channel(document, start, stop) for start, stop in document.sections(_START)]


def _channel(document: Document, start: int, stop: int) -> Channel:
    pattern = rf"(\d+)\s+points of accel data equally spaced at\s*({NUMBER})\s*sec.*?(?:units:|\bin)\s*([^\s)]+)"
    data = document.require("the acceleration's points, step and units", pattern, start, stop)
    end = document.find(r"points of (?:veloc|displ)|^\s*/&", data.line + 1, stop)
    values = document.series(
        data.line + 1, end.line if end else stop, document.number(data), width=_width(document, data.line)
    )
    if not document.find(r"^\s*/&|end of data", data.line, stop):
        raise document.error("the file is truncated: this channel has no end mark, and others may be lost", line=start)
    identifier = document.field(r"corrected accelerogram\s+(\S+)\s+chan", start, start + 1)
    return Channel(
        values,
        document.number(data, 2),
        document.units(data, 3),
        label=document.field(r"chan\s*\d+\s*:\s*(\w+)", start, data.line),
        peak=number(document.field(rf"peak acceleration\s*=\s*({NUMBER})\s*cm", start, data.line)),
        recording=identifier,
        station=document.field(r"station no\.\s*(\w+)", start, data.line),
        displacement=_displacement(document, data.line, stop),
        initial=_initial(document, start, data.line),
        start_time=written_time(document.field(r"(?:start|trigger) time\s*:\s*(.*)", start, data.line)),
    )


def _width(document: Document, line: int) -> int:
    found = re.search(r"\(\d+[fe](\d+)\.", document.lines[line], re.IGNORECASE)
    return int(found[1]) if found else 10


def _displacement(document: Document, start: int, stop: int) -> Array | None:
    if not (data := document.find(r"points of displ", start, stop)):
        return None
    end = document.find(r"^\s*/&|end of data", data.line, stop)
    return document.optional_values(data.line + 1, end.line if end else stop, width=_width(document, data.line))


def _initial(document: Document, start: int, stop: int) -> tuple[float, float] | None:
    displacement, velocity = (
        number(document.field(rf"initial {quantity}\s*=\s*({NUMBER})\s*cm", start, stop))
        for quantity in ("displacement", "velocity")
    )
    return None if velocity is None else ((displacement or 0.0) / 100, velocity / 100)
