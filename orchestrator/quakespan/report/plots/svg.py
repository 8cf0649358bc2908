"""Turns figures into SVG that can stand inside a page."""

import io
import re
import warnings

from markupsafe import Markup
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure

from quakespan.report.plots.quick_axes import use_quick_axes
from quakespan.report.plots.style import styled

_NO_METADATA = dict.fromkeys(("Creator", "Date", "Format", "Type"))
_TAG = re.compile(r"<[a-z][^>]*>")  # angle brackets in text are escaped, so this never matches a name
_NEEDLESS = re.compile(r""" xmlns(?::\w+)?="[^"]*"|(?<=<g) id="[^"]*"|font-family: [^;"]*;?| 'DejaVu Sans'""")
_REFERENCE = re.compile(r' id="|href="#|url\(#')
_LONG_DECIMAL = re.compile(r"(?<=\.\d\d)\d+")


class SvgInliner:
    """Turns the figures of one page into inline SVG, and keeps their ids apart. Text stays text, in the page's font."""

    def __init__(self, prefix: str = "f") -> None:
        self._prefix, self._count = prefix, 0

    def __call__(self, figure: Figure) -> Markup:
        self._count += 1
        stream = io.StringIO()
        with styled(), warnings.catch_warnings():
            # The browser draws the letters, and has fonts that matplotlib lacks.
            warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
            use_quick_axes(figure)
            FigureCanvasSVG(figure).print_svg(stream, metadata=_NO_METADATA)  # type: ignore[no-untyped-call]
        document = stream.getvalue()
        # Its style sheet would apply to the whole page.
        element = re.sub(r"<style.*?</style>", "", document[document.index("<svg") :], count=1)
        return Markup(re.sub(r">\n\s*<", "><", _TAG.sub(self._tidy, element)))

    def _tidy(self, match: re.Match[str]) -> str:
        tag = _REFERENCE.sub(rf"\g<0>{self._prefix}{self._count}", _NEEDLESS.sub("", match[0]))
        if tag.startswith("<path"):
            return _LONG_DECIMAL.sub("", tag).replace(" \n", " ")
        return tag
