"""Designs one bridge by several methods, and shakes every design with the same scaled records (Kappos 7.5.2)."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Literal, NamedTuple

from quakespan.analysis.history.runs import scale_records
from quakespan.analysis.history.settings import ResponseHistorySettings
from quakespan.bridge.bridge import Bridge
from quakespan.bridge.supports import Pier
from quakespan.designs.methods import method_named
from quakespan.designs.outcome import WHOLE_BRIDGE, DesignOutcome
from quakespan.designs.piers import concrete_piers, with_pier
from quakespan.designs.quantities import steel_rows
from quakespan.evaluate.caveats import NONLINEAR_ALONE
from quakespan.evaluate.history.assessment import SetEvaluation
from quakespan.evaluate.history.fidelity_error import UNCONFIRMED
from quakespan.evaluate.history.results import AssessmentResults
from quakespan.evaluate.utilisations import utilisations
from quakespan.evaluate.verdict import Judgement
from quakespan.studies.fragility.margin import SafetyMargin, find_margin
from quakespan.studies.shared_runs import assess_together

Evaluation = Literal["as-designed", "as-built"]
Evaluations = Literal["both", "as-designed", "as-built"]
EVALUATIONS: tuple[Evaluation, ...] = ("as-designed", "as-built")
DESIGN = "design"  # in place of an evaluation, for what the method itself gives
WITHIN_ERROR: dict[Evaluation, str] = {
    "as-designed": "As designed: The verdict is within the error of the runs. `--fidelity reference` confirms it.",
    "as-built": f"As built: {UNCONFIRMED}",
}


class ComparisonRow(NamedTuple):
    """One value of a comparison: a quantity of a member, for a design method and an evaluation."""

    method: str
    evaluation: str
    member: str
    quantity: str
    value: float
    unit: str


@dataclass(frozen=True, eq=False)
class DesignComparison:
    """The designs of one bridge by several methods, and their assessments under the same records."""

    given: Bridge
    designs: Mapping[str, DesignOutcome]  # by method
    evaluations: tuple[Evaluation, ...]
    results: Mapping[tuple[str, Evaluation], AssessmentResults]  # of the methods that gave a design
    margins: Mapping[str, SafetyMargin] = field(default_factory=dict)  # by method, as built, if they were asked for

    def verdict_on(self, method: str) -> Judgement:
        """The verdict on a method's design: as built, if it was evaluated so.

        A method that gave no design has the verdict and the reason of that failure.
        """
        if (results := self.results.get((method, self.evaluations[-1]))) is None:
            return self.designs[method].judgement
        return results.judgement

    @property
    def judgement(self) -> Judgement:
        verdicts = {method: self.verdict_on(method) for method in self.designs}
        worst = max(verdicts.values(), key=lambda judgement: ("pass", "incomplete", "fail").index(judgement.verdict))
        words = {"pass": "passes", "fail": "fails", "incomplete": "has no verdict"}
        parts = (
            f"{method} {words[judgement.verdict] if self.designs[method].bridge else 'gives no design'}"
            for method, judgement in verdicts.items()
        )
        evaluation = self.evaluations[-1].replace("-", " ").capitalize()
        return Judgement(worst.verdict, f"{evaluation}: {'; '.join(parts)}.", None)

    @property
    def caveat(self) -> str:
        caveats = [results.caveat for results in self.results.values()]
        if "as-built" not in self.evaluations:
            caveats.append(
                "The hinges have the strength that each method assumes, so this is not a verification to EN 1998-2."
            )
        elif any(self.verdict_on(method).verdict == "pass" for method in self.designs):
            caveats.append(NONLINEAR_ALONE)
        return " ".join(dict.fromkeys(filter(None, caveats)))

    @property
    def warnings(self) -> tuple[str, ...]:
        """The warnings, each given once. One that does not apply to all the methods names those that it applies to."""
        warned: dict[str, list[str]] = {}  # the methods, by warning
        fibre_piers = [pier.name for pier in concrete_piers(self.given) if not can_be_lumped(pier)]
        if fibre_piers and "as-designed" in self.evaluations:
            text = "Takeda hinges suit neither a bent nor a pier of two sections, so these have fibres as designed too"
            warned[f"{text}: {', '.join(fibre_piers)}."] = list(self.designs)
        for (method, evaluation), assessed in self.results.items():
            if assessed.deciding:
                warned.setdefault(WITHIN_ERROR[evaluation], []).append(method)
        for method, design in self.designs.items():
            results = self.results.get((method, self.evaluations[-1]))
            for text in dict.fromkeys((*design.warnings, *(results.warnings if results else ()))):
                warned.setdefault(text, []).append(method)
        return tuple(
            text if len(methods) == len(self.designs) else f"{', '.join(methods)}: {text}"
            for text, methods in warned.items()
        )

    def rows(self) -> Iterator[ComparisonRow]:
        for method, design in self.designs.items():
            if design.bridge:
                rows = (*steel_rows(design.bridge), *design.demands)
                yield from (ComparisonRow(method, DESIGN, *row[:4]) for row in rows)
            for evaluation in self.evaluations:
                if results := self.results.get((method, evaluation)):
                    rows = (*results.design_demands, *utilisations(results.checks))
                    yield from (ComparisonRow(method, evaluation, *row[:4]) for row in rows)
            if margin := self.margins.get(method):
                yield ComparisonRow(method, "as-built", WHOLE_BRIDGE, "failure_multiple", margin.multiple, "-")


def can_be_lumped(pier: Pier) -> bool:
    """Whether Takeda hinges can model a pier. One hinge law serves both ends, under a constant axial load."""
    return pier.columns.count == 1 and not pier.top_section


def as_evaluated(design: DesignOutcome, evaluation: Evaluation) -> Bridge:
    """The designed bridge as it is analysed: on Takeda hinges with the design's values, or on fibre sections."""
    bridge = design.bridge
    assert bridge is not None
    for pier in concrete_piers(bridge):
        if evaluation == "as-designed" and pier.name in design.hinges and can_be_lumped(pier):
            hinges, slips = design.hinges[pier.name], pier.strain_penetration or design.counts_on_slip
            bridge = with_pier(bridge, pier.name, model="takeda", takeda=hinges, strain_penetration=slips)
        else:
            bridge = with_pier(bridge, pier.name, model="fibre", takeda=None)
    return bridge


