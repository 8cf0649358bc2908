"""The reports, each as one HTML file.

Matplotlib and Jinja are slow to import, so they are loaded by the first call.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from quakespan.analysis.structure import Structure
    from quakespan.designs.outcome import DesignOutcome
    from quakespan.evaluate.both_analyses import CombinedResults
    from quakespan.evaluate.history.results import AssessmentResults
    from quakespan.evaluate.linear.verification import LinearResults
    from quakespan.evaluate.pushover.evaluation import PushoverEvaluation
    from quakespan.motions.record import RecordSet
    from quakespan.motions.scaling import Scaling
    from quakespan.report.figures import Drawn
    from quakespan.studies.comparison import DesignComparison
    from quakespan.studies.fragility.curves import FragilityAnalysis
    from quakespan.studies.parametric.outcome import StudyOutcome


def begin_assessment_report(structure: "Structure", records: "RecordSet", scaling: "Scaling") -> "Drawn":
    """Do the part of the report that needs no run: the imports, the templates, and the figures that it returns."""
    from quakespan.report.assessment.page import input_figures
    from quakespan.report.figures import draw_early
    from quakespan.report.plots.style import styled
    from quakespan.report.render import load_templates

    load_templates("assessment/", "templates/")
    with styled():
        return draw_early(input_figures(structure, records, scaling))


def assessment_report(results: "AssessmentResults", drawn: "Drawn | None" = None) -> str:
    from quakespan.report.assessment.page import assessment_page

    return assessment_page(results, drawn)


def verification_report(results: "LinearResults") -> str:
    from quakespan.report.verification.page import verification_page

    return verification_page(results)


def both_analyses_report(results: "CombinedResults", drawn: "Drawn | None" = None) -> str:
    from quakespan.report.both_analyses.page import both_analyses_page

    return both_analyses_page(results, drawn)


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
