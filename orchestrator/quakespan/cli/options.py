"""Arguments and options that several commands share."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Literal, TypedDict

import typer

from quakespan.cli.output import progress_bar
from quakespan.errors import InputError


class FidelityName(StrEnum):
    """The choices of `--fidelity`."""

    standard = "standard"
    fine = "fine"
    reference = "reference"


class BoundName(StrEnum):
    """The choices of `--bound`."""

    NOMINAL = "nominal"
    LOWER = "lower"
    UPPER = "upper"


BridgeFile = Annotated[Path, typer.Argument(metavar="BRIDGE", help="A bridge file.", show_default=False)]
Out = Annotated[Path, typer.Option(metavar="DIR", help="The folder for the tables and the report.")]
OutWithRuns = Annotated[
    Path, typer.Option(metavar="DIR", help="The folder for the tables, the report and the stored runs.")
]
Jobs = Annotated[int | None, typer.Option(metavar="N", help="Analyses at once; by default one a core.")]
Records = Annotated[
    str, typer.Option(metavar="SET", help="A folder, a zip, a set CSV, artificial:7, or p695-far-field:1,2,7.")
]
Scale = Annotated[str, typer.Option(metavar="ec8|FACTOR", help="ec8 scales the set as clause 3.2.3 asks.")]
Timeout = Annotated[float | None, typer.Option(metavar="S", help="The most seconds that a run may take.")]
Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")]
Fidelity = Annotated[FidelityName, typer.Option(help="`fine` is slower; `reference` is converged, and far slower.")]
NoReport = Annotated[bool, typer.Option("--no-report", help="Write the tables only, which is quicker.")]
Force = Annotated[bool, typer.Option("--force", help="Replace a file of that name.")]
Step = Annotated[float | None, typer.Option("--dt", metavar="S", help="Time step in s, for records that state none.")]
Units = Annotated[
    str | None,
    typer.Option("--units", help="g, m/s2, cm/s2, mm/s2, in/s2, ft/s2, mg or %g, for records that state none."),
]


class RunKeywords(TypedDict):
    """The keyword arguments that `assess`, `verify`, `compare` and `fragility` share in the library."""

    fidelity: Literal["standard", "fine", "reference"]
    jobs: int | None
    timeout_s: float | None
    scheduler: str | None
    dt: float | None
    units: str | None
    progress: Callable[[int, int], None] | None


@contextmanager
def run_keywords(
    fidelity: FidelityName, jobs: Jobs, timeout: Timeout, scheduler: Scheduler, dt: Step, units: Units
) -> Iterator[RunKeywords]:
    """The run options as the library's keywords, with a progress bar that shows while the context is open."""
    with progress_bar() as bar:
        yield RunKeywords(
            fidelity=fidelity.value, jobs=jobs, timeout_s=timeout, scheduler=scheduler, dt=dt, units=units, progress=bar
        )


def parse_scale(text: str) -> float | Literal["ec8"]:
    try:
        return "ec8" if text.lower() == "ec8" else float(text)
    except ValueError:
        raise InputError(f"{text!r} is not a scale", "Give ec8, or a factor such as 1.5.", place="--scale") from None
