"""Numbers and symbols as they are printed."""

import math
import re
from collections.abc import Collection, Iterable, Sequence

from markupsafe import Markup, escape

UNKNOWN = "–"

# One letter and its subscript, as in θ_p,u. A key such as seat_length_m has more than one letter in front.
_SYMBOL = re.compile(
    r"(?<!\w)([ΔΣ]?[A-Za-zΑ-Ωα-ω]|EI)_([^\W_²³]+(?:,[A-Za-z]+)?)(?![^\W²³])"
    r"|(?<!\w)(ψ)(\d)\b"
    r"|(?<![\w`])`(?P<code>[^`\s][^`\n]*)`(?![\w`])"  # and a command or a key, as messages quote it
)
# A source other than EN 1998-2, whose clauses are bare numbers.
_CITED = re.compile(r"Kappos (?:(?P<equation>\([\d.]+\))|step (?P<step>\d+)|(?P<section>\d+(?:\.\d+)+))")


def fixed(value: float | None, decimals: int) -> str:
    if value is None or math.isnan(value):
        return UNKNOWN
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    grouping = "," if abs(value) >= 1e4 else ""
    return f"{value:z{grouping}.{decimals}f}".replace(",", "\u202f").replace("-", "−")


def number(value: float | None, digits: int = 4) -> str:
    """A number to so many significant digits, with an exponent only where the zeros would be too many to count."""
    if value is None or not math.isfinite(value) or value == 0:
        return fixed(value, 0)
    exponent = int(f"{value:.{digits - 1}e}".partition("e")[2])
    if not -6 <= exponent < 8:
        return exponential(value, digits)
    return fixed(value, 0 if isinstance(value, int) else max(digits - 1 - exponent, 0))


def exponential(value: float, digits: int = 4) -> str:
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    power = str(int(exponent)).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return f"{trimmed(float(mantissa))}×10{power}"


def trimmed(value: float | None, digits: int = 6) -> str:
    """A number without trailing zeros, as it would be typed."""
    return re.sub(r"(\.\d*[1-9])0+$|\.0+$", r"\1", number(value, digits))


def column(values: Sequence[float | None], digits: int = 4) -> list[str]:
    """The numbers of a table's column, all with the same decimals.

    The greatest value gets `digits` significant digits, less the zeros that all the values would end in.
    """
    known = [value for value in values if value is not None and math.isfinite(value)]
    exponent = math.floor(math.log10(max(map(abs, known), default=0.0) or 1.0))
    if not -6 <= exponent < 9:
        return ["" if value is None else number(value, digits) for value in values]
    most = max(digits - 1 - exponent, 0)
    decimals = next(n for n in range(most + 1) if all(round(value, n) == round(value, most) for value in known))
    return ["" if value is None else fixed(value, decimals) for value in values]


def ratio(value: float) -> str:
    """A ratio to two decimals, or as many more as it takes to tell it from 1, where a verdict changes."""
    decimals = next((n for n in range(2, 9) if round(value, n) != 1), 2)
    return fixed(value, decimals) if not value >= 1e4 else number(value, 3)


def level(share: float) -> str:
    """A share as a percentage, rounded down so that a shortfall never reads as 100."""
    return trimmed(math.floor(1000 * share + 1e-6) / 10)


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def places(labels: Sequence[str]) -> str:
    """The label of a table's row that several neighbouring places share."""
    return "; ".join(labels) if len(labels) <= 6 else f"{labels[0]}; …; {labels[-1]} (all {len(labels)})"


def cited(text: str) -> str:
    """The text with each reference to Kappos spelt out, so that none is taken for a clause of the standard."""
    return _CITED.sub(lambda match: f"Kappos, {match.lastgroup} {match[match.lastgroup or 0]}", text)


def signed_percent(share: float) -> str:
    return ("+" if share >= 0.0005 else "") + fixed(100 * share, 1)


def lookalikes(names: Iterable[str]) -> frozenset[str]:
    """The parts of names that would be taken for symbols or for code."""
    return frozenset(match[0] for name in names for match in _SYMBOL.finditer(name))


def symbols(text: str, keep: Collection[str] = ()) -> Markup:
    """Escaped text with its symbols' subscripts lowered and its `code` marked, but for those in `keep`."""
    parts, end = [], 0
    for match in _SYMBOL.finditer(text):
        if match[0] not in keep:
            form = Markup("<code>{}</code>" if match["code"] else "<var>{}</var><sub>{}</sub>")
            parts += [escape(text[end : match.start()]), form.format(*filter(None, match.groups()))]
            end = match.end()
    return Markup("".join(parts) + str(escape(text[end:])))
