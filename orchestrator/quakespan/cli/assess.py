"""The commands `assess` and `verify`."""

from textwrap import shorten
from typing import TYPE_CHECKING, Annotated

import typer

import quakespan
from quakespan.cli import options
from quakespan.cli.output import AsJson, print_table, printable
from quakespan.cli.verdicts import print_and_exit

if TYPE_CHECKING:
    from quakespan.results.assessment import Assessment

MOST_RUNS_LISTED = MOST_CONFIRMED_LISTED = 10
NoConfirm = Annotated[
    bool, typer.Option("--no-confirm", help="Only flag a verdict that is within the error, with no finer runs.")
]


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
    no_confirm: NoConfirm = False,
    as_json: AsJson = False,
) -> None:
    """Shake a bridge with a set of records, and apply the response-history criteria of EN 1998-2."""
    factor = options.parse_scale(scale)
    _start_worker()
    with options.run_keywords(fidelity, jobs, timeout, scheduler, dt, units) as keywords:
        result = quakespan.assess(
            bridge, records, out, scale=factor, report=not no_report, confirm=not no_confirm, **keywords
        )
    print_and_exit(result, out, as_json, "response-history criteria only", lambda: _print_runs(result, fidelity))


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
    no_confirm: NoConfirm = False,
    as_json: AsJson = False,
) -> None:
    """Verify a bridge to EN 1998-2: `check` and `assess` together, with one verdict."""
    factor = options.parse_scale(scale)
    _start_worker()
    with options.run_keywords(fidelity, jobs, timeout, scheduler, dt, units) as keywords:
        result = quakespan.verify(
            bridge, records, out, scale=factor, report=not no_report, confirm=not no_confirm, **keywords
        )

    def details() -> None:
        typer.echo(result.combination)
        _print_runs(result, fidelity)

    print_and_exit(result, out, as_json, "EN 1998-2 by linear analysis and response history", details)


def _start_worker() -> None:
    """Start a worker early, so that it loads OpenSees while this process loads the rest."""
    from quakespan.ensemble.workers import warm_up

    warm_up(1)


def _print_runs(result: "Assessment", first: options.FidelityName) -> None:
    runs = result.runs
    statuses = ", ".join(f"{count} {status}" for status, count in runs["status"].value_counts().items())
    scales = " to ".join(dict.fromkeys(f"{runs['scale'].agg(end):.3g}" for end in ("min", "max")))
    # A record was run at every fidelity from the first up to its own.
    levels = [name.value for name in options.FidelityName]
    total = sum(levels.index(name) - levels.index(first) + 1 for name in runs["fidelity"])
    finer = f" and {total - len(runs)} replaced by finer ones" if total > len(runs) else ""
    counts = f"{result.computed} computed, {total - result.computed} reused"
    typer.echo(f"Runs: {statuses}{finer}, scaled by {scales}; {counts}.")
    for run in runs[runs["status"] != "completed"].head(MOST_RUNS_LISTED).itertuples():
        bound = "" if run.bound == "nominal" else f" ({run.bound} bound)"
        typer.echo(printable(f"  {run.record}{bound} {run.status}: {' '.join(str(run.message).split())[:200]}"))
    if result.confirmation:
        typer.echo(printable(f"\n{result.confirmation}"))
        table = result.confirmed.round(3).drop(columns=["rule", *(["bound"] if runs["bound"].nunique() == 1 else [])])
        table = table.assign(records=[shorten(names, 40, placeholder=" …") for names in table["records"]])
        print_table(table.groupby("fidelity", sort=False).head(MOST_CONFIRMED_LISTED), {"records": "run again"})
