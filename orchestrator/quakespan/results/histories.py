"""The response histories of one bridge under one set, which `assess` and `verify` share."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from itertools import chain
from os import PathLike
from typing import Literal

from quakespan.analysis.history.excitation import check_supports
from quakespan.analysis.history.runs import Workers, history_cases, read_run, scale_records
from quakespan.analysis.structure import Structure
from quakespan.bridge.bridge import Bridge
from quakespan.ensemble.folder import OutputFolder
from quakespan.evaluate.history.assessment import evaluate_set
from quakespan.evaluate.history.results import AssessmentResults
from quakespan.model.fidelity import Fidelity
from quakespan.motions.record import RecordSet
from quakespan.motions.sets import read_set
from quakespan.report.pages import preload
from quakespan.results.assessment import FILES, WORKING


def records_for(bridge: Bridge, source: str | PathLike[str], dt: float | None, units: str | None) -> RecordSet:
    records = read_set(str(source), dt=dt, units=units, target=bridge.spectrum)
    check_supports(bridge, records)
    return records


@contextmanager
def histories_in(
    out: str | PathLike[str],
    more_files: Sequence[str],
    structure: Structure,
    records: RecordSet,
    scale: float | Literal["ec8"],
    fidelity: Fidelity,
    workers: tuple[int | None, float | None, str | None, Callable[[int, int], None] | None],
) -> Iterator[tuple[AssessmentResults, OutputFolder]]:
    """Runs the set into the folder `out`, which stays locked. `workers` are the fields of `Workers` after its store."""
    scaling = scale_records(structure, records, scale)
    with OutputFolder(out, (*FILES, *more_files)) as folder:
        runs = Workers(folder.store, *workers).run(history_cases(structure, records, scaling, fidelity))
        # A command that is interrupted must not leave an earlier verdict to be taken for its own.
        for name in (*FILES, WORKING):
            folder.discard(name)
        with closing(runs):
            first = next(runs)
            preload()  # while the workers are busy
            responses = (read_run(structure, records, scaling, run) for run in chain([first], runs))
            results = evaluate_set(structure, records, scaling, fidelity, responses)
        yield results, folder
