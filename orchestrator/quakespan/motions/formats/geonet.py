"""GeoNet (GNS Science) V2A: for each component 16 lines of text, 40 integers, 60 reals, and three series."""

from quakespan.motions.formats.channel import Channel
from quakespan.motions.formats.clock import start_time
from quakespan.motions.formats.document import Document
from quakespan.motions.formats.numbers import NUMBER, number

NAME = "GeoNet V2A"
_START = r"^\W*(un)?corrected accelerogram\s+(\S+)"
_COUNT = r"^\W*Number of points\s+(\d+)\s+Duration"
_COUNTS = slice(33, 36)  # of acceleration, velocity and displacement, among the integers
_BUFFER_START = [8, 9, 18, 19, 38, 39]  # its year, month, day, hour, minute and milliseconds


def recognises(document: Document) -> bool:
    return bool(document.find(_START) and document.find(rf"{_COUNT}|GNS Science"))


def read(document: Document) -> list[Channel]:
    if document.field(_START):
        raise document.not_acceleration("uncorrected Volume 1 data")
    return [_channel(document, start, stop) for start, stop in document.sections(_START)]


def _channel(document: Document, start: int, stop: int) -> Channel:
    count = document.require("the number of points", _COUNT, start, stop)
    step = document.require("the time step", rf"data at\s+({NUMBER})\s*sec", start, stop)
    peak = document.require("the acceleration's units", rf"Acceleration:\s*peak\s*({NUMBER})\s*(\S+)", start, stop)
    first = document.require("the peak displacement", r"^\W*Displacement:", start, stop).line + 1
    document.check_size(document.number(count), count.line)
    values = document.values(first, stop, width=8)
    header, series = values[:100], values[100:]
    if len(header) < 100 or header[_COUNTS][0] != int(count[1]) or len(series) != header[_COUNTS].sum():
        problem = (
            f"the header gives {count[1]} points each of acceleration, velocity and displacement, "
            f"but {len(series)} values follow"
        )
        raise document.error(problem, "The file is truncated or edited. Download it again.", count.line)
    # The text rounds the step to three decimals, and the reals to four.
    dt = float(header[65]) if abs(header[65] - document.number(step)) < 6e-4 else document.number(step)
    return Channel(
        series[: int(count[1])],
        dt,
        document.units(peak, 2),
        label=document.field(r"^\W*Component\s+(\S+)", start, first),
        peak=document.number(peak),
        recording=document.require("the record's name", _START, start)[2],
        event=" ".join(document.field(r"^\W*(\d{4}\s+[a-z]+\s+\d+\s.*UT)", start, first).split()),
        station=document.field(r"^\W*Site\s+(\S+)", start, first),
        magnitude=number(document.field(rf"\bM[wl]?\s+({NUMBER})\s*$", start, first)),
        distance_km=number(document.field(r"\bDist\s+(\d+)\s*km", start, first)),
        displacement=series[-int(header[_COUNTS][2]) :] if header[_COUNTS][2] > 0 else None,
        start_time=start_time(*header[_BUFFER_START] / [1, 1, 1, 1, 1, 1000]),
    )
