"""Arguments and options that several commands share."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer


class FidelityName(StrEnum):
    standard = "standard"
    reference = "reference"


class BoundName(StrEnum):
    NOMINAL = "nominal"
    LOWER = "lower"
    UPPER = "upper"


BridgeFile = Annotated[Path, typer.Argument(metavar="BRIDGE", help="A bridge file.", show_default=False)]
Out = Annotated[Path, typer.Option(metavar="DIR", help="The folder for the tables and the report.")]
Jobs = Annotated[int | None, typer.Option(metavar="N", help="Analyses at once; by default one a core.")]
Fidelity = Annotated[FidelityName, typer.Option(help="`reference` is the converged model, and far slower.")]
Force = Annotated[bool, typer.Option("--force", help="Replace a file of that name.")]
Step = Annotated[float | None, typer.Option("--dt", metavar="S", help="Time step in s, for records that state none.")]
Units = Annotated[
    str | None,
    typer.Option("--units", help="g, m/s2, cm/s2, mm/s2, in/s2, ft/s2, mg or %g, for records that state none."),
]
