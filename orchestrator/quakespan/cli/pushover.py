"""The command `quakespan pushover`."""

from enum import StrEnum
from typing import Annotated

import typer

import quakespan
from quakespan.cli.options import BridgeFile, Fidelity, FidelityName, Jobs, NoReport, Out
from quakespan.cli.output import AsJson, print_table, progress_bar
from quakespan.cli.verdicts import print_and_exit


class PushoverMethodName(StrEnum):
    """The choices of `pushover --method`."""

    ANNEX_H = "annex-h"
    N2 = "n2"
    MPA = "mpa"
    IRSA = "irsa"


class DirectionName(StrEnum):
    """The choices of `--direction`."""

    X = "x"
    Y = "y"


class PatternName(StrEnum):
    """The choices of `--pattern`."""

    UNIFORM = "uniform"
    FIRST_MODE = "first-mode"
    PARABOLIC = "parabolic"


class IdealisationName(StrEnum):
    """The choices of `--idealisation`."""

    ELASTO_PLASTIC = "elasto-plastic"
    HARDENING = "hardening"


def pushover(
    bridge: BridgeFile,
    method: Annotated[
        PushoverMethodName, typer.Option(help="With one pattern at a time, with each mode, or adaptively.")
    ],
    direction: Annotated[DirectionName, typer.Option(help="Along the deck's chord, or across it.")],
    out: Out,
    pattern: Annotated[
        list[PatternName] | None, typer.Option(help="For n2; may be repeated. The first two by default.")
    ] = None,
    reference: Annotated[
        str | None, typer.Option(metavar="maximum|centre|PIER", help="For n2 and mpa: the point that is followed.")
    ] = None,
    idealisation: Annotated[
        IdealisationName | None,
        typer.Option(help="For n2 and mpa; by default hardening if an abutment holds the deck."),
    ] = None,
    fidelity: Fidelity = FidelityName.standard,
    records: Annotated[
        str | None, typer.Option(metavar="SET", help="Compare every method with these histories.")
    ] = None,
    scale: Annotated[
        float | None, typer.Option(metavar="FACTOR", help="On the records; by default they fit the spectrum.")
    ] = None,
    jobs: Jobs = None,
    no_report: NoReport = False,
    as_json: AsJson = False,
) -> None:
    """Push a bridge to its target displacement, and apply the pushover criteria of EN 1998-2."""
    from quakespan.ensemble.workers import warm_up

    warm_up(1)
    with progress_bar() as progress:
        result = quakespan.pushover(
            bridge,
            method.value,
            direction.value,
            out,
            pattern=[choice.value for choice in pattern or ()],
            reference=reference,
            idealisation=idealisation.value if idealisation else None,
            fidelity=fidelity.value,
            records=records,
            scale=scale,
            jobs=jobs,
            progress=progress if records else None,
            report=not no_report,
        )

    def details() -> None:
        typer.echo()
        print_table(result.targets[["case", "curve", "target_m"]], {"target_m": "target, m"}, digits=3)
        if not result.comparison.empty:
            errors = result.comparison.drop_duplicates(["method", "pattern"])
            errors = errors[["method", "pattern"]].join((100 * errors[["peak_error", "mean_error"]]).round(1))
            print_table(errors, {"peak_error": "error of the peak, %", "mean_error": "mean error, %"})
        typer.echo(f"This bridge calls for {' or '.join(result.recommended)}.")

    print_and_exit(
        result, out, as_json, f"pushover criteria only, by {result.method} along {result.direction}", details
    )
