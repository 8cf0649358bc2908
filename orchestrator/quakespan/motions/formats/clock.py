"""The time of a record's first sample, in s on a clock that only has to agree with the other records of its set."""

import re
from datetime import UTC, datetime

_DAY = 86400.0


def start_time(year: float, month: float, day: float, hour: float, minute: float, second: float) -> float | None:
    """None if these are no date. The year may have two digits, and the day may count from the first of January."""
    if not (year >= 0 and 1 <= day <= 366 and 0 <= hour < 24 and 0 <= minute < 60 and 0 <= second < 62):
        return None
    try:
        first = datetime(int(year if year > 99 else year + (2000 if year < 30 else 1900)), int(month), 1, tzinfo=UTC)
    except (ValueError, OverflowError):
        return None
    return float(first.timestamp() + (day - 1) * _DAY + hour * 3600 + minute * 60 + second)


def written_time(text: str) -> float | None:
    """The time in "4/24/10, 22:40:45.2", "2010/04/24 22:40:45" or "20100424_224045.200"."""
    second = r"(\d\d?(?:\.\d*)?)"
    found = re.match(rf"(\d{{4}})(\d\d)(\d\d)_(\d\d)(\d\d){second}", text) or re.match(
        rf"(\d{{1,4}})[/-]\s*(\d\d?)[/-]\s*(\d{{1,4}})[,\s]+(\d\d?):\s*(\d\d?):\s*{second}", text
    )
    if not found:
        return None
    first, middle, last, *clock = map(float, found.groups())
    return start_time(*((first, middle, last) if len(found[1]) == 4 else (last, first, middle)), *clock)
