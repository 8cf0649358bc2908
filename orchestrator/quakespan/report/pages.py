"""The reports, each as one HTML file.

Matplotlib and Jinja are slow to import, so they are loaded by the first call.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from quakespan.designs.outcome import DesignOutcome
    from quakespan.evaluate.both_analyses import CombinedResults
    from quakespan.evaluate.history.results import AssessmentResults
    from quakespan.evaluate.linear.verification import LinearResults
    from quakespan.evaluate.pushover.evaluation import PushoverEvaluation
    from quakespan.studies.comparison import DesignComparison
    from quakespan.studies.fragility.curves import FragilityAnalysis
    from quakespan.studies.parametric.outcome import StudyOutcome


def preload() -> None:
    """Do the slow imports, the font look-ups and the templates' compilation now, so that a report later is quick."""
    from quakespan.report import render
    from quakespan.report.assessment import page as assessment  # noqa: F401
    from quakespan.report.plots.svg import load_fonts

    load_fonts()
    render.load_templates()


def assessment_report(results: "AssessmentResults") -> str:
    from quakespan.report.assessment.page import assessment_page

    return assessment_page(results)


def verification_report(results: "LinearResults") -> str:
    from quakespan.report.verification.page import verification_page

    return verification_page(results)


def both_analyses_report(results: "CombinedResults") -> str:
    from quakespan.report.both_analyses.page import both_analyses_page

    return both_analyses_page(results)


def design_report(outcome: "DesignOutcome") -> str:
    from quakespan.report.design.page import design_page

    return design_page(outcome)


def comparison_report(comparison: "DesignComparison") -> str:
    from quakespan.report.comparison.page import comparison_page

    return comparison_page(comparison)


def study_report(outcome: "StudyOutcome") -> str:
    from quakespan.report.study.page import study_page

    return study_page(outcome)


def fragility_report(fragility: "FragilityAnalysis") -> str:
    from quakespan.report.fragility.page import fragility_page

    return fragility_page(fragility)


def pushover_report(results: "PushoverEvaluation") -> str:
    from quakespan.report.pushover.page import pushover_page

    return pushover_page(results)
