"""What the pages of the static methods share: their parts, their chapters of steps and their checks."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import NamedTuple

from markupsafe import Markup

from quakespan.analysis.demands import Demand
from quakespan.bridge.bridge import Bridge
from quakespan.evaluate.catalogue.rule import Rule
from quakespan.evaluate.check import Check, Step
from quakespan.report.figures import Plots, slugs
from quakespan.report.plots.profiles import displacement_plot
from quakespan.report.plots.utilisation import utilisation_plot
from quakespan.report.tables.calculation_steps import QuantitySteps, chapters
from quakespan.report.tables.checks import by_rule
from quakespan.report.tables.not_checked import unchecked_tables
from quakespan.report.tables.peaks import static_peaks

MOST_RULES = 10  # in the chart of utilisations


class Part(NamedTuple):
    """A numbered part of a page: its `templates`, and then its `steps`."""

    id: str
    title: str
    templates: Sequence[str] = ()
    steps: Sequence[QuantitySteps] = ()
    html: Markup | None = None  # in their place, if it needs another context than the page's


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
    """Of the rules with the highest utilisations, since more could not be told apart."""
    rules = _rated_rules(checks)[:MOST_RULES]
    shown, order = [check for check in checks if check.rule in rules], [support.name for support in bridge.supports]
    return {"utilisations": partial(utilisation_plot, shown, order)} if rules else {}


def _rated_rules(checks: Sequence[Check]) -> list[Rule]:
    """The rules that have a verdict anywhere, the highest utilisation first."""
    rated = by_rule(check for check in checks if check.verdict != "not-checked")
    return list(dict.fromkeys(group.rule for group in rated))


def displacement_figure(bridge: Bridge, demands: Sequence[Demand]) -> Plots:
    peaks = static_peaks(bridge, demands)
    return {"displacements": partial(displacement_plot, bridge, peaks)} if peaks else {}


def checks_context(checks: Sequence[Check], static: bool) -> dict[str, object]:
    """For verdict.html and checks.html. A `static` method's checks show their governing case, and not every case."""
    groups = by_rule(checks)
    return {
        "checks": checks,
        "groups": groups,
        "static": static,
        "unchecked": unchecked_tables(groups) if static else [],
        "charted": MOST_RULES if len(_rated_rules(checks)) > MOST_RULES else None,
    }
