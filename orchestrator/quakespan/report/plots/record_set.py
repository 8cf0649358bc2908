"""The plot of a set of motions that was built for a bridge."""

import io
import math
import warnings

from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from quakespan.motions.scaling import Scaling
from quakespan.units import G

_MEAN, _REQUIRED, _GREY, _BEFORE, _RANGE = "#1f5fa8", "#1a1a1a", "#b4bac2", "#c96a12", "#f2f0e6"


def record_set_plot(
    title: str, scaling: Scaling, fundamental: float, complies: bool, before: Scaling | None = None
) -> bytes:
    """A PNG of the SRSS spectra against the required one, above their ratio to it. `before` is the unmatched set."""
    figure = Figure(figsize=(7.5, 6.2), layout="constrained")
    spectra, ratio = figure.subplots(2, sharex=True, height_ratios=(2, 1))
    periods, mean = scaling.periods, scaling.srss.mean(axis=0)
    low, high = scaling.period_range

    spectra.plot(periods, scaling.srss.T / G, color=_GREY, linewidth=0.6)[0].set_label("each motion")
    if before:
        seeds = before.srss.mean(axis=0)
        spectra.plot(before.periods, seeds / G, color=_BEFORE, linewidth=1.2, label="mean if only scaled")
        ratio.plot(before.periods, seeds / before.required, color=_BEFORE, linewidth=1.2)
    spectra.plot(periods, mean / G, color=_MEAN, linewidth=2, label="mean")
    spectra.plot(periods, scaling.required / G, "--", color=_REQUIRED, label=f"required, {scaling.margin:g}·$S_e$")
    ratio.plot(periods, mean / scaling.required, color=_MEAN, linewidth=2)
    ratio.axhline(1, linestyle="--", color=_REQUIRED)
    least = f"least in range: {math.floor(1000 * scaling.compliance) / 1000:.3f} at {scaling.governing_period:.3g} s"
    ratio.plot(scaling.governing_period, scaling.compliance, "o", color=_MEAN, markerfacecolor="white", label=least)

    spectra.axvspan(low, high, facecolor=_RANGE, edgecolor=_GREY, zorder=0, label=f"range, {low:.3g} to {high:.3g} s")
    spectra.axvline(fundamental, color=_REQUIRED, linestyle=":", linewidth=1, label=f"$T_1$ = {fundamental:.3g} s")
    ratio.axvspan(low, high, facecolor=_RANGE, edgecolor=_GREY, zorder=0)
    spectra.set(xscale="log", xlim=(periods[0], periods[-1]), ylim=(0, None), ylabel="SRSS spectrum at 5 % damping (g)")
    ratio.set(xlabel="period (s)", ylabel="mean / required")
    ratio.xaxis.set_major_locator(LogLocator(subs=(1, 2, 3, 5)))
    ratio.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    ratio.xaxis.set_minor_formatter(NullFormatter())
    verdict = "complies" if complies else "DOES NOT COMPLY"
    spectra.set_title(f"{title}\nThe set {verdict}", loc="left", fontsize=11, parse_math=False)
    for axes in (spectra, ratio):
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(color="#dddddd", linewidth=0.5)
        axes.legend(framealpha=0.95, edgecolor="#dddddd", fontsize=9)
    image = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a bridge's name may be in any script
        figure.savefig(image, format="png", dpi=130)
    return image.getvalue()
