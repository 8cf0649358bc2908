"""Designs one bridge by several methods, and shakes every design with the same scaled records (Kappos 7.5.2)."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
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
from quakespan.evaluate.history.results import AssessmentResults
from quakespan.evaluate.utilisations import utilisations
from quakespan.evaluate.verdict import Judgement
from quakespan.studies.fragility.margin import SafetyMargin, find_margin
from quakespan.studies.shared_runs import assess_together

Evaluation = Literal["as-designed", "as-built"]
Evaluations = Literal["both", "as-designed", "as-built"]
EVALUATIONS: tuple[Evaluation, ...] = ("as-designed", "as-built")
DESIGN = "design"  # in place of an evaluation, for what the method itself gives


class ComparisonRow(NamedTuple):
    method: str
    evaluation: str
    member: str
    quantity: str
    value: float
    unit: str


@dataclass(frozen=True, eq=False)
class DesignComparison:
    given: Bridge
    designs: Mapping[str, DesignOutcome]  # by method
    evaluations: tuple[Evaluation, ...]
    results: Mapping[tuple[str, Evaluation], AssessmentResults]  # of the methods that gave a design
    margins: Mapping[str, SafetyMargin] = field(default_factory=dict)  # by method, as built, if they were asked for

    def verdict_on(self, method: str) -> Judgement:
        """As built, if it was evaluated so. A method with no design has its own reason."""
        if (results := self.results.get((method, self.evaluations[-1]))) is None:
            return self.designs[method].judgement
        return results.judgement

    @property
    def judgement(self) -> Judgement:
        verdicts = {method: self.verdict_on(method) for method in self.designs}
        worst = max(verdicts.values(), key=lambda own: ("pass", "incomplete", "fail").index(own.verdict))
        words = {"pass": "passes", "fail": "fails", "incomplete": "has no verdict"}
        parts = (
            f"{method} {words[own.verdict] if self.designs[method].bridge else 'gives no design'}"
            for method, own in verdicts.items()
        )
        return Judgement(
            worst.verdict, f"{self.evaluations[-1].replace('-', ' ').capitalize()}: {'; '.join(parts)}.", None
        )

    @property
    def caveat(self) -> str:
        found = [own.caveat for own in self.results.values()]
        if "as-built" not in self.evaluations:
            found.append(
                "The hinges have the strength that each method assumes, so this is not a verification to EN 1998-2."
            )
        elif any(self.verdict_on(method).verdict == "pass" for method in self.designs):
            found.append(NONLINEAR_ALONE)
        return " ".join(dict.fromkeys(filter(None, found)))

    @property
    def warnings(self) -> tuple[str, ...]:
        """Each once, with the methods that it is about unless it is about all."""
        about: dict[str, list[str]] = {}
        kept = [pier.name for pier in concrete_piers(self.given) if not can_be_lumped(pier)]
        if kept and "as-designed" in self.evaluations:
            text = "Takeda hinges suit neither a bent nor a pier of two sections, so these have fibres as designed too"
            about[f"{text}: {', '.join(kept)}."] = list(self.designs)
        for method, designed in self.designs.items():
            results = self.results.get((method, self.evaluations[-1]))
            for text in dict.fromkeys((*designed.warnings, *(results.warnings if results else ()))):
                about.setdefault(text, []).append(method)
        return tuple(
            text if len(own) == len(self.designs) else f"{', '.join(own)}: {text}" for text, own in about.items()
        )

    def rows(self) -> Iterator[ComparisonRow]:
        for method, designed in self.designs.items():
            if designed.bridge:
                yield from (
                    ComparisonRow(method, DESIGN, *row[:4]) for row in (*steel_rows(designed.bridge), *designed.demands)
                )
            for evaluation in self.evaluations:
                if results := self.results.get((method, evaluation)):
                    rows = (*results.design_demands, *utilisations(results.checks))
                    yield from (ComparisonRow(method, evaluation, *row[:4]) for row in rows)
            if margin := self.margins.get(method):
                yield ComparisonRow(method, "as-built", WHOLE_BRIDGE, "failure_multiple", margin.multiple, "-")


def can_be_lumped(pier: Pier) -> bool:
    """One Takeda hinge serves both ends, under an axial load that does not change."""
    return pier.columns.count == 1 and not pier.top_section


def as_evaluated(designed: DesignOutcome, evaluation: Evaluation) -> Bridge:
    """On Takeda hinges with the design's own values, or on fibre sections."""
    bridge = designed.bridge
    assert bridge is not None
    for pier in concrete_piers(bridge):
        if evaluation == "as-designed" and pier.name in designed.hinges and can_be_lumped(pier):
            slips = pier.strain_penetration or designed.counts_on_slip
            bridge = with_pier(
                bridge, pier.name, model="takeda", takeda=designed.hinges[pier.name], strain_penetration=slips
            )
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
    """The records are scaled once, over the periods of all the designs as built."""
    records = history_settings.records(given)
    scale_records(history_settings.prepare(given), records, scale)  # a bad scale is refused before the long work
    designs = {name: method_named(name)(given, history_settings) for name in methods}
    made = [name for name, designed in designs.items() if designed.bridge]
    if not made:
        return DesignComparison(given, designs, evaluations, {})
    built = {name: history_settings.prepare(as_evaluated(designs[name], "as-built")) for name in made}
    first, *others = built.values()
    scaling = scale_records(first, records, scale, *others)
    keys = [(name, evaluation) for name in made for evaluation in evaluations]
    structures = (
        built[name] if own == "as-built" else history_settings.prepare(as_evaluated(designs[name], own))
        for name, own in keys
    )
    sets = [SetEvaluation(own, records, scaling, history_settings.fidelity, keep_sample=False) for own in structures]
    found = dict(assess_together(zip(keys, sets, strict=True), history_settings))
    margins = {}
    if with_margins:
        required = scale_records(first, records, "ec8", *others)
        margins = {
            name: find_margin(structure, records, required, history_settings) for name, structure in built.items()
        }
    return DesignComparison(given, designs, evaluations, {key: found[key] for key in keys}, margins)
