"""What the pages of the static methods share: their parts, their chapters of steps and their checks."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import NamedTuple

from quakespan.analysis.demands import Demand
from quakespan.bridge.bridge import Bridge
from quakespan.evaluate.check import Check, Step
from quakespan.report.checks import by_rule
from quakespan.report.gallery import Plots, slugs
from quakespan.report.peaks import static_peaks
from quakespan.report.plots.profiles import displacement_plot
from quakespan.report.plots.utilisation import utilisation_plot
from quakespan.report.steps import Working, chapters
from quakespan.report.unchecked import unchecked_tables


class Part(NamedTuple):
    """A numbered part of a page: its `templates`, and then its `steps`."""

    id: str
    title: str
    templates: Sequence[str] = ()
    steps: Sequence[Working] = ()


def plain_part(name: str, title: str) -> Part:
    """One that is the template of that name."""
    return Part(name, title, [f"{name}.html"])


CHECKS, ASSUMPTIONS = plain_part("checks", "Checks"), plain_part("assumptions", "Assumptions")
NATIONAL = plain_part("national", "National values")


def chapter_parts(
    by_bound: Mapping[str, Mapping[str, Sequence[Step]]], openings: Mapping[str, Sequence[str]] | None = None
) -> list[Part]:
    """`openings` are the templates that start a chapter, by its title."""
    found = chapters(by_bound)
    return [
        Part(f"chapter_{slug}", title, (openings or {}).get(title, ()), found[title])
        for title, slug in slugs(found).items()
    ]


def utilisation_figure(bridge: Bridge, checks: Sequence[Check]) -> Plots:
    if all(check.verdict == "not-checked" for check in checks):
        return {}
    return {"utilisations": partial(utilisation_plot, checks, [support.name for support in bridge.supports])}


def displacement_figure(bridge: Bridge, demands: Sequence[Demand]) -> Plots:
    peaks = static_peaks(bridge, demands)
    return {"displacements": partial(displacement_plot, bridge, peaks)} if peaks else {}


def checks_context(checks: Sequence[Check], static: bool) -> dict[str, object]:
    """For verdict.html and checks.html. A `static` method's checks show their governing case, and not every case."""
    groups = by_rule(checks)
    return {"checks": checks, "groups": groups, "static": static, "unchecked": unchecked_tables(groups * static)}