def compare_designs(
    given: Bridge,
    methods: Sequence[str],
    evaluations: tuple[Evaluation, ...],
    scale: float | Literal["ec8"],
    history_settings: ResponseHistorySettings,
    with_margins: bool = False,
) -> DesignComparison:
    """Designs a bridge by each method, and assesses every design under the same records.

    The records are scaled once, over the periods of all the designs as built.
    """
    records = history_settings.records(given)
    scale_records(history_settings.prepare(given), records, scale)  # a bad scale is refused before the long work
    designs = {name: method_named(name)(given, history_settings) for name in methods}
    feasible = [name for name, design in designs.items() if design.bridge]
    if not feasible:
        return DesignComparison(given, designs, evaluations, {})
    built = {name: history_settings.prepare(as_evaluated(designs[name], "as-built")) for name in feasible}
    first, *others = built.values()
    scaling = scale_records(first, records, scale, *others)
    sets, fidelity = {}, history_settings.fidelity
    for name, evaluation in product(feasible, evaluations):
        structure = built[name]
        if evaluation != "as-built":
            structure = history_settings.prepare(as_evaluated(designs[name], evaluation))
        sets[name, evaluation] = SetEvaluation(structure, records, scaling, fidelity, keep_sample=False)
    results = dict(assess_together(sets.items(), history_settings))
    margins = {}
    if with_margins:
        required = scale_records(first, records, "ec8", *others)
        margins = {name: find_margin(built[name], records, required, history_settings) for name in feasible}
    return DesignComparison(given, designs, evaluations, {key: results[key] for key in sets}, margins)
