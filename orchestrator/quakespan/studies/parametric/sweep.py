"""Takes all the variants of a study through design and analysis, computing only what the store lacks."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

from quakespan.analysis.history.runs import Workers, scale_records
from quakespan.bridge.reader import read_bridge
from quakespan.ensemble.workers import ACCIDENTS
from quakespan.errors import InputError
from quakespan.evaluate.history.assessment import SetEvaluation
from quakespan.evaluate.history.results import AssessmentResults
from quakespan.motions.record import RecordSet
from quakespan.motions.sets import follows_target
from quakespan.studies.parametric import static
from quakespan.studies.parametric.study_file import StudyAnalysis
from quakespan.studies.parametric.summary import RUN_FIELDS, VariantSummary, keep, recall, records_digest, summary_key
from quakespan.studies.parametric.variants import Label, Study
from quakespan.studies.shared_runs import assess_together


@dataclass(eq=False)
class StudyEntry:
    """One variant with one design method, or with none."""

    number: int  # from 1
    parameters: Mapping[str, Label]
    method: str
    bridge: str = ""  # as text; after its design, the designed one
    design: VariantSummary | None = None
    summary: VariantSummary | None = None  # once it is done


def entries_of(study: Study) -> list[StudyEntry]:
    """Those that are no valid bridge are done already."""
    entries: list[StudyEntry] = []
    for variant in study.variants:
        try:
            text, summary = static.as_text(read_bridge(variant.bridge)), None
        except InputError as error:
            text, summary = "", static.refused(error)
        for method in study.plan.design or ("",):
            entries.append(StudyEntry(len(entries) + 1, variant.parameters, method, text, summary=summary))
    if not entries:
        raise InputError("there are no bridges to study", "Give at least one.")
    return entries


class ParameterSweep:
    """It starts with what the store has of the entries."""

    def __init__(self, entries: Sequence[StudyEntry], analysis: StudyAnalysis, workers: Workers):
        self.entries, self.analysis, self.computed = entries, analysis, 0
        self.history_settings = static.history_settings_for(analysis, replace(workers, progress=None))
        self._store, self._progress = workers.store, workers.progress or (lambda done, total: None)
        for entry in self.pending:
            if entry.method and (design := recall(self._store, self._design_key(entry))):
                self._designed(entry, design)
            else:
                self._recall(entry)

    @property
    def pending(self) -> list[StudyEntry]:
        return [entry for entry in self.entries if entry.summary is None]

    @cached_property
    def _records(self) -> str:
        """What the records are, wherever they lie."""
        return (
            self.history_settings.source
            if follows_target(self.history_settings.source)
            else records_digest(self.read_records())
        )

    def read_records(self) -> RecordSet:
        """A set that cannot be read is a fault of the study, and not of a variant."""
        return self.history_settings.read(static.from_text(next(entry.bridge for entry in self.pending)))

    def _design_key(self, entry: StudyEntry) -> str:
        shaking = (self._records, self.analysis.fidelity) if entry.method == "deformation" else ()
        return summary_key(entry.bridge, entry.method, *shaking)

    def _key(self, entry: StudyEntry) -> str:
        own = self.analysis
        how = (self._records, own.scale) if own.command == "assess" else (own.pushover, own.direction)
        return summary_key(entry.bridge, own.command, own.fidelity, *how)

    def _recall(self, entry: StudyEntry) -> None:
        if (entry.design or not entry.method) and (found := recall(self._store, self._key(entry))):
            entry.summary = found.after(entry.design)

    def _designed(self, entry: StudyEntry, design: VariantSummary) -> None:
        if design.bridge:
            entry.bridge, entry.design = design.bridge, design
            self._recall(entry)
        else:
            entry.summary = design

    def run(self) -> None:
        if self.pending and self.analysis.records:
            self.read_records()
        alone = replace(self.history_settings.workers, jobs=1)
        undesigned = [entry for entry in self.pending if entry.method and not entry.design]
        tasks = [partial(static.designed, own.bridge, own.method, self.analysis, alone) for own in undesigned]
        for entry, design in zip(undesigned, self._in_parallel(tasks), strict=True):
            keep(self._store, self._design_key(entry), design)
            self._designed(entry, design)
        pending = self.pending
        if self.analysis.command == "assess":
            found = self._assessed(pending)
        else:
            summaries = self._in_parallel([partial(static.analysed, own.bridge, self.analysis) for own in pending])
            found = zip(pending, summaries, strict=True)
        for entry, summary in found:
            keep(self._store, self._key(entry), summary)
            entry.summary = summary.after(entry.design)

    def _in_parallel(self, tasks: Sequence[Callable[[], VariantSummary]]) -> Iterator[VariantSummary]:
        """Most of this work is Python's own, so it takes whole processes."""
        if not tasks:
            return
        import joblib

        jobs = min(self.history_settings.workers.jobs or joblib.cpu_count(), len(tasks))
        self._progress(0, len(tasks))
        for done, summary in enumerate(
            joblib.Parallel(jobs, return_as="generator")(joblib.delayed(own)() for own in tasks), 1
        ):
            self._progress(done, len(tasks))
            yield summary

    def evaluation(self, entry: StudyEntry) -> SetEvaluation:
        bridge = static.from_text(entry.bridge)
        structure, records = self.history_settings.prepare(bridge), self.history_settings.records(bridge)
        scaling = scale_records(structure, records, self.analysis.scale or "ec8")
        return SetEvaluation(structure, records, scaling, self.analysis.fidelity, keep_sample=False)

    def _assessed(self, entries: Sequence[StudyEntry]) -> Iterator[tuple[StudyEntry, VariantSummary]]:
        def evaluations() -> Iterator[tuple[StudyEntry, SetEvaluation]]:
            for entry in entries:
                try:
                    yield entry, self.evaluation(entry)
                except Exception as error:
                    entry.summary = static.refused(error)

        self._progress(0, len(entries))
        for done, (entry, results) in enumerate(assess_together(evaluations(), self.history_settings, stream=True), 1):
            self.computed += sum(not run.reused for run in results.runs)
            yield entry, _summary(results)
            self._progress(done, len(entries))


def _summary(results: AssessmentResults) -> VariantSummary:
    return VariantSummary.of(
        results.judgement,
        [*results.design_demands, *static.period_rows(results.structure)],
        results.checks,
        caveat=results.caveat,
        warnings=results.warnings,
        runs=[[getattr(run, name) for name in RUN_FIELDS] for run in results.runs],
        transient=any(run.status in ACCIDENTS for run in results.runs),
    )
