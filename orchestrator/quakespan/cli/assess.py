"""The command `quakespan assess`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

import quakespan
from quakespan.cli.options import BridgeFile, Fidelity, FidelityName, Jobs, Step, Units
from quakespan.cli.output import AsJson, printable, progress_bar
from quakespan.cli.verdicts import conclude

if TYPE_CHECKING:
    from quakespan.commands.results import Assessment

MOST_RUNS_LISTED = 10


def assess(
    bridge: BridgeFile,
    records: Annotated[
        str, typer.Option(metavar="SET", help="A folder, a zip, a set CSV, artificial:7, or p695-far-field:1,2,7.")
    ],
    out: Annotated[
        Path, typer.Option(metavar="DIR", help="The folder for the tables, the report and the stored runs.")
    ],
    scale: Annotated[str, typer.Option(metavar="ec8|FACTOR", help="ec8 scales the set as clause 3.2.3 asks.")] = "ec8",
    jobs: Jobs = None,
    fidelity: Fidelity = FidelityName.standard,
    timeout: Annotated[float | None, typer.Option(metavar="S", help="The most seconds that a run may take.")] = None,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")] = None,
    dt: Step = None,
    units: Units = None,
    as_json: AsJson = False,
) -> None:
    """Shake a bridge with a set of records, and check it against EN 1998-2."""
    from quakespan.ensemble.workers import warm_up

    factor = _scale(scale)
    warm_up(1 if jobs == 1 or scheduler else 2)  # they load OpenSees while this process loads the rest
    with progress_bar() as progress:
        result = quakespan.assess(
            bridge,
            records,
            out,
            scale=factor,
            fidelity=fidelity.value,
            jobs=jobs,
            timeout_s=timeout,
            scheduler=scheduler,
            dt=dt,
            units=units,
            progress=progress,
        )
    conclude(result, out, as_json, "EN 1998-2", lambda: _print_runs(result))


def _scale(text: str) -> float | Literal["ec8"]:
    try:
        return "ec8" if text.lower() == "ec8" else float(text)
    except ValueError:
        raise quakespan.InputError(
            f"{text!r} is not a scale", "Give ec8, or a factor such as 1.5.", place="--scale"
        ) from None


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
