"""The commands `assess` and `verify`."""

from typing import TYPE_CHECKING

import typer

import quakespan
from quakespan.cli import options
from quakespan.cli.output import AsJson, printable
from quakespan.cli.verdicts import print_and_exit

if TYPE_CHECKING:
    from quakespan.results.assessment import Assessment

MOST_RUNS_LISTED = 10


def assess(
    bridge: options.BridgeFile,
    records: options.Records,
    out: options.OutWithRuns,
    scale: options.Scale = "ec8",
    jobs: options.Jobs = None,
    fidelity: options.Fidelity = options.FidelityName.standard,
    timeout: options.Timeout = None,
    scheduler: options.Scheduler = None,
    dt: options.Step = None,
    units: options.Units = None,
    no_report: options.NoReport = False,
    as_json: AsJson = False,
) -> None:
    """Shake a bridge with a set of records, and apply the response-history criteria of EN 1998-2."""
    factor = options.parse_scale(scale)
    _start_workers(jobs, scheduler)
    with options.run_keywords(fidelity, jobs, timeout, scheduler, dt, units) as keywords:
        result = quakespan.assess(bridge, records, out, scale=factor, report=not no_report, **keywords)
    print_and_exit(result, out, as_json, "response-history criteria only", lambda: _print_runs(result))


def verify(
    bridge: options.BridgeFile,
    records: options.Records,
    out: options.OutWithRuns,
    scale: options.Scale = "ec8",
    jobs: options.Jobs = None,
    fidelity: options.Fidelity = options.FidelityName.standard,
    timeout: options.Timeout = None,
    scheduler: options.Scheduler = None,
    dt: options.Step = None,
    units: options.Units = None,
    no_report: options.NoReport = False,
    as_json: AsJson = False,
) -> None:
    """Verify a bridge to EN 1998-2: `check` and `assess` together, with one verdict."""
    factor = options.parse_scale(scale)
    _start_workers(jobs, scheduler)
    with options.run_keywords(fidelity, jobs, timeout, scheduler, dt, units) as keywords:
        result = quakespan.verify(bridge, records, out, scale=factor, report=not no_report, **keywords)

    def details() -> None:
        typer.echo(result.combination)
        _print_runs(result)

    print_and_exit(result, out, as_json, "EN 1998-2 by linear analysis and response history", details)


def _start_workers(jobs: int | None, scheduler: str | None) -> None:
    """Start workers early, so that they load OpenSees while this process loads the rest."""
    from quakespan.ensemble.workers import warm_up

    warm_up(1 if jobs == 1 or scheduler else 2)


def _print_runs(result: "Assessment") -> None:
    runs = result.runs
    statuses = ", ".join(f"{count} {status}" for status, count in runs["status"].value_counts().items())
    scales = " to ".join(dict.fromkeys(f"{runs['scale'].agg(end):.3g}" for end in ("min", "max")))
    typer.echo(
        f"Runs: {statuses}, scaled by {scales}; {result.computed} computed, {len(runs) - result.computed} reused."
    )
    for run in runs[runs["status"] != "completed"].head(MOST_RUNS_LISTED).itertuples():
        bound = "" if run.bound == "nominal" else f" ({run.bound} bound)"
        typer.echo(printable(f"  {run.record}{bound} {run.status}: {' '.join(str(run.message).split())[:200]}"))
