"""The reports, each as one HTML file.

Matplotlib and Jinja are slow to import, so they are loaded by the first call.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from quakespan.designs.outcome import Designed
    from quakespan.evaluate.both_analyses import CombinedFindings
    from quakespan.evaluate.findings import Findings
    from quakespan.evaluate.linear.verification import LinearFindings
    from quakespan.evaluate.pushover.findings import PushoverFindings
    from quakespan.studies.comparison import Compared
    from quakespan.studies.fragility.curves import Fragility
    from quakespan.studies.parametric.outcome import StudyOutcome


def preload() -> None:
    """Do the slow imports, the font look-ups and the templates' compilation now, so that a report later is quick."""
    from quakespan.report import assessment, render  # noqa: F401
    from quakespan.report.plots.svg import load_fonts

    load_fonts()
    render.load_templates()


def assessment_report(findings: "Findings") -> str:
    from quakespan.report.assessment import assessment_page

    return assessment_page(findings)


def verification_report(findings: "LinearFindings") -> str:
    from quakespan.report.verification import verification_page

    return verification_page(findings)


def both_analyses_report(findings: "CombinedFindings") -> str:
    from quakespan.report.both_analyses import both_analyses_page

    return both_analyses_page(findings)


def design_report(designed: "Designed") -> str:
    from quakespan.report.design import design_page

    return design_page(designed)


def comparison_report(compared: "Compared") -> str:
    from quakespan.report.comparison import comparison_page

    return comparison_page(compared)


def study_report(outcome: "StudyOutcome") -> str:
    from quakespan.report.study import study_page

    return study_page(outcome)


def fragility_report(fragility: "Fragility") -> str:
    from quakespan.report.fragility import fragility_page

    return fragility_page(fragility)


def pushover_report(findings: "PushoverFindings") -> str:
    from quakespan.report.pushover import pushover_page

    return pushover_page(findings)
