"""NIED K-NET and KiK-net ASCII: counts with an offset, and a scale factor to gal."""

from quakespan.motions.formats.channel import Channel
from quakespan.motions.formats.clock import written_time
from quakespan.motions.formats.document import Document
from quakespan.motions.formats.numbers import NUMBER, number

NAME = "K-NET, KiK-net"
# KiK-net numbers its channels: three down the borehole, then three at the surface.
_KIK_NET = {"1": "NS1", "2": "EW1", "3": "UD1", "4": "NS2", "5": "EW2", "6": "UD2"}


def recognises(document: Document) -> bool:
    return bool(document.find(r"^\W*Origin Time") and document.find(r"^\W*(?:Sampling Freq\(Hz\)|Station Lat\.)"))


def read(document: Document) -> list[Channel]:
    rate = document.require("the sampling frequency", rf"Sampling Freq\(Hz\)\s*({NUMBER})")
    duration = document.require("the duration", rf"Duration Time\(s\)\s*({NUMBER})")
    scale = document.require("the scale factor", rf"Scale Factor\s*({NUMBER})\s*\(([^)]*)\)\s*/\s*({NUMBER})")
    memo = document.require("its last line, Memo.", r"^\W*Memo")
    for found, group in ((rate, 1), (duration, 1), (scale, 1), (scale, 3)):
        if document.number(found, group) <= 0:
            raise document.error(f"the header has {found[group]} where a positive number belongs", line=found.line)
    points = document.number(rate) * document.number(duration)
    document.check_size(points)
    counts = document.series(memo.line + 1, None, max(round(points), 1))
    direction = document.field(r"^\W*Dir\.\s*(\S+)")
    event, station = document.field(r"Origin Time\s*(.*)"), document.field(r"Station Code\s*(\S+)")
    channel = Channel(
        (counts - counts.mean()) * document.number(scale) / document.number(scale, 3),
        1 / document.number(rate),
        document.units(scale, 2),
        label=_KIK_NET.get(direction, direction),
        peak=number(document.field(rf"Max\. Acc\. \(gal\)\s*({NUMBER})")),
        recording=f"{event} {station}",
        event=event,
        station=station,
        magnitude=number(document.field(rf"^\W*Mag\.\s*({NUMBER})")),
        second_choice="from the borehole" if direction in ("1", "2", "3") else "",
        start_time=written_time(document.field(r"^\W*Record Time\s*(.*)")),  # always 15 s after the first sample
    )
    return [channel]
